/**
 * Arithmetic that rounds towards +∞. Rounding down is rounding the negative up. An infinite argument stands for the
 * lack of a bound, so 0·∞ is 0.
 */

/** Twice the relative error of one rounded operation. */
export const EPSILON: f64 = 2.220446049250313e-16;
/** The relative error that is assumed of `Math`: four units in the last place. */
export const MATH_ERROR: f64 = 5 * EPSILON;
/** More than all the underflows of one step can add up to. */
export const UNDERFLOW: f64 = 1e-290;

export function lesser(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

export function greater(a: f64, b: f64): f64 {
  return a > b ? a : b;
}

export function within(value: f64, low: f64, high: f64): f64 {
  return value > low ? (value < high ? value : high) : low;
}

/** An upper bound on the number that `value` approximates to a relative `error`. */
export function raised(value: f64, error: f64): f64 {
  return value === -Infinity ? -1e308 : value + (abs(value) * error + UNDERFLOW);
}

export function lowered(value: f64, error: f64): f64 {
  return -raised(-value, error);
}

/** Exact sums stay as they are (Knuth's test), so that whole numbers stay whole. */
export function addUp(a: f64, b: f64): f64 {
  const sum = a + b;
  const part = sum - a;
  return a - (sum - part) + (b - part) <= 0 ? sum : raised(sum, EPSILON);
}

export function addDown(a: f64, b: f64): f64 {
  return -addUp(-a, -b);
}

/** Whether a number has at most 24 bits and a moderate size. The product of two such is exact. */
export function isShort(value: f64): bool {
  return f64(f32(value)) === value;
}

export function multiplyUp(a: f64, b: f64): f64 {
  if (a === 0 || b === 0) return 0;
  return isShort(a) && isShort(b) ? greater(a * b, -1e308) : raised(a * b, EPSILON);
}

/** The upper end of the product of two intervals. */
export function productHigh(aLow: f64, aHigh: f64, bLow: f64, bHigh: f64): f64 {
  if (aLow >= 0) return multiplyUp(bHigh >= 0 ? aHigh : aLow, bHigh);
  if (aHigh <= 0) return multiplyUp(bLow <= 0 ? aLow : aHigh, bLow);
  return greater(multiplyUp(aLow, bLow), multiplyUp(aHigh, bHigh));
}

export function productLow(aLow: f64, aHigh: f64, bLow: f64, bHigh: f64): f64 {
  return -productHigh(-aHigh, -aLow, bLow, bHigh);
}

/** The upper end of a / b for a ≤ aHigh and 0 < b within [bLow, bHigh], where bLow may be 0. */
export function quotientHigh(aHigh: f64, bLow: f64, bHigh: f64): f64 {
  if (aHigh === 0) return 0;
  const divisor = abs(aHigh > 0 ? bLow : bHigh);
  const quotient = aHigh / divisor;
  if (isShort(quotient) && isShort(divisor) && quotient * divisor === aHigh) return greater(quotient, -1e308);
  return aHigh > 0 ? raised(quotient, EPSILON) : lesser(raised(quotient, EPSILON), 0);
}

/** An upper bound on baseⁿ for base ≥ 0; with `direction` −1, a lower bound. */
export function powerBound(base: f64, exponent: f64, direction: f64): f64 {
  if (exponent === 2) return greater(direction * multiplyUp(direction * base, base), 0);
  if (base === 1 || (base === 0 && exponent > 0)) return base;
  const value = power(abs(base), exponent);
  return greater(direction * raised(direction * value, powerError(exponent)), 0);
}

/** Whole exponents up to this are taken by repeated squaring. */
const SMALL_EXPONENT: f64 = 64;

/** The relative error of `power`. */
export function powerError(exponent: f64): f64 {
  return MATH_ERROR + lesser(abs(exponent), SMALL_EXPONENT) * EPSILON;
}

export function power(base: f64, exponent: f64): f64 {
  if (exponent === 2) return base * base;
  if (exponent === 0.5) return sqrt(base);
  if (exponent !== floor(exponent) || abs(exponent) > SMALL_EXPONENT) return Math.pow(base, exponent);
  let value: f64 = 1;
  let factor = exponent < 0 ? 1 / base : base;
  for (let bits = i32(abs(exponent)); bits > 0; bits >>= 1) {
    if (bits & 1) value *= factor;
    factor *= factor;
  }
  return value;
}

export function isOdd(exponent: f64): bool {
  return exponent === floor(exponent) && exponent !== 2 * floor(exponent / 2);
}
