# The loosest, and so cheapest, tolerances for the two resistors of a voltage divider.
# The ratio must stay within `slack` of 1/4, and the sum above 10 kilohms, whichever way each part errs.
param slack = 0.01
var r[1:2] in [1, 20] start [9, 3]
var tolerance[1:2] in [0.001, 0.2] start 0.01
let part(i, error) = r[i]*(1 + tolerance[i]*error)
minimize 0.01/tolerance[1] + 0.02/tolerance[2] + 0.01*(r[1] + r[2])
ratio: 0.25 - slack <= part(2, z[2])/(part(1, z[1]) + part(2, z[2])) <= 0.25 + slack for z[1:2] in [-1, 1]
drain: part(1, z[1]) + part(2, z[2]) >= 10 for z[1:2] in [-1, 1]
