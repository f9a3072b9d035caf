# A least-squares cost curve that starts at 0, never falls and never bends downward. The readings are synthetic.
data D = csv("costs.csv")
param n = 6
var c[0:n]
let p(y) = sum(c[k]*chebyshev(k, 2*y - 1), k = 0:n)
minimize sum((p(D.load) - D.cost).^2)
origin: p(0) == 0
rising: p'(y) >= 0 for y in [0, 1]
convex: p''(y) >= 0 for y in [0, 1]
