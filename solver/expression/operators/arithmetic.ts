import * as intervals from "../../numeric/intervals/interval.ts";
import {
  between,
  exactly,
  hull,
  isDefined,
  NON_NEGATIVE,
  ONE,
  UNDEFINED,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import { MATH_ERROR, raised } from "../../numeric/intervals/library.ts";
import { rootDown, rootUp } from "../../numeric/intervals/rounding.ts";
import * as codes from "../../numeric/kernels/codes.ts";
import { AFFINE, CONCAVE, CONVEX, NEITHER, ofSign } from "../shape.ts";
import {
  concave,
  FALLING,
  minusOne,
  one,
  over,
  RISING,
  squared,
  unlikeValue,
  zero,
  type Operator,
} from "./operator.ts";
import { fromEnds, keepingSign } from "./outward.ts";

/** Rounding is monotone, so the corners decide what double precision computes. */
function atCorners(operate: (a: number, b: number) => number): (a: Interval, b: Interval) => Interval {
  return (a, b) => {
    const corners = [operate(a.low, b.low), operate(a.low, b.high), operate(a.high, b.low), operate(a.high, b.high)];
    return between(Math.min(...corners), Math.max(...corners));
  };
}

const roundedProduct = atCorners((a, b) => a * b);
const roundedQuotient = atCorners((a, b) => a / b);
const roundedRoot = (a: Interval): Interval => (a.low >= 0 ? between(Math.sqrt(a.low), Math.sqrt(a.high)) : UNDEFINED);

export function encloseRoot(a: Interval): Interval {
  return a.low >= 0 ? between(rootDown(a.low), rootUp(a.high)) : UNDEFINED;
}

function powerAt(base: number, exponent: number): Interval {
  if (base === 1 || exponent === 0) return ONE;
  if (base === 0) return ZERO;
  const value = base ** exponent;
  return between(Math.max(0, -raised(-value, MATH_ERROR)), raised(value, MATH_ERROR));
}

export function enclosePower(a: Interval, b: Interval): Interval {
  if (!isDefined(a) || !isDefined(b)) return UNDEFINED;
  if (b.low === b.high && Number.isSafeInteger(b.low)) {
    if (b.low === 0) return ONE;
    return b.low > 0 ? intervals.wholePower(a, b.low) : intervals.wholePower(intervals.divide(ONE, a), -b.low);
  }
  if (a.low < 0 || (a.low === 0 && b.low < 0)) return UNDEFINED;
  if (b.low === 0.5 && b.high === 0.5) return encloseRoot(a);
  // The power is monotone in each argument when the other is held, so the corners decide.
  const atLow = hull(powerAt(a.low, b.low), powerAt(a.high, b.low));
  return b.low === b.high ? atLow : hull(atLow, hull(powerAt(a.low, b.high), powerAt(a.high, b.high)));
}

/** A node of this kind has two or more arguments, which are added from the left. */
const add: Operator = {
  evaluate: (a, b) => a + b,
  code: codes.ADD,
  partials: [one, one],
  enclose: intervals.add,
  encloseComputed: atCorners((a, b) => a + b),
  curvature: () => AFFINE,
};

const subtract: Operator = {
  evaluate: (a, b) => a - b,
  code: codes.SUBTRACT,
  partials: [one, minusOne],
  enclose: intervals.subtract,
  encloseComputed: atCorners((a, b) => a - b),
  curvature: () => AFFINE,
  trends: [RISING, FALLING],
};

const negate: Operator = {
  evaluate: (a) => -a,
  code: codes.NEGATE,
  partials: [minusOne],
  enclose: intervals.negate,
  curvature: () => AFFINE,
  trends: [FALLING],
};

const multiply: Operator = {
  evaluate: (a, b) => a * b,
  code: codes.MULTIPLY,
  partials: [(_on, _v, _a, b) => b, (_on, _v, a) => a],
  enclose: intervals.multiply,
  encloseComputed: roundedProduct,
  curvature: (_value, _a, _b, held) => (held[0] || held[1] ? AFFINE : NEITHER),
};

const divide: Operator = {
  evaluate: (a, b) => a / b,
  code: codes.DIVIDE,
  partials: [(on, _v, _a, b) => over(on, 1, b), (on, v, _a, b) => on.apply("negate", on.apply("divide", v, b))],
  enclose: intervals.divide,
  encloseComputed: (a, b) => (b.low > 0 || b.high < 0 ? roundedQuotient(a, b) : UNDEFINED),
  curvature: (value, _a, _b, held) => (held[1] ? AFFINE : held[0] ? ofSign(value) : NEITHER),
};

const power: Operator = {
  evaluate: (a, b) => (b === 2 ? a * a : a ** b),
  code: codes.POWER,
  partials: [
    (on, _v, a, b) => on.apply("multiply", b, on.apply("power", a, on.apply("subtract", b, on.constant(1)))),
    // a^b ln a tends to 0 with a.
    (on, v, a) => on.apply("select", a, on.apply("multiply", v, on.apply("log", a)), on.constant(0)),
  ],
  enclose: enclosePower,
  encloseComputed(a, b) {
    if (b.low === 2 && b.high === 2) return roundedProduct(intervals.absolute(a), intervals.absolute(a));
    const isWhole = b.low === b.high && Number.isInteger(b.low) && b.low > 0;
    if (!isWhole || !isDefined(a)) return enclosePower(a, b);
    const base = b.low % 2 === 0 ? intervals.absolute(a) : a;
    return hull(exactly(base.low ** b.low), exactly(base.high ** b.low));
  },
  curvature(value, a, b, held) {
    if (held[0]) return a.low > 0 ? CONVEX : NEITHER;
    if (!held[1]) return NEITHER;
    return b.low >= 1 || b.high <= 0 ? ofSign(value) : b.low >= 0 && b.high <= 1 ? CONCAVE : NEITHER;
  },
};

const sqrt: Operator = {
  evaluate: Math.sqrt,
  code: codes.SQRT,
  partials: [(on, v) => over(on, 0.5, v)],
  enclose: encloseRoot,
  encloseComputed: roundedRoot,
  curvature: concave,
  trends: [RISING],
  domain: NON_NEGATIVE,
};

/** The square root of a sum of squares: defined everywhere, with the subgradient 0 at the origin. */
const length: Operator = {
  evaluate: Math.sqrt,
  code: codes.LENGTH,
  partials: [(on, v, a) => on.apply("select", a, over(on, 0.5, v), on.constant(0))],
  enclose: (a) => encloseRoot(intervals.clamp(a, NON_NEGATIVE)),
  encloseComputed: (a) => roundedRoot(intervals.clamp(a, NON_NEGATIVE)),
  curvature: concave,
  trends: [RISING],
};

const cbrt: Operator = {
  evaluate: Math.cbrt,
  code: codes.CBRT,
  partials: [(on, v) => over(on, 1, on.apply("multiply", on.constant(3), squared(on, v)))],
  enclose: keepingSign(fromEnds(Math.cbrt, 0)),
  curvature: unlikeValue,
  trends: [RISING],
};

/** a, wherever b has a value. It keeps the domain of what a simplification has dropped. */
const given: Operator = {
  evaluate: (a, b) => a + 0 * b,
  code: codes.GIVEN,
  partials: [one, zero],
  enclose: (a, b) => (isDefined(b) ? a : UNDEFINED),
  curvature: () => AFFINE,
  trends: [RISING, ZERO],
};

export const ARITHMETIC = { add, subtract, multiply, divide, negate, power, sqrt, length, cbrt, given };
