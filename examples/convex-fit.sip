# A least-squares cost curve that starts at 0, never falls and never bends downward.
param n = 6
param load = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]
param cost = [0.09, 0.11, 0.12, 0.22, 0.21, 0.36, 0.38, 0.63, 0.74, 1.12]
var c[0:n]
let p(y) = sum(c[k]*chebyshev(k, 2*y - 1), k = 0:n)
minimize sum((p(load[i]) - cost[i])^2, i = 1:10)
origin: p(0) == 0
rising: diff(p(y), y) >= 0 for y in [0, 1]
convex: diff(diff(p(y), y), y) >= 0 for y in [0, 1]
