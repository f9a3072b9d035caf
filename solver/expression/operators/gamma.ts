/** The gamma functions. Their enclosures are Stirling's series in interval arithmetic, whose error is below its last term. */
import {
  absolute,
  add,
  between,
  divide,
  exactly,
  hull,
  multiply,
  negate,
  ONE,
  square,
  subtract,
  TWO,
  UNDEFINED,
  wholePower,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import * as codes from "../../numeric/kernels/codes.ts";
import * as special from "../../numeric/special.ts";
import { LOWEST_GAMMA, STIRLING_FROM, STIRLING_TERMS } from "../../numeric/special.ts";
import { CONCAVE, CONVEX, NEITHER } from "../shape.ts";
import { encloseExp, encloseLog } from "./exponential.ts";
import { likeValue, zero, type Operator } from "./operator.ts";
import { PI, ratio } from "./outward.ts";

/** On the positive numbers log Γ is least within this stretch, and is not below this value. */
const LOWEST_AT = between(1.46163214496836, 1.46163214496837);
const LEAST_LOGARITHM = -0.1214862905358497;

const LOG_ROOT_TWO_PI = divide(encloseLog(multiply(TWO, PI)), TWO);

const bernoulli = (k: number): Interval => ratio(special.bernoulliNumerator(k), special.bernoulliDenominator(k));
const hasPole = ({ low, high }: Interval): boolean => !(low > LOWEST_GAMMA) || (low <= 0 && Math.ceil(low) <= high);

/** a, a + 1, … up to the first that is at least `least`. */
function stepsFrom(a: Interval, least: number): Interval[] {
  return Array.from({ length: Math.max(0, Math.ceil(least - a.low)) + 1 }, (_, k) => add(a, exactly(k)));
}

function logGammaAt(a: number): Interval {
  if (a === 1 || a === 2) return ZERO;
  if (a === Infinity) return between(1e308, Infinity);
  const [shifted, ...steps] = stepsFrom(exactly(a), STIRLING_FROM).reverse();
  const term = (k: number): Interval => divide(bernoulli(k), exactly(2 * k * (2 * k - 1)));
  let series = hull(ZERO, term(STIRLING_TERMS));
  for (let k = STIRLING_TERMS - 1; k >= 1; k--) series = add(divide(series, square(shifted)), term(k));
  const leading = subtract(multiply(subtract(shifted, exactly(0.5)), encloseLog(shifted)), shifted);
  const rest = subtract(add(LOG_ROOT_TWO_PI, divide(series, shifted)), encloseLog(steps.reduce(multiply, ONE)));
  return add(leading, rest);
}

function encloseLogGamma(a: Interval): Interval {
  if (hasPole(a)) return UNDEFINED;
  if (a.low < 0) {
    const [shifted, ...steps] = stepsFrom(a, 0).reverse();
    return steps.reduce((sum, step) => subtract(sum, encloseLog(absolute(step))), encloseLogGamma(shifted));
  }
  const ends = a.low === a.high ? logGammaAt(a.low) : hull(logGammaAt(a.low), logGammaAt(a.high));
  return a.low <= LOWEST_AT.high && a.high >= LOWEST_AT.low ? hull(ends, exactly(LEAST_LOGARITHM)) : ends;
}

function encloseGamma(a: Interval): Interval {
  const size = encloseExp(encloseLogGamma(a));
  return a.low < 0 && Math.floor(a.low) % 2 !== 0 ? negate(size) : size;
}

function enclosePolygamma(a: Interval, { low: n }: Interval): Interval {
  if (hasPole(a)) return UNDEFINED;
  const [shifted, ...steps] = stepsFrom(a, STIRLING_FROM + n).reverse();
  const inverse = divide(ONE, shifted);
  const power = n === 0 ? ONE : wholePower(inverse, n);
  let sum = steps.reduce((total, step) => add(total, wholePower(divide(ONE, step), n + 1)), ZERO);
  sum = add(sum, n === 0 ? negate(encloseLog(shifted)) : divide(power, exactly(n)));
  sum = add(sum, divide(multiply(power, inverse), TWO));
  let factor = multiply(multiply(power, square(inverse)), ratio(n + 1, 2));
  for (let k = 1; k <= STIRLING_TERMS; k++) {
    const term = multiply(factor, bernoulli(k));
    sum = add(sum, k < STIRLING_TERMS ? term : hull(ZERO, term));
    factor = multiply(
      multiply(factor, square(inverse)),
      ratio((2 * k + n) * (2 * k + n + 1), (2 * k + 1) * (2 * k + 2)),
    );
  }
  for (let k = 1; k <= n; k++) sum = multiply(sum, exactly(-k));
  return negate(sum);
}

const WITH_POLES = between(LOWEST_GAMMA, Infinity);

const gamma: Operator = {
  evaluate: special.gamma,
  code: codes.GAMMA,
  partials: [(on, v, a) => on.apply("multiply", v, on.apply("polygamma", a, on.constant(0)))],
  enclose: encloseGamma,
  curvature: likeValue,
  domain: WITH_POLES,
  tex: "\\Gamma",
};

/** log |Γ(a)|. */
const lgamma: Operator = {
  evaluate: special.lgamma,
  code: codes.LGAMMA,
  partials: [(on, _v, a) => on.apply("polygamma", a, on.constant(0))],
  enclose: encloseLogGamma,
  curvature: (_value, a) => (hasPole(a) ? NEITHER : CONVEX),
  domain: WITH_POLES,
  tex: "\\log\\Gamma",
};

/** The derivative of `lgamma` of order b + 1, for a constant whole b. */
const polygamma: Operator = {
  evaluate: special.polygamma,
  code: codes.POLYGAMMA,
  partials: [(on, _v, a, b) => on.apply("polygamma", a, on.apply("add", b, on.constant(1))), zero],
  enclose: enclosePolygamma,
  curvature: (_value, a, b) => (hasPole(a) || a.low < 0 ? NEITHER : b.low % 2 === 1 ? CONVEX : CONCAVE),
  domain: WITH_POLES,
};

export const GAMMAS = { gamma, lgamma, polygamma };
