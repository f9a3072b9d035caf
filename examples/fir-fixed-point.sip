# A low-pass filter of 2m + 1 taps, whose coefficients have a given number of bits after the point.
# Rounding the best real coefficients does not give the best such filter.
param m = 12
param bits = 8
var a[0:m] in [-1, 1] step 2^-bits
var ripple
let gain(w) = a[0] + 2*sum(a[k]*cos(k*w), k = 1:m)
minimize ripple
pass: abs(gain(w) - 1) <= ripple for w in [0, 0.3*pi]
stop: abs(gain(w)) <= ripple for w in [0.5*pi, pi]
