import { encloseChebyshev } from "../../numeric/intervals/chebyshev.ts";
import {
  add,
  between,
  clamp,
  divide,
  exactly,
  hull,
  isDefined,
  multiply,
  negate,
  ONE,
  square,
  subtract,
  UNDEFINED,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import * as codes from "../../numeric/kernels/codes.ts";
import * as special from "../../numeric/special.ts";
import { ofSign } from "../shape.ts";
import { FALLING, over, pi, RISING, squared, unlikeValue, zero, type Operator } from "./operator.ts";
import { fromEnds, keepingSign, PI } from "./outward.ts";
import { encloseRoot } from "./arithmetic.ts";
import { encloseExp } from "./exponential.ts";

/** Our `erf` adds about a hundred terms of one sign. */
const ERF_ERROR = 2 ** -44;

const encloseErf = keepingSign(fromEnds(special.erf, 0, ERF_ERROR), 1);

const erf: Operator = {
  evaluate: special.erf,
  code: codes.ERF,
  partials: [
    (on, _v, a) =>
      on.apply("multiply", over(on, 2, on.apply("sqrt", pi(on))), on.apply("exp", on.apply("negate", squared(on, a)))),
  ],
  enclose: encloseErf,
  curvature: unlikeValue,
  trends: [RISING],
  tex: "\\operatorname{erf}",
};

/** All parts of the continued fraction are positive, so whatever is cut off lies between a and infinity. */
function erfcAt(a: number): Interval {
  if (a < special.ERFC_FRACTION_FROM) return subtract(ONE, encloseErf(between(a, a)));
  if (a === Infinity) return between(0, 0);
  let tail = between(a, Infinity);
  for (let k = special.erfcDepth(a); k >= 1; k--) tail = add(exactly(a), divide(exactly(k / 2), tail));
  return divide(encloseExp(negate(square(exactly(a)))), multiply(encloseRoot(PI), tail));
}

const erfc: Operator = {
  evaluate: special.erfc,
  code: codes.ERFC,
  partials: [(on, v, a, b, c) => on.apply("negate", erf.partials[0](on, v, a, b, c))],
  enclose: (a) =>
    isDefined(a)
      ? clamp(a.low === a.high ? erfcAt(a.low) : hull(erfcAt(a.low), erfcAt(a.high)), between(0, 2))
      : UNDEFINED,
  curvature: (_value, a) => ofSign(a),
  trends: [FALLING],
  tex: "\\operatorname{erfc}",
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

export const SPECIAL = { erf, erfc, chebyshev };
