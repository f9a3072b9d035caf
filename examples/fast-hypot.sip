# An estimate of sqrt(u^2 + v^2) without a root: alpha*max + beta*min. The least relative error is tan(pi/16)^2.
var alpha, beta start 0.5
minimize worst abs(alpha*max(cos(t), sin(t)) + beta*min(cos(t), sin(t)) - 1) for t in [0, pi/2]
