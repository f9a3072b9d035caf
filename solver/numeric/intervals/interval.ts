import { addUp, divideUp, multiplyUp } from "./rounding.ts";

/** The real numbers from `low` to `high`. An infinite end means that there is no bound on that side. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

export function between(low: number, high: number): Interval {
  return { low, high };
}

/** The value of what may be undefined. Every operation hands it on, and no comparison with it holds. */
export const UNDEFINED = between(NaN, NaN);
export const EVERYTHING = between(-Infinity, Infinity);
export const NON_NEGATIVE = between(0, Infinity);
export const UNIT = between(-1, 1);
export const ZERO = between(0, 0);
export const ONE = between(1, 1);
export const MINUS_ONE = between(-1, -1);
export const TWO = between(2, 2);

export function exactly(value: number): Interval {
  return Number.isFinite(value) ? between(value, value) : UNDEFINED;
}

export function isDefined(a: Interval): boolean {
  return a.low <= a.high;
}

export function middle(a: Interval): number {
  return a.low === a.high ? a.low : a.low / 2 + a.high / 2;
}

/** How far the interval reaches from `centre`, rounded up. */
export function reach(a: Interval, centre: number): number {
  return Math.max(addUp(a.high, -centre), addUp(centre, -a.low));
}

export function magnitude(a: Interval): number {
  return Math.max(-a.low, a.high);
}

/** The least absolute value. */
export function clearance(a: Interval): number {
  return Math.max(a.low, -a.high, 0);
}

export function hull(a: Interval, b: Interval): Interval {
  return between(Math.min(a.low, b.low), Math.max(a.high, b.high));
}

/** What becomes of `a` when each of its numbers is moved to the nearest one within `limits`. */
export function clamp(a: Interval, limits: Interval): Interval {
  const { low, high } = limits;
  return between(Math.min(Math.max(a.low, low), high), Math.max(Math.min(a.high, high), low));
}

export function negate(a: Interval): Interval {
  return between(-a.high, -a.low);
}

export function add(a: Interval, b: Interval): Interval {
  return between(-addUp(-a.low, -b.low), addUp(a.high, b.high));
}

export function subtract(a: Interval, b: Interval): Interval {
  return between(-addUp(-a.low, b.high), addUp(a.high, -b.low));
}

export function multiply(a: Interval, b: Interval): Interval {
  if (!(a.low <= a.high && b.low <= b.high)) return UNDEFINED;
  if (a.low >= 0) {
    return between(-multiplyUp(b.low < 0 ? a.high : a.low, -b.low), multiplyUp(b.high < 0 ? a.low : a.high, b.high));
  }
  if (b.low >= 0) return multiply(b, a);
  if (a.high <= 0) return multiply(negate(a), negate(b));
  return between(
    -Math.max(multiplyUp(-a.low, b.high), multiplyUp(-a.high, b.low)),
    Math.max(multiplyUp(a.low, b.low), multiplyUp(a.high, b.high)),
  );
}

export function divide(a: Interval, b: Interval): Interval {
  if (b.high < 0) return divide(negate(a), negate(b));
  if (!(b.low > 0 && isDefined(a))) return UNDEFINED;
  return between(-divideUp(-a.low, a.low < 0 ? b.low : b.high), divideUp(a.high, a.high < 0 ? b.high : b.low));
}

export function absolute(a: Interval): Interval {
  return between(clearance(a), magnitude(a));
}

export function maximum(a: Interval, b: Interval): Interval {
  return between(Math.max(a.low, b.low), Math.max(a.high, b.high));
}

export function square(a: Interval): Interval {
  if (!isDefined(a)) return UNDEFINED;
  const least = clearance(a);
  const most = magnitude(a);
  return between(-multiplyUp(-least, least), multiplyUp(most, most));
}

/** aⁿ for a whole number n ≥ 1. */
export function wholePower(a: Interval, n: number): Interval {
  if (n === 1 || !isDefined(a)) return a;
  if (n % 2 === 0) return square(wholePower(a, n / 2));
  if (a.low >= 0 || a.high <= 0) return multiply(a, wholePower(a, n - 1));
  return hull(wholePower(between(a.low, 0), n), wholePower(between(0, a.high), n));
}
