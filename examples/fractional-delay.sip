# A filter of n + 1 taps that delays a signal by a fraction of a sample, with the least complex error in its band.
param n = 7
param delay = 3.3
param band = 0.7
var h[0:n]
let re(w) = sum(h[k]*cos(k*w), k = 0:n) - cos(delay*w)
let im(w) = sum(h[k]*sin(k*w), k = 0:n) - sin(delay*w)
minimize worst norm([re(w), im(w)]) for w in [0, band*pi]
