import { encloseChebyshev } from "../../numeric/intervals/chebyshev.ts";
import { clearance, magnitude } from "../../numeric/intervals/interval.ts";
import * as codes from "../../numeric/kernels/codes.ts";
import * as special from "../../numeric/special.ts";
import { ofSign } from "../shape.ts";
import { RISING, squared, unlikeValue, zero, type Operator } from "./operator.ts";
import { fromEnds, keepingSign } from "./outward.ts";
import { FLOOR, gaussian } from "./series.ts";

/** Our `erf` adds about a hundred terms of one sign. */
const ERF_ERROR = 2 ** -44;
const ERF_SLOPE = 2 / Math.sqrt(Math.PI);

const erf: Operator = {
  evaluate: special.erf,
  code: codes.ERF,
  partials: [
    (on, _v, a) => on.apply("multiply", on.constant(ERF_SLOPE), on.apply("exp", on.apply("negate", squared(on, a)))),
  ],
  enclose: keepingSign(fromEnds(special.erf, 0, ERF_ERROR), 1),
  series: {
    coefficients: (c, h, count) => gaussian(c, ERF_SLOPE * Math.exp(-c * c), -1, h, count),
    majorant(range, h, count) {
      const least = clearance(range) ** 2;
      // The first factor pays for the rounding of c² inside the exponential.
      return gaussian(magnitude(range), (1 + least) * ERF_SLOPE * Math.exp(-least) + FLOOR, 1, h, count);
    },
  },
  curvature: unlikeValue,
  trends: [RISING],
  tex: "\\operatorname{erf}",
};

/** The c-th derivative of the Chebyshev polynomial of degree b, at a. b and c are constant whole numbers. */
const chebyshev: Operator = {
  evaluate: special.chebyshev,
  code: codes.CHEBYSHEV,
  partials: [(on, _v, a, b, c) => on.apply("chebyshev", a, b, on.apply("add", c, on.constant(1))), zero, zero],
  enclose: (a, degree, order) => encloseChebyshev(a, degree.low, order.low),
  // From 1 on, no derivative is negative.
  curvature: (_value, a) => ofSign({ low: a.low - 1, high: Infinity }),
};

export const SPECIAL = { erf, chebyshev };
