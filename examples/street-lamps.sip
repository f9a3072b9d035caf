# The least power for five lamps that lights every point of a triangular plaza.
param height = 4
param east = [1, 9, 1, 5, 3]
param north = [1, 0.5, 7, 3.5, 2.5]
var power[1:5] in [0, 100] start 20
let light(u, v) = sum(power[i]*height/(height^2 + (u - east[i])^2 + (v - north[i])^2)^1.5, i = 1:5)
minimize sum(power[i], i = 1:5)
lit: light(u, v) >= 1 for u in [0, 10], v in [0, 8] where u/10 + v/8 <= 1
