/** Truncated power series with balls for coefficients. A result is as long as its shortest argument. */
import { isKnown, negate, ONE, scale, UNKNOWN, ZERO, type Arithmetic, type Ball } from "./ball.ts";
import * as elementary from "./elementary.ts";
import * as special from "./special.ts";

export type Series = readonly Ball[];

export function constant(value: Ball, length: number): Ball[] {
  const series = new Array<Ball>(length).fill(ZERO);
  series[0] = value;
  return series;
}

/** The series whose coefficients follow one by one from those before them. */
function recur(first: Ball, length: number, next: (k: number, known: Series) => Ball): Series {
  const series = [first];
  if (isKnown(first)) for (let k = 1; k < length; k++) series.push(next(k, series));
  return series;
}

/** u a′(u). */
const graded = (on: Arithmetic, a: Series): Series => a.map((term, k) => (k === 0 ? ZERO : on.times(term, k)));

/** f(a), from its value and the series of f′(a). */
function integrate(on: Arithmetic, value: Ball, a: Series, slope: () => Series): Series {
  if (a.length === 1) return [value];
  const [rate, outer] = [graded(on, a), slope()];
  return recur(value, Math.min(a.length, outer.length + 1), (k) => on.over(on.convolve(rate, outer, k, 1), k));
}

/** f(a), from the Taylor coefficients of f at a[0]. */
function compose(on: Arithmetic, outer: Series, a: Series): Series {
  const step = [ZERO, ...a.slice(1)];
  let [sum, power]: Series[] = [constant(outer[0], outer.length), step];
  for (let k = 1; k < outer.length; k++, power = multiply(on, power, step))
    sum = add(on, sum, multiply(on, constant(outer[k], a.length), power));
  return sum;
}

export const add = (on: Arithmetic, a: Series, b: Series): Series =>
  recur(on.add(a[0], b[0]), Math.min(a.length, b.length), (k) => on.add(a[k], b[k]));

function degreeOf(a: Series): number {
  let degree = a.length - 1;
  while (degree > 0 && a[degree] === ZERO) degree--;
  return degree;
}

export function multiply(on: Arithmetic, a: Series, b: Series): Series {
  const [left, right] = [degreeOf(a), degreeOf(b)];
  return recur(on.multiply(a[0], b[0]), Math.min(a.length, b.length), (k) =>
    on.convolve(a, b, k, Math.max(0, k - right), Math.min(k, left)),
  );
}

export const divide = (on: Arithmetic, a: Series, b: Series): Series =>
  recur(on.divide(a[0], b[0]), Math.min(a.length, b.length), (k, quotient) =>
    on.divide(on.subtract(a[k], on.convolve(b, quotient, k, 1)), b[0]),
  );

export function exp(on: Arithmetic, a: Series): Series {
  const rate = graded(on, a);
  return recur(elementary.exp(on, a[0]), a.length, (k, known) => on.over(on.convolve(rate, known, k, 1), k));
}

const reciprocal = (on: Arithmetic, a: Series): Series => divide(on, constant(ONE, a.length), a);

export const log = (on: Arithmetic, a: Series): Series =>
  integrate(on, elementary.log(on, a[0]), a, () => reciprocal(on, a));

export const atan = (on: Arithmetic, a: Series): Series =>
  integrate(on, elementary.atan(on, a[0]), a, () =>
    reciprocal(on, add(on, constant(ONE, a.length), multiply(on, a, a))),
  );

/** a^b for a > 0, from a v′ = b a′ v. */
export function power(on: Arithmetic, a: Series, b: Ball): Series {
  const [rate, next] = [graded(on, a), on.add(b, ONE)];
  return recur(elementary.power(on, a[0], b), a.length, (k, known) => {
    const rise = on.over(on.multiply(next, on.convolve(rate, known, k, 1)), k);
    return on.divide(on.subtract(rise, on.convolve(a, known, k, 1)), a[0]);
  });
}

export function sinCos(on: Arithmetic, a: Series): [sine: Series, cosine: Series] {
  const [sine, cosine] = elementary.sinCos(on, a[0]).map((value) => [value]);
  const rate = graded(on, a);
  for (let k = 1; k < a.length; k++) {
    sine.push(on.over(on.convolve(rate, cosine, k, 1), k));
    cosine.push(on.over(on.convolve(rate, sine, k, 1), -k));
  }
  return [sine, cosine];
}

export const errorFunction = (on: Arithmetic, a: Series, isComplement: boolean): Series =>
  integrate(on, special.errorFunction(on, a[0], isComplement), a, () => {
    const height = on.divide(scale(ONE, 1), elementary.sqrt(on, elementary.pi(on)));
    const bell = exp(on, multiply(on, a, a).map(negate));
    return bell.map((term) => on.multiply(term, isComplement ? negate(height) : height));
  });

export const logGamma = (on: Arithmetic, a: Series): Series =>
  compose(on, special.logGammaSeries(on, a[0], a.length), a);

/** Each derivative of J is half the difference of its two neighbours in order. */
export function besselJ(on: Arithmetic, order: number, a: Series): Series {
  const reach = a.length - 1;
  let row = Array.from({ length: 2 * reach + 1 }, (_, k) => special.besselJ(on, order - reach + k, a[0]));
  if (!row.every(isKnown)) return [UNKNOWN];
  const outer = [row[reach]];
  for (let k = 1; k <= reach; k++) {
    row = row.slice(2).map((above, j) => on.over(on.subtract(row[j], above), 2 * k));
    outer.push(row[reach - k]);
  }
  return compose(on, outer, a);
}
