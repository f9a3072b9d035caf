/** sinc and the Bessel functions. Each is enclosed at a point, and from there by a bound on its slope. */
import {
  add,
  between,
  clamp,
  clearance,
  divide,
  exactly,
  isDefined,
  magnitude,
  middle,
  multiply,
  negate,
  ONE,
  square,
  subtract,
  TWO,
  UNDEFINED,
  UNIT,
  wholePower,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import * as codes from "../../numeric/kernels/codes.ts";
import * as special from "../../numeric/special.ts";
import { NEITHER } from "../shape.ts";
import { enclosePower } from "./arithmetic.ts";
import { zero, type Operator } from "./operator.ts";
import { PI, ratio } from "./outward.ts";
import { encloseCosine, encloseSine } from "./trigonometric.ts";

/** A series ends at a term that is this share of its first. */
const NEGLIGIBLE = 1e-19;
/** Past this argument Bessel's integral would take too many points, and only the size of Jₙ is known. */
const FARTHEST_BESSEL = 1e4;
/** |Jₙ(a)| is below this times |a|^(−1/3) (Landau, J. London Math. Soc. 61, 2000), and so times |a|^(−0.33) from 1 on. */
const LANDAU = 0.7858;

const upTo = (size: Interval): Interval => multiply(size, UNIT);

function fromMiddle(a: Interval, at: (point: number) => Interval, values: Interval, slopes: () => Interval): Interval {
  if (!isDefined(a)) return UNDEFINED;
  if (magnitude(a) === Infinity) return values;
  const centre = middle(a);
  const range = a.low === a.high ? at(centre) : add(at(centre), multiply(slopes(), subtract(a, exactly(centre))));
  return isDefined(range) ? clamp(range, values) : values;
}

/** Σ termₖ·weight(k), where each term is −`fall(k)` times the last. The falls must decrease, and no weight may pass 1. */
function alternating(first: Interval, fall: (k: number) => Interval, weight: (k: number) => Interval): Interval {
  let [sum, term] = [ZERO, first];
  for (let k = 0; ; k++) {
    const next = fall(k);
    if (next.high < 0.5 && !(magnitude(term) > NEGLIGIBLE * magnitude(first) + 1e-320))
      return add(sum, upTo(multiply(TWO, term)));
    sum = add(sum, multiply(term, weight(k)));
    term = negate(multiply(term, next));
  }
}

const powerOfPi = (n: number): Interval => (n === 0 ? ONE : wholePower(PI, n));

function sincAt(a: number, n: number): Interval {
  const z = multiply(PI, exactly(a));
  const odd = n % 2;
  let value = ZERO;
  if (special.sincHasSeries(z.low, n)) {
    const first = multiply(odd ? z : ONE, exactly((n + odd) % 4 === 0 ? 1 : -1));
    const fall = (k: number): Interval => divide(square(z), exactly((2 * k + odd + 1) * (2 * k + odd + 2)));
    value = alternating(first, fall, (k) => ratio(1, n + 2 * k + odd + 1));
  } else {
    const turns = Math.round(a);
    const angle = multiply(PI, exactly(a - turns));
    const waves = [encloseSine(angle), encloseCosine(angle)];
    for (let k = 0; k <= n; k++) {
      const wave = k % 4 < 2 === (turns % 2 === 0) ? waves[k % 2] : negate(waves[k % 2]);
      value = divide(subtract(wave, multiply(exactly(k), value)), z);
    }
  }
  return multiply(value, powerOfPi(n));
}

/** The n-th derivative of sin z / z is the mean of sⁿ·cos(zs + nπ/2) over s in [0, 1]. */
function sincSizes(a: Interval, n: number): Interval {
  const far = divide(n === 0 ? ONE : TWO, multiply(PI, exactly(clearance(a))));
  return upTo(multiply(powerOfPi(n), isDefined(far) && far.high < 1 / (n + 1) ? far : ratio(1, n + 1)));
}

function besselAt(a: number, n: number): Interval {
  if (n < 0) return besselAt(-a, -n);
  if (Math.abs(a) > FARTHEST_BESSEL) return UNDEFINED;
  const half = divide(exactly(a), TWO);
  if (special.besselHasSeries(a, n)) {
    let first = ONE;
    for (let k = 1; k <= n; k++) first = multiply(first, divide(half, exactly(k)));
    return alternating(
      first,
      (k) => divide(square(half), exactly((k + 1) * (k + 1 + n))),
      () => ONE,
    );
  }
  // The midpoint rule adds ±Jₘ(a) for m = n ± 2·count, n ± 4·count and so on, and |Jₘ(a)| ≤ (e·|a|/2m)ᵐ.
  const cutoff = special.besselCutoff(a);
  const count = Math.ceil((cutoff + n) / 2);
  let sum = ZERO;
  for (let k = 0; k < count; k++) {
    const angle = multiply(PI, ratio(k + 0.5, count));
    sum = add(sum, encloseCosine(subtract(multiply(exactly(n), angle), multiply(exactly(a), encloseSine(angle)))));
  }
  const aliased = wholePower(multiply(half, ratio(2.72, cutoff)), cutoff);
  return add(divide(sum, exactly(count)), upTo(multiply(exactly(4), aliased)));
}

function besselSizes(a: Interval, n: number): Interval {
  const far = clearance(a) > 1 ? multiply(exactly(LANDAU), enclosePower(exactly(clearance(a)), exactly(-0.33))) : ONE;
  let near = ONE;
  for (let k = 1; k <= Math.abs(n); k++) near = multiply(near, divide(a, exactly(2 * k)));
  const size = Math.min(far.high, magnitude(near));
  return between(-size, size);
}

/** The b-th derivative of sin(πa)/(πa), for a constant whole b. */
const sinc: Operator = {
  evaluate: special.sinc,
  code: codes.SINC,
  partials: [(on, _v, a, b) => on.apply("sinc", a, on.apply("add", b, on.constant(1))), zero],
  enclose: (a, { low: n }) =>
    fromMiddle(
      a,
      (point) => sincAt(point, n),
      sincSizes(a, n),
      () => sincSizes(a, n + 1),
    ),
  curvature: () => NEITHER,
  tex: "\\operatorname{sinc}",
};

/** The Bessel function of the first kind at a, of the constant whole order b. */
const besselj: Operator = {
  evaluate: special.besselj,
  code: codes.BESSELJ,
  partials: [
    (on, _v, a, b) => {
      const [lower, higher] = [-1, 1].map((step) => on.apply("besselj", a, on.apply("add", b, on.constant(step))));
      return on.apply("multiply", on.constant(0.5), on.apply("subtract", lower, higher));
    },
    zero,
  ],
  enclose(a, { low: n }) {
    const slopes = (): Interval => divide(add(besselSizes(a, n - 1), besselSizes(a, n + 1)), TWO);
    return fromMiddle(a, (point) => besselAt(point, n), besselSizes(a, n), slopes);
  },
  curvature: () => NEITHER,
};

export const WAVES = { sinc, besselj };
