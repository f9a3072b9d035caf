# A linear-phase band-pass filter with 2m + 1 taps. Frequencies are fractions of the sampling rate.
param m = 20
param transition = 0.04
param ripple = 0.02
var a[0:m]
let gain(f) = sum(a[k]*cos(2*pi*k*f), k = 0:m)
minimize worst abs(gain(f)) for f in [0, 0.2 - transition] or [0.3 + transition, 0.5]
pass: 1 - ripple <= gain(f) <= 1 + ripple for f in [0.2, 0.3]
