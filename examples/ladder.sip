# The longest ladder that can be carried level round the corner between two corridors.
# The answer is (wide^(2/3) + narrow^(2/3))^(3/2).
param wide = 2
param narrow = 1
var length
maximize length
fits: length <= wide/sin(angle) + narrow/cos(angle) for angle in [0.01, pi/2 - 0.01]
