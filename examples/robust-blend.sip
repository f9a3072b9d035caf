# The cheapest blend of three ores that meets its grade, when the assays may err anywhere within a ball.
param doubt = 1
param price = [52, 40, 31]
param grade = [0.66, 0.6, 0.52]
param spread = [0.01, 0.03, 0.04]
var share[1:3] in [0, 1] start 1/3
minimize sum(price[i]*share[i], i = 1:3)
whole: sum(share[i], i = 1:3) == 1
quality: sum(share[i]*(grade[i] + doubt*spread[i]*z[i]), i = 1:3) >= 0.58
    for z[1:3] in [-1, 1] where sum(z[i]^2, i = 1:3) <= 1
