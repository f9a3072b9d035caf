# Tune a damped absorber, of `mass` times the machine's own, for the lowest resonance peak at any frequency.
# Den Hartog's rule, tuning = 1/(1 + mass), comes within a per cent of the answer.
param mass = 0.1
var tuning in [0.5, 1.5] start 1
var damping in [0.01, 1] start 0.1
let link(s) = tuning^2 + 2*damping*tuning*s
let X(s) = (s^2 + link(s))/((s^2 + 1)*(s^2 + link(s)) + mass*s^2*link(s))
minimize worst abs(X(j*w)) for w in [0.3, 2]
