# Move an axis from rest at 0 to rest at 1 in one second, with the least peak acceleration under a speed limit.
param n = 11
param speed = 1.6
var c[0:n]
let position(t) = sum(c[k]*chebyshev(k, 2*t - 1), k = 0:n)
let velocity(t) = diff(position(t), t)
minimize worst abs(diff(velocity(t), t)) for t in [0, 1]
limit: velocity(t) <= speed for t in [0, 1]
ends: position(k) == k for k = 0:1
rest: velocity(k) == 0 for k = 0:1
