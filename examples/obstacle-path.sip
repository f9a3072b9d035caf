# The path of least effort from (0, 0) to (10, 0) that keeps clear of three round obstacles at every instant.
# Each way round the obstacles is a local optimum; the start picks over, under, over.
param clearance = 0.2
param east = [2.5, 5, 7.5]
param north = [-0.4, 0.6, -0.5]
param radius = [0.8, 0.9, 0.7]
var a[1:6] start [0, 0, 1, 0, 0, 0]
let side(t) = sum(a[k]*sin(k*pi*t), k = 1:6)
minimize sum((k*a[k])^2, k = 1:6)
clear: (10*t - east[i])^2 + (side(t) - north[i])^2 >= (radius[i] + clearance)^2 for i = 1:3, t in [0, 1]
