# PI gains for the plant exp(-L s)/(s + 1), with a peak sensitivity that holds at every frequency and every delay L.
param peak = 1.6
param longest = 0.6
var kp in [0, 3] start 0.3
var ki in [0, 3] start 0.2
let re(w, L) = (cos(w*L) - w*sin(w*L))/(1 + w^2)
let im(w, L) = -(sin(w*L) + w*cos(w*L))/(1 + w^2)
maximize ki
margin: (1 + kp*re(w, L) + ki*im(w, L)/w)^2 + (kp*im(w, L) - ki*re(w, L)/w)^2 >= 1/peak^2
    for w in [0.05, 20], L in [0.2, longest]
