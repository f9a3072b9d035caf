# Weights for a line of 2m antennas, half a wavelength apart, with the lowest sidelobes outside the beam.
# The answer is Dolph's: sidelobes of 1/chebyshev(2m - 1, 1/cos(pi/2*sin(beam))).
param m = 8
param beam = 0.2
var w[1:m]
let pattern(angle) = sum(w[k]*cos((k - 0.5)*pi*sin(angle)), k = 1:m)
minimize worst abs(pattern(angle)) for angle in [beam, pi/2]
ahead: pattern(0) == 1
