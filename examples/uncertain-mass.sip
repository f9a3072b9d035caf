# The position loop whose slowest pole is fastest, for every load in a range, with limited gains.
# The poles of the heaviest load have the real part -kd/(2*heavy) at best, so the optimum is 4/(2*heavy).
param heavy = 2
var kp in [0, 10] start 2
var kd in [0, 4] start 2
var decay in [0, 10] start 0.1
maximize decay
settles: real(s) <= -decay for m in [1, heavy], s in roots(m*s^2 + kd*s + kp)
