import type { OperatorName } from "./operators.ts";
import { erf } from "../numeric/special.ts";
import { encloseChebyshev } from "../numeric/intervals/chebyshev.ts";
import {
  absolute,
  add,
  between,
  clamp,
  divide,
  exactly,
  hull,
  isDefined,
  magnitude,
  maximum,
  multiply,
  negate,
  NON_NEGATIVE,
  ONE,
  subtract,
  UNDEFINED,
  UNIT,
  wholePower,
  ZERO,
  type Interval,
} from "../numeric/intervals/interval.ts";
import { rootDown, rootUp } from "../numeric/intervals/rounding.ts";

type Enclosures = Readonly<Record<OperatorName, (a: Interval, b: Interval, c: Interval) => Interval>>;

/** The relative errors that are assumed of `Math`: two units in the last place for the basic functions, or four. */
const BASIC_ERROR = 2.5 * Number.EPSILON;
const MATH_ERROR = 5 * Number.EPSILON;
/** Our `erf` adds about a hundred terms of one sign. */
const ERF_ERROR = 2 ** -44;
const QUARTER_TURN = Math.PI / 2;

/** An upper bound on the number for which a library function gave `value`. */
function raised(value: number, error: number): number {
  return value === -Infinity ? -1e308 : value + (Math.abs(value) * error + 8 * Number.MIN_VALUE);
}

/** Encloses `call` between its values at the two ends. At `exactAt` the language standard makes it exact. */
function fromEnds(call: (a: number) => number, exactAt: number, error = MATH_ERROR): (a: Interval) => Interval {
  return ({ low, high }) => {
    const first = call(low);
    const last = high === low ? first : call(high);
    return between(
      Math.min(low === exactAt ? first : -raised(-first, error), high === exactAt ? last : -raised(-last, error)),
      Math.max(low === exactAt ? first : raised(first, error), high === exactAt ? last : raised(last, error)),
    );
  };
}

/** Whether `a` may hold a number of quarter turns that is `offset` more than a multiple of `period`. */
function mayHold(a: Interval, offset: number, period: number): boolean {
  const margin = (magnitude(a) + 8) * 4 * Number.EPSILON;
  const first = Math.ceil((a.low / QUARTER_TURN - margin - offset) / period);
  return !(first > (a.high / QUARTER_TURN + margin - offset) / period);
}

function wave(call: (a: number) => number, crest: number): (a: Interval) => Interval {
  const atEnds = fromEnds(call, 0, BASIC_ERROR);
  return (a) => {
    if (!isDefined(a)) return UNDEFINED;
    const hasCrest = a.low < a.high && mayHold(a, crest, 4);
    const hasTrough = a.low < a.high && mayHold(a, crest + 2, 4);
    if (hasCrest && hasTrough) return UNIT;
    const { low, high } = atEnds(a);
    return between(hasTrough ? -1 : Math.max(low, -1), hasCrest ? 1 : Math.min(high, 1));
  };
}

/** For a rising function that is 0 at 0: rounding outward must not carry it across 0. */
function keepingSign(enclose: (a: Interval) => Interval, limit = Infinity): (a: Interval) => Interval {
  return (a) => clamp(enclose(a), between(a.low >= 0 ? 0 : -limit, a.high <= 0 ? 0 : limit));
}

const tan = fromEnds(Math.tan, 0);
const cosh = fromEnds(Math.cosh, 0);
const exp = fromEnds(Math.exp, 0, BASIC_ERROR);
const log = fromEnds(Math.log, 1, BASIC_ERROR);
const log10 = fromEnds(Math.log10, 1);

function sqrt(a: Interval): Interval {
  return a.low >= 0 ? between(rootDown(a.low), rootUp(a.high)) : UNDEFINED;
}

function powerAt(base: number, exponent: number): Interval {
  if (base === 1 || exponent === 0) return ONE;
  if (base === 0) return ZERO;
  const value = base ** exponent;
  return between(Math.max(0, -raised(-value, MATH_ERROR)), raised(value, MATH_ERROR));
}

function power(a: Interval, b: Interval): Interval {
  if (!isDefined(a) || !isDefined(b)) return UNDEFINED;
  if (b.low === b.high && Number.isSafeInteger(b.low)) {
    if (b.low === 0) return ONE;
    return b.low > 0 ? wholePower(a, b.low) : wholePower(divide(ONE, a), -b.low);
  }
  if (a.low < 0 || (a.low === 0 && b.low < 0)) return UNDEFINED;
  if (b.low === 0.5 && b.high === 0.5) return sqrt(a);
  // The power is monotone in each argument when the other is held, so the corners decide.
  const atLow = hull(powerAt(a.low, b.low), powerAt(a.high, b.low));
  return b.low === b.high ? atLow : hull(atLow, hull(powerAt(a.low, b.high), powerAt(a.high, b.high)));
}

/** For every operator, an interval that holds its exact value at all real arguments within the given ones. */
export const ENCLOSURES: Enclosures = {
  add,
  subtract,
  multiply,
  divide,
  negate,
  power,
  sin: wave(Math.sin, 1),
  cos: wave(Math.cos, 0),
  tan: (a) => (a.low !== a.high && mayHold(a, 1, 2) ? UNDEFINED : tan(a)),
  asin: keepingSign(fromEnds(Math.asin, 0)),
  acos: fromEnds(Math.acos, 1),
  atan: keepingSign(fromEnds(Math.atan, 0)),
  sinh: keepingSign(fromEnds(Math.sinh, 0)),
  cosh: (a) => maximum(cosh(absolute(a)), ONE),
  tanh: keepingSign(fromEnds(Math.tanh, 0), 1),
  exp: (a) => clamp(exp(a), between(a.low >= 0 ? 1 : 0, a.high <= 0 ? 1 : Infinity)),
  log: (a) => (a.low > 0 ? log(a) : UNDEFINED),
  log10: (a) => (a.low > 0 ? log10(a) : UNDEFINED),
  sqrt,
  length: (a) => sqrt(clamp(a, NON_NEGATIVE)),
  erf: keepingSign(fromEnds(erf, 0, ERF_ERROR), 1),
  abs: absolute,
  min: (a, b) => negate(maximum(negate(a), negate(b))),
  max: maximum,
  select: (a, b, c) => (!isDefined(a) ? UNDEFINED : a.low > 0 ? b : a.high <= 0 ? c : hull(b, c)),
  chebyshev: (a, degree, order) => encloseChebyshev(a, degree.low, order.low),
};

function atCorners(operate: (a: number, b: number) => number): (a: Interval, b: Interval) => Interval {
  return (a, b) => {
    const corners = [operate(a.low, b.low), operate(a.low, b.high), operate(a.high, b.low), operate(a.high, b.high)];
    return between(Math.min(...corners), Math.max(...corners));
  };
}

const roundedProduct = atCorners((a, b) => a * b);
const roundedQuotient = atCorners((a, b) => a / b);
const roundedRoot = (a: Interval): Interval => (a.low >= 0 ? between(Math.sqrt(a.low), Math.sqrt(a.high)) : UNDEFINED);

/** Encloses what double precision computes, not the exact value. Rounding is monotone, so the ends decide. */
export const AS_COMPUTED: Enclosures = {
  ...ENCLOSURES,
  add: atCorners((a, b) => a + b),
  subtract: atCorners((a, b) => a - b),
  multiply: roundedProduct,
  divide: (a, b) => (b.low > 0 || b.high < 0 ? roundedQuotient(a, b) : UNDEFINED),
  power: (a, b) => {
    if (b.low === 2 && b.high === 2) return roundedProduct(absolute(a), absolute(a));
    const isWhole = b.low === b.high && Number.isInteger(b.low) && b.low > 0;
    if (!isWhole || !isDefined(a)) return power(a, b);
    const base = b.low % 2 === 0 ? absolute(a) : a;
    return hull(exactly(base.low ** b.low), exactly(base.high ** b.low));
  },
  sqrt: roundedRoot,
  length: (a) => roundedRoot(clamp(a, NON_NEGATIVE)),
};
