/**
 * Ball arithmetic of many digits. A midpoint is a BigInt times a power of two, and a radius is a double that is
 * rounded upward, so the exact result of an operation on any members of its balls lies in the ball returned.
 */

export interface Ball {
  /** The midpoint is mantissa × 2^exponent. */
  readonly mantissa: bigint;
  readonly exponent: number;
  /** The double nearest to the midpoint. */
  readonly value: number;
  /** Infinity where the number may be undefined, or beyond the range of doubles. */
  readonly radius: number;
}

/** A mantissa must convert to a finite double. */
export const MOST_BITS = 1000;
/** Covers the few roundings in the formula of a radius, and that of `value`. */
export const UP = 1 + 2 ** -48;
/** Covers the rounding in a sum of a few hundred positive doubles. */
export const UP_A_SUM = 1 + 2 ** -40;
/** Covers underflow in the formula of a radius. Midpoints below it count as 0. */
export const TINY = 2 ** -1000;

export const ZERO: Ball = { mantissa: 0n, exponent: 0, value: 0, radius: 0 };
export const ONE: Ball = { mantissa: 1n, exponent: 0, value: 1, radius: 0 };
export const UNKNOWN: Ball = { mantissa: 0n, exponent: 0, value: 0, radius: Infinity };

const float = new Float64Array(1);
const words = new Uint32Array(float.buffer);
const POWERS = new Float64Array(2098);
for (let k = 0, power = Number.MIN_VALUE; k < POWERS.length; k++, power *= 2) POWERS[k] = power;
const SHIFTS = Array.from({ length: 2 * MOST_BITS }, (_, k) => BigInt(k));

/** 2^k, or the least double where that is smaller. */
export const twoTo = (k: number): number => (k > 1023 ? Infinity : POWERS[Math.max(0, k + 1074)]);

/** The k with 2^(k − 1) ≤ |value| < 2^k, for a normal double. */
export function topBit(value: number): number {
  float[0] = value;
  return ((words[1] >>> 20) & 0x7ff) - 1022;
}

/** The whole part of m × 2^by, rounded down. */
export const shifted = (m: bigint, by: number): bigint =>
  by === 0 ? m : by > 0 ? m << (SHIFTS[by] ?? BigInt(by)) : m >> (SHIFTS[-by] ?? BigInt(-by));

export function ball(mantissa: bigint, exponent: number, radius: number): Ball {
  const whole = Number(mantissa);
  const value = exponent < -1000 ? whole * TINY * twoTo(exponent + 1000) : whole * twoTo(exponent);
  const size = Math.abs(value);
  if (size >= TINY && size < Infinity && radius < Infinity) return { mantissa, exponent, value, radius };
  if (whole === 0 && radius === 0) return ZERO;
  if (!(radius < Infinity) || (whole !== 0 && !(size < Infinity))) return UNKNOWN;
  return { mantissa: 0n, exponent: 0, value: 0, radius: whole === 0 ? radius : (radius + 2 * TINY) * UP };
}

/** A double, exactly. */
export function exactly(value: number): Ball {
  if (!Number.isFinite(value)) return UNKNOWN;
  if (Number.isSafeInteger(value)) return ball(BigInt(value), 0, 0);
  if (Math.abs(value) < TINY) return ball(0n, 0, TINY);
  const exponent = topBit(value) - 53;
  return ball(BigInt(value / twoTo(exponent)), exponent, 0);
}

export const isKnown = (a: Ball): boolean => a.radius < Infinity;
export const isPositive = (a: Ball): boolean => a.value > a.radius * UP;
export const isNegative = (a: Ball): boolean => -a.value > a.radius * UP;
/** No member of the ball is larger in size. */
export const magnitude = (a: Ball): number => (Math.abs(a.value) + a.radius) * UP;
/** No member of the ball is smaller in size. */
export const mignitude = (a: Ball): number => Math.max(0, (Math.abs(a.value) / UP - a.radius) / UP);
export const upperEnd = (a: Ball): number => a.value + (a.radius + Math.abs(a.value) * 2 ** -51) * UP;
export const lowerEnd = (a: Ball): number => a.value - (a.radius + Math.abs(a.value) * 2 ** -51) * UP;

export const midpoint = (a: Ball): Ball => (a.radius === 0 ? a : withRadius(a, 0));
export const negate = (a: Ball): Ball =>
  a.value === 0 ? a : { mantissa: -a.mantissa, exponent: a.exponent, value: -a.value, radius: a.radius };
export const absolute = (a: Ball): Ball => (a.value < 0 ? negate(a) : a);
export const widen = (a: Ball, by: number): Ball => (by === 0 ? a : withRadius(a, (a.radius + by) * UP + TINY));
/** a × 2^k. */
export const scale = (a: Ball, k: number): Ball =>
  ball(a.mantissa, a.exponent + k, a.radius === 0 ? 0 : a.radius * twoTo(k) + TINY);
/** The whole part of the midpoint times 2^bits, rounded down. */
export const toFixed = (a: Ball, bits: number): bigint => shifted(a.mantissa, a.exponent + bits);

function withRadius({ mantissa, exponent, value }: Ball, radius: number): Ball {
  if (!(radius < Infinity)) return UNKNOWN;
  return value === 0 && radius === 0 ? ZERO : { mantissa, exponent, value, radius };
}

/** The four operations at one precision. A result that is exact has the radius 0, and an exact 0 is `ZERO` itself. */
export class Arithmetic {
  readonly bits: number;

  constructor(bits: number) {
    this.bits = Math.min(MOST_BITS, Math.ceil(bits));
  }

  add(a: Ball, b: Ball): Ball {
    if (a.value === 0) return widen(b, a.radius);
    if (b.value === 0) return widen(a, b.radius);
    const finest = Math.min(a.exponent, b.exponent);
    const exponent = Math.max(finest, topBit(Math.max(Math.abs(a.value), Math.abs(b.value))) - this.bits);
    const left = shifted(a.mantissa, a.exponent - exponent);
    const right = shifted(b.mantissa, b.exponent - exponent);
    const carried = a.radius + b.radius;
    const isExact = exponent === finest || (carried === 0 && isWhole(a, left, exponent) && isWhole(b, right, exponent));
    return ball(left + right, exponent, (isExact ? carried : carried + twoTo(exponent + 1)) * UP);
  }

  subtract(a: Ball, b: Ball): Ball {
    return this.add(a, negate(b));
  }

  multiply(a: Ball, b: Ball): Ball {
    if (a === ZERO || b === ZERO) return isKnown(a) && isKnown(b) ? ZERO : UNKNOWN;
    if (a === ONE || b === ONE) return a === ONE ? b : a;
    const carried =
      a.radius === 0 && b.radius === 0
        ? 0
        : (Math.abs(a.value) * b.radius + Math.abs(b.value) * a.radius + a.radius * b.radius) * UP + TINY;
    const top = topBit(a.value) + topBit(b.value);
    return this.#cut(a.mantissa * b.mantissa, a.exponent + b.exponent, top, carried);
  }

  divide(a: Ball, b: Ball): Ball {
    const least = mignitude(b);
    if (least === 0 || !isKnown(a)) return UNKNOWN;
    if (a === ZERO || b === ONE) return a;
    const exponent = topBit(a.value) - topBit(b.value) - this.bits;
    const lift = Math.max(0, a.exponent - b.exponent - exponent);
    const numerator = shifted(a.mantissa, lift);
    const quotient = numerator / b.mantissa;
    const last = a.exponent - b.exponent - lift;
    const isExact = a.radius === 0 && b.radius === 0 && quotient * b.mantissa === numerator;
    const carried = (a.radius + (Math.abs(a.value / b.value) + TINY) * b.radius + (b.radius > 0 ? TINY : 0)) / least;
    return ball(quotient, last, isExact ? 0 : (carried + (a.value === 0 ? 0 : twoTo(last))) * UP + TINY);
  }

  times(a: Ball, factor: number): Ball {
    return factor === 1 ? a : this.multiply(a, exactly(factor));
  }

  over(a: Ball, divisor: number): Ball {
    return divisor === 1 ? a : this.divide(a, exactly(divisor));
  }

  dot(left: readonly Ball[], right: readonly Ball[]): Ball {
    let sum = ZERO;
    for (let j = 0; j < left.length; j++) sum = this.add(sum, this.multiply(left[j], right[j]));
    return sum;
  }

  /** The sum of a[j] b[k − j] for j from `first` to `last`. Products with an exact 0 are left out. */
  convolve(a: readonly Ball[], b: readonly Ball[], k: number, first: number, last = k): Ball {
    let largest = 0;
    let carried = 0;
    let count = 0;
    for (let j = first; j <= last; j++) {
      const left = a[j];
      const right = b[k - j];
      if (left === ZERO || right === ZERO) continue;
      largest = Math.max(largest, Math.abs(left.value * right.value));
      carried += Math.abs(left.value) * right.radius + (Math.abs(right.value) + right.radius) * left.radius;
      count++;
    }
    if (carried === 0) {
      // Step by step, what is exact stays so.
      let sum = ZERO;
      for (let j = first; j <= last; j++)
        if (a[j] !== ZERO && b[k - j] !== ZERO) sum = this.add(sum, this.multiply(a[j], b[k - j]));
      return sum;
    }
    const exponent = topBit(largest) - this.bits;
    let sum = 0n;
    for (let j = first; j <= last; j++) {
      const left = a[j];
      const right = b[k - j];
      if (left.value !== 0 && right.value !== 0)
        sum += shifted(left.mantissa * right.mantissa, left.exponent + right.exponent - exponent);
    }
    return ball(sum, exponent, (carried + count * (twoTo(exponent) + TINY)) * UP_A_SUM);
  }

  /** The midpoint of a less that of b, as a double of the right sign. */
  difference(a: Ball, b: Ball): number {
    return this.subtract(a, b).value;
  }

  /** A ball that holds both. */
  hull(a: Ball, b: Ball): Ball {
    const middle = midpoint(scale(this.add(a, b), -1));
    return widen(middle, Math.max(magnitude(this.subtract(a, middle)), magnitude(this.subtract(b, middle))));
  }

  /** mantissa × 2^exponent ± radius, for a mantissa of any length. */
  round(mantissa: bigint, exponent: number, radius = 0): Ball {
    return this.#cut(mantissa, exponent, exponent + 4 * mantissa.toString(16).length, radius);
  }

  #cut(mantissa: bigint, exponent: number, top: number, radius: number): Ball {
    const excess = top - this.bits - exponent;
    if (excess <= 0) return ball(mantissa, exponent, radius);
    const kept = shifted(mantissa, -excess);
    const isExact = radius === 0 && shifted(kept, excess) === mantissa;
    return ball(kept, exponent + excess, isExact ? 0 : (radius + twoTo(exponent + excess)) * UP);
  }
}

/** Whether `part` × 2^exponent is all of the midpoint of a. */
const isWhole = (a: Ball, part: bigint, exponent: number): boolean =>
  a.exponent >= exponent || shifted(part, exponent - a.exponent) === a.mantissa;
