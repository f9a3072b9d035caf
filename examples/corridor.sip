# A short spline along a corridor and round two pillars: its control points are as close together as they can be.
# Each way round the pillars is a local optimum; the start picks over, then under.
param pieces = 8
param n = pieces + 3
param pillar = [[3, -0.2], [7, 0.3]]
var a[1:n] start linspace(0, 10, n)
var b[1:n] start [sin(2*pi*(k - 1)/(n - 1)) for k = 1:n]
let x(t) = bspline(a, 3, linspace(0, 1, pieces + 1), t)
let y(t) = bspline(b, 3, linspace(0, 1, pieces + 1), t)
minimize sum((a[2:n] - a[1:n - 1]).^2 + (b[2:n] - b[1:n - 1]).^2)
ends: [x(0), y(0), x(1), y(1)] == [0, 0, 10, 0]
clear: norm([x(t), y(t)] - pillar[i, :]) >= 1.2 for i = 1:2, t in [0, 1]
walls: -1.5 <= y(t) <= 1.5 for t in [0, 1]
