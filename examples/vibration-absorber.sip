# Tune a damped absorber, of `mass` times the machine's own, for the lowest resonance peak at any frequency.
# Den Hartog's rule, tuning = 1/(1 + mass), comes within a per cent of the answer.
param mass = 0.1
var tuning in [0.5, 1.5] start 1
var damping in [0.01, 1] start 0.1
let friction(w) = 2*damping*tuning*w
let top(w) = (tuning^2 - w^2)^2 + friction(w)^2
let bottom(w) = ((1 - w^2)*(tuning^2 - w^2) - mass*tuning^2*w^2)^2 + (friction(w)*(1 - (1 + mass)*w^2))^2
minimize worst sqrt(top(w)/bottom(w)) for w in [0.3, 2]
