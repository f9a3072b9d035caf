# The polynomial of degree n whose largest relative error from exp is least, as a maths library needs it.
param n = 4
param width = 1
var c[0:n]
let p(y) = sum(c[k]*chebyshev(k, y/width), k = 0:n)
minimize worst abs(p(y)*exp(-y) - 1) for y in [-width, width]
