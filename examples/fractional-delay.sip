# A filter of n + 1 taps that delays a signal by a fraction of a sample, with the least complex error in its band.
param n = 7
param delay = 3.3
param band = 0.7
var h[0:n]
let H(w) = poly(h, exp(-j*w))
minimize worst abs(H(w) - exp(-j*delay*w)) for w in [0, band*pi]
