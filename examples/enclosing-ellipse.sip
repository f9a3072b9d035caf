# The ellipse of least area around a bent, egg-shaped outline. The ellipse is where |A p - b| <= 1, with A triangular.
param bend = 0.4
var a11, a22 in [0.01, 10] start 0.3
var a12, b1, b2
let u(t) = 2*cos(t) + 0.3*cos(2*t)
let v(t) = sin(t) + bend*cos(t)^2 + 0.5*cos(t)
minimize pi/(a11*a22)
inside: (a11*u(t) + a12*v(t) - b1)^2 + (a22*v(t) - b2)^2 <= 1 for t in [0, 2*pi]
