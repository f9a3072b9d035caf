# PI gains for a lag with a delay, with a peak sensitivity that holds at every frequency and for every delay in a range.
param peak = 1.6
param longest = 0.6
var kp in [0, 3] start 0.3
var ki in [0, 3] start 0.2
let L(s, delay) = (kp + ki/s)*exp(-delay*s)/(s + 1)
maximize ki
margin: abs(1 + L(j*w, delay)) >= 1/peak for w in [0.05, 20], delay in [0.2, longest]
