/** The error function, the logarithm of the gamma function and Bessel's functions, of balls. */
import {
  Arithmetic,
  exactly,
  isKnown,
  isPositive,
  magnitude,
  midpoint,
  mignitude,
  negate,
  ONE,
  scale,
  shifted,
  TINY,
  toFixed,
  topBit,
  twoTo,
  UNKNOWN,
  widen,
  ZERO,
  type Ball,
} from "./ball.ts";
import { exp, fixedPi, GUARD_BITS, log, pi, SPOILT_BITS, wholeRoot } from "./elementary.ts";

/** Beyond this, erfc is below the range of a ball. */
const ERFC_VANISHES = 27;
/** The power series of J cancels about 1.5 bits for each unit of its argument. */
const LARGEST_BESSEL_ARGUMENT = 1000;

/** erf(a), or 1 − erf(a) to full relative accuracy. */
export function errorFunction(on: Arithmetic, a: Ball, isComplement: boolean): Ball {
  if (!isKnown(a)) return UNKNOWN;
  if (a === ZERO) return isComplement ? ONE : ZERO;
  const least = exactly(mignitude(a));
  // The slope is (2/√π) e^(−x²).
  const spread = a.radius === 0 ? 0 : 1.13 * a.radius * magnitude(exp(on, negate(on.multiply(least, least))));
  const sign = Math.sign(a.value);
  if (Math.abs(a.value) > ERFC_VANISHES) return widen(exactly(isComplement ? 1 - sign : sign), spread + TINY);
  // The terms, and their errors, grow to e^(x²) before they cancel, and the complement is as small as e^(−x²).
  const growth = Math.ceil(1.45 * a.value * a.value);
  const bits = on.bits + GUARD_BITS + 2 * growth + (a.value === 0 ? 0 : Math.max(0, -topBit(a.value)));
  const [x, point] = [toFixed(a, bits), BigInt(bits)];
  const square = (x * x) >> point;
  let sum = x;
  for (let k = 1n, term = x; term !== 0n; k++) sum += (term = -((term * square) >> point) / k) / (2n * k + 1n);
  const erf = (sum << (point + 1n)) / wholeRoot(fixedPi(2 * bits));
  return widen(on.round(isComplement ? (1n << point) - erf : erf, -bits, twoTo(growth + SPOILT_BITS - bits)), spread);
}

/** J of a whole order. */
export function besselJ(on: Arithmetic, order: number, a: Ball): Ball {
  if (order < 0) return order % 2 === 0 ? besselJ(on, -order, a) : negate(besselJ(on, -order, a));
  if (a === ZERO) return order === 0 ? ONE : ZERO;
  if (!(magnitude(a) <= LARGEST_BESSEL_ARGUMENT)) return UNKNOWN;
  const growth = Math.ceil(1.45 * Math.abs(a.value));
  const bits = on.bits + GUARD_BITS + growth;
  const [half, point, n] = [toFixed(a, bits - 1), BigInt(bits), BigInt(order)];
  const square = (half * half) >> point;
  let sum = 1n << point;
  for (let k = 1n, term = sum; term !== 0n; k++) sum += term = -((term * square) >> point) / (k * (k + n));
  let result = on.round(sum, -bits, twoTo(growth + SPOILT_BITS - bits));
  for (let k = 1; k <= order; k++) result = on.over(on.multiply(result, scale(midpoint(a), -1)), k);
  // No J has a slope above 1.
  return widen(result, a.radius);
}

/** The tangent numbers 1, 2, 16, 272, …, by Knuth and Buckholtz's recurrence. */
function tangentNumbers(count: number): bigint[] {
  const numbers = [1n];
  for (let k = 1; k < count; k++) numbers[k] = BigInt(k) * numbers[k - 1];
  for (let k = 1; k < count; k++)
    for (let j = k; j < count; j++) numbers[j] = BigInt(j - k) * numbers[j - 1] + BigInt(j - k + 2) * numbers[j];
  return numbers;
}

const STIRLING = new WeakMap<Arithmetic, { readonly constant: Ball; readonly terms: readonly Ball[] }>();

/** log(2π)/2, and B₂ₖ/(2k(2k − 1)) for k = 1, 2, …: enough of them for an argument of half the number of bits. */
function stirling(on: Arithmetic): { readonly constant: Ball; readonly terms: readonly Ball[] } {
  let known = STIRLING.get(on);
  if (known === undefined) {
    const terms = tangentNumbers(Math.ceil(on.bits / 8) + 2).map((tangent, k) => {
      const four = shifted(1n, 2 * k + 2);
      const bits = on.bits + GUARD_BITS;
      const size = shifted(tangent, bits) / (BigInt(2 * k + 1) * four * (four - 1n));
      return on.round(k % 2 === 0 ? size : -size, -bits, twoTo(-bits));
    });
    STIRLING.set(on, (known = { constant: scale(log(on, scale(pi(on), 1)), -1), terms }));
  }
  return known;
}

/**
 * The first `count` Taylor coefficients of log Γ at a > 0, by Stirling's series further to the right. Its remainder
 * is completely monotonic, so that of every derivative is smaller than the first term left out.
 */
export function logGammaSeries(on: Arithmetic, a: Ball, count: number): Ball[] {
  if (!isPositive(a)) return [UNKNOWN];
  const series = new Array<Ball>(count).fill(ZERO);
  /** Adds factor × (z + u)^−power, or as much in size to the radii. */
  const addPower = (first: Ball, inverse: Ball, power: number, isRemainder: boolean): void => {
    for (let k = 0, term = first; k < count; k++) {
      if (k > 0) term = on.over(on.times(on.multiply(term, inverse), 1 - power - k), k);
      series[k] = isRemainder ? widen(series[k], magnitude(term)) : on.add(series[k], term);
    }
  };
  let [z, product] = [a, ONE];
  let logarithms = ZERO;
  for (; z.value < on.bits / 2; z = on.add(z, ONE)) {
    // The product of the steps is folded into a logarithm before it overflows, or a wide ball comes to hold 0.
    if (product.value > 1e200 || product.radius > product.value / 8)
      [logarithms, product] = [on.add(logarithms, log(on, product)), ONE];
    product = on.multiply(product, z);
    const ratio = count > 1 ? negate(on.divide(ONE, z)) : ZERO;
    for (let k = 1, term = ratio; k < count; k++, term = on.multiply(term, ratio))
      series[k] = on.add(series[k], on.over(term, k));
  }
  const { constant, terms } = stirling(on);
  const [inverse, logarithm, less] = [on.divide(ONE, z), log(on, z), on.subtract(z, exactly(0.5))];
  // (z + u − 1/2) log(z + u) − (z + u), from the series of the logarithm.
  for (let k = 0, previous = ZERO, power = negate(ONE); k < count; k++) {
    const current = k === 0 ? logarithm : on.over((power = negate(on.multiply(power, inverse))), k);
    const linear = k === 0 ? on.subtract(z, constant) : k === 1 ? ONE : ZERO;
    series[k] = on.add(series[k], on.subtract(on.add(on.multiply(less, current), previous), linear));
    previous = current;
  }
  // Taking one factor 1/z at a time keeps the terms within range.
  terms.forEach((coefficient, k) => {
    const lift = topBit(z.value);
    let term = on.multiply(scale(coefficient, -k * lift), inverse);
    const square = scale(on.multiply(inverse, inverse), lift);
    for (let [left, factor] = [k, square]; left > 0; left >>= 1, factor = on.multiply(factor, factor))
      if (left & 1) term = on.multiply(term, factor);
    addPower(term, inverse, 2 * k + 1, k === terms.length - 1);
  });
  const isRoot = [1, 2].some((root) => on.subtract(a, exactly(root)) === ZERO);
  series[0] = isRoot ? ZERO : on.subtract(series[0], on.add(logarithms, log(on, product)));
  return series;
}
