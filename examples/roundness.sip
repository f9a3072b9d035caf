# The roundness of a turned part: the thinnest ring that holds its whole profile.
param oval = 0.03
param lobes = 0.02
var cx, cy in [-0.5, 0.5]
var inner in [0, 2] start 0.9
var outer in [0, 2] start 1.1
let r(t) = 1 + 0.05*cos(t - 1) + oval*cos(2*t) + lobes*sin(3*t + 0.5)
minimize outer - inner
ring: inner <= norm([r(t)*cos(t) - cx, r(t)*sin(t) - cy]) <= outer for t in [0, 2*pi]
