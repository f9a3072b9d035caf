/** The elementary functions of balls. Each is exact where its value is plainly so, as at exp(0) and log(1). */
import {
  exactly,
  isKnown,
  isPositive,
  magnitude,
  midpoint,
  mignitude,
  negate,
  ONE,
  shifted,
  TINY,
  toFixed,
  topBit,
  twoTo,
  UNKNOWN,
  upperEnd,
  widen,
  ZERO,
  type Arithmetic,
  type Ball,
} from "./ball.ts";

/** Series are summed in fixed point with this many more bits than are wanted. */
export const GUARD_BITS = 40;
/** Of those, truncation can spoil this many: a few units for each of under 2^12 terms, doubled by each squaring. */
export const SPOILT_BITS = 28;
/** exp works on its argument over 2^HALVINGS, and squares the result as often. */
const HALVINGS = 8;
/** Beyond this, exp leaves the range of a ball. */
const LARGEST_EXPONENT = 690;

/** 2^bits times atan(1/n), or atanh(1/n) where `sign` is 1. */
function inverseTangent(n: bigint, sign: bigint, bits: number): bigint {
  let sum = 0n;
  for (let k = 1n, power = shifted(1n, bits) / n; power !== 0n; k += 2n, power = (sign * power) / (n * n))
    sum += power / k;
  return sum;
}

/** A constant in fixed point, to within two units. The longest so far is kept. */
function constant(compute: (bits: number) => bigint): (bits: number) => bigint {
  let [known, digits] = [0, 0n];
  return (bits) => {
    if (bits + GUARD_BITS > known) digits = compute((known = bits + 4 * GUARD_BITS));
    return shifted(digits, bits - known);
  };
}

export const fixedPi = constant((bits) => 16n * inverseTangent(5n, -1n, bits) - 4n * inverseTangent(239n, -1n, bits));
const fixedLog2 = constant((bits) => 2n * inverseTangent(3n, 1n, bits));

export const pi = (on: Arithmetic): Ball => on.round(fixedPi(on.bits), -on.bits, twoTo(1 - on.bits));

export function exp(on: Arithmetic, a: Ball): Ball {
  if (a === ZERO) return ONE;
  if (upperEnd(a) < -LARGEST_EXPONENT) return widen(ZERO, 64 * TINY);
  if (magnitude(a) > 2 * LARGEST_EXPONENT) return UNKNOWN;
  const bits = on.bits + GUARD_BITS;
  const doublings = Math.round(a.value / Math.LN2);
  const rest = toFixed(a, bits) - BigInt(doublings) * fixedLog2(bits);
  const [point, step] = [BigInt(bits), BigInt(bits + HALVINGS)];
  let sum = 1n << point;
  for (let k = 1n, term = sum; term !== 0n; k++) sum += term = ((term * rest) >> step) / k;
  for (let k = 0; k < HALVINGS; k++) sum = (sum * sum) >> point;
  const centre = on.round(sum, doublings - bits, twoTo(doublings - bits + SPOILT_BITS));
  // e^r − 1 is at most r + r² up to r = 1, and 4^r beyond.
  const growth = a.radius <= 1 ? a.radius * (1 + a.radius) : twoTo(Math.ceil(2 * a.radius));
  return widen(centre, magnitude(centre) * growth);
}

/** z − z^(1 + stride)/(1 + stride) + …, for the tiny z that is left once a double has been taken off a result. */
function correction(on: Arithmetic, z: Ball, stride: 1 | 2): Ball {
  if (!(magnitude(z) < 2 ** -20)) return UNKNOWN;
  const ratio = negate(stride === 1 ? z : on.multiply(z, z));
  const negligible = twoTo(8 - on.bits);
  let [sum, power] = [z, on.multiply(z, ratio)];
  for (let k = 1 + stride; magnitude(power) > negligible; k += stride, power = on.multiply(power, ratio))
    sum = on.add(sum, on.over(power, k));
  return widen(sum, 2 * magnitude(power));
}

export function log(on: Arithmetic, a: Ball): Ball {
  if (!isPositive(a)) return UNKNOWN;
  const guess = exactly(Math.log(a.value));
  const rest = on.subtract(on.multiply(midpoint(a), exp(on, negate(guess))), ONE);
  return widen(on.add(guess, correction(on, rest, 1)), a.radius / mignitude(a));
}

export function sinCos(on: Arithmetic, a: Ball): [sine: Ball, cosine: Ball] {
  if (a === ZERO) return [ZERO, ONE];
  if (!isKnown(a)) return [UNKNOWN, UNKNOWN];
  if (a.radius >= 2) return [widen(ZERO, 1), widen(ZERO, 1)];
  // A large argument loses its leading bits to the reduction, and a small one has none.
  const top = a.value === 0 ? 0 : topBit(a.value);
  const bits = on.bits + GUARD_BITS + Math.abs(top);
  const [whole, quarter, point] = [toFixed(a, bits), fixedPi(bits - 1), BigInt(bits)];
  const turns = (whole + (whole < 0n ? -quarter : quarter) / 2n) / quarter;
  const rest = whole - turns * quarter;
  // The terms of e^(i rest) go to the cosine, the sine, and their negatives in turn.
  const sums = [1n << point, 0n, 0n, 0n];
  for (let k = 1, term = sums[0]; term !== 0n; k++) sums[k & 3] += term = ((term * rest) >> point) / BigInt(k);
  const [sine, cosine] = [sums[1] - sums[3], sums[0] - sums[2]];
  const cycle = [sine, cosine, -sine, -cosine];
  const quadrant = Number(turns & 3n);
  const error = twoTo(Math.max(0, top) + SPOILT_BITS - bits);
  const at = (k: number): Ball => widen(on.round(cycle[k & 3], -bits, error), a.radius);
  return [at(quadrant), at(quadrant + 1)];
}

export function atan(on: Arithmetic, a: Ball): Ball {
  if (!isKnown(a)) return UNKNOWN;
  const [x, guess] = [midpoint(a), exactly(Math.atan(a.value))];
  const [sine, cosine] = sinCos(on, guess);
  const rest = on.divide(on.subtract(on.multiply(x, cosine), sine), on.add(cosine, on.multiply(x, sine)));
  const least = Math.min(mignitude(a), 2 ** 500);
  return widen(on.add(guess, correction(on, rest, 2)), a.radius / (1 + least * least));
}

/** The whole part of the square root. */
export function wholeRoot(n: bigint): bigint {
  const dropped = 2 * Math.max(0, 2 * n.toString(16).length - 50);
  let root = shifted(BigInt(Math.ceil(Math.sqrt(Number(shifted(n, -dropped)))) + 2), dropped / 2);
  for (let next = (root + n / root) >> 1n; next < root; next = (root + n / root) >> 1n) root = next;
  return root;
}

export function sqrt(on: Arithmetic, a: Ball): Ball {
  if (!isPositive(a)) return a === ZERO ? ZERO : UNKNOWN;
  const bits = on.bits - (topBit(a.value) >> 1);
  const square = toFixed(a, 2 * bits);
  const root = wholeRoot(square);
  const isExact = root * root === square && a.exponent + 2 * bits >= 0;
  const centre = on.round(root, -bits, isExact ? 0 : twoTo(1 - bits));
  return widen(centre, a.radius / mignitude(centre));
}

/** a^b for a > 0. */
export const power = (on: Arithmetic, a: Ball, b: Ball): Ball =>
  b.value === 0.5 && on.subtract(b, exactly(0.5)) === ZERO ? sqrt(on, a) : exp(on, on.multiply(b, log(on, a)));
