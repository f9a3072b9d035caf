/** The graph's operators as formulas. Where one loses digits to cancellation, the precision is raised to suit. */
import { numberOf, type Formula, type Formulas, type Operation } from "./formula.ts";

/** Null where the arguments are beyond it. */
type Translation = (on: Formulas, a: Formula, b: Formula, c: Formula) => Formula | null;
type Total = (on: Formulas, a: Formula) => Formula;

/** The recurrence of a Chebyshev polynomial costs a bit and a quarter of precision for each degree. */
const HIGHEST_CHEBYSHEV = 256;
/** Γ is taken this far to the right, where it has a logarithm, and brought back by its recurrence. */
const GAMMA_SHIFT = 12;

const primitive =
  (operation: Operation): Total =>
  (on, a) =>
    on.make(operation, [a]);

const [exp, log, sin, cos, atan, abs] = (["exp", "log", "sin", "cos", "atan", "abs"] as const).map(primitive);
const pi = (on: Formulas): Formula => on.make("pi", []);
const half: Total = (on, a) => on.multiply(on.number(0.5), a);
const twice: Total = (on, a) => on.multiply(on.number(2), a);
const onePlus: Total = (on, a) => on.add(on.one, a);
const square: Total = (on, a) => on.multiply(a, a);
const sqrt: Total = (on, a) => on.power(a, on.number(0.5));
const sinh: Total = (on, a) => half(on, on.subtract(exp(on, a), exp(on, on.negate(a))));
const cosh: Total = (on, a) => half(on, on.add(exp(on, a), exp(on, on.negate(a))));
/** In this form it is bounded up to the ends, where its slope is not. */
const asin: Total = (on, a) =>
  twice(on, atan(on, on.divide(a, onePlus(on, sqrt(on, on.subtract(on.one, square(on, a)))))));

function chebyshev(on: Formulas, a: Formula, b: Formula, c: Formula): Formula | null {
  const [degree, order] = [numberOf(b), numberOf(c)];
  if (degree === null || order === null || degree > HIGHEST_CHEBYSHEV) return null;
  // Differentiated d times, the recurrence gains 2d times the derivative before.
  let lower: Formula[] = [];
  for (let d = 0; d <= order; d++) {
    const row = d === 0 ? [on.one, a] : [on.zero, d === 1 ? on.one : on.zero];
    for (let k = 2; k <= degree; k++) {
      const gain = d === 0 ? on.zero : on.multiply(on.number(2 * d), lower[k - 1]);
      row.push(on.add(on.subtract(on.multiply(twice(on, a), row[k - 1]), row[k - 2]), gain));
    }
    lower = row;
  }
  return lower[degree];
}

function gamma(on: Formulas, a: Formula): Formula {
  const steps = Array.from({ length: GAMMA_SHIFT }, (_, k) => on.add(a, on.number(k)));
  const far = exp(on, on.make("logGamma", [on.add(a, on.number(GAMMA_SHIFT))]));
  const near = steps.reduce((value, step) => on.divide(value, step), far);
  return on.make("select", [a, exp(on, on.make("logGamma", [a])), near]);
}

function atan2(on: Formulas, y: Formula, x: Formula): Formula {
  const length = sqrt(on, on.add(square(on, x), square(on, y)));
  return twice(on, atan(on, on.divide(y, on.add(length, x))));
}

/** By the name of the operator. One that is missing keeps a problem from being solved in many digits. */
export const TRANSLATIONS: Readonly<Partial<Record<string, Translation>>> = {
  add: (on, a, b) => on.add(a, b),
  subtract: (on, a, b) => on.subtract(a, b),
  multiply: (on, a, b) => on.multiply(a, b),
  divide: (on, a, b) => on.divide(a, b),
  negate: (on, a) => on.negate(a),
  power: (on, a, b) => on.power(a, b),
  sqrt,
  length: sqrt,
  cbrt: (on, a) => on.make("oddPower", [a, on.divide(on.one, on.number(3))]),
  exp,
  expm1: (on, a) => on.subtract(exp(on, a), on.one),
  log,
  log1p: (on, a) => log(on, onePlus(on, a)),
  log2: (on, a) => on.divide(log(on, a), log(on, on.number(2))),
  log10: (on, a) => on.divide(log(on, a), log(on, on.number(10))),
  sin,
  cos,
  tan: (on, a) => on.divide(sin(on, a), cos(on, a)),
  sinc: (on, a, order) =>
    order === on.zero ? on.divide(sin(on, on.multiply(pi(on), a)), on.multiply(pi(on), a)) : null,
  asin,
  acos: (on, a) => on.subtract(half(on, pi(on)), asin(on, a)),
  atan,
  atan2,
  sinh,
  cosh,
  tanh: (on, a) => on.subtract(on.one, on.divide(on.number(2), onePlus(on, exp(on, twice(on, a))))),
  asinh: (on, a) => log(on, on.add(a, sqrt(on, onePlus(on, square(on, a))))),
  acosh: (on, a) => log(on, on.add(a, sqrt(on, on.subtract(square(on, a), on.one)))),
  atanh: (on, a) => half(on, log(on, on.divide(onePlus(on, a), on.subtract(on.one, a)))),
  erf: primitive("erf"),
  erfc: primitive("erfc"),
  gamma,
  lgamma: (on, a) => on.make("select", [a, on.make("logGamma", [a]), log(on, abs(on, gamma(on, a)))]),
  besselj: (on, a, b) => (numberOf(b) === null ? null : on.make("besselJ", [a], numberOf(b) ?? 0)),
  chebyshev,
  abs,
  max: (on, a, b) => on.make("max", [a, b]),
  min: (on, a, b) => on.negate(on.make("max", [on.negate(a), on.negate(b)])),
  select: (on, a, b, c) => on.make("select", [a, b, c]),
  // A product that is not simplified away is 0 just where its other factor is defined.
  given: (on, a, b) => (b.usesVariables ? null : on.add(a, on.make("multiply", [on.zero, b]))),
};
