/** The intervals of `numeric/intervals`, with the same rounding. Here the two ends are one value, which needs no memory. */
import { addUp, divideUp, multiplyUp } from "../../numeric/intervals/rounding.ts";
import { Items } from "./arena.ts";

export type Interval = v128;

/** One interval for each axis of an index set. */
export type Box = Items<Interval>;

/** The value of what may be undefined. Every operation hands it on, and no comparison with it holds. */
export const UNDEFINED: Interval = f64x2(NaN, NaN);
export const EVERYTHING: Interval = f64x2(-Infinity, Infinity);
export const NON_NEGATIVE: Interval = f64x2(0, Infinity);
export const ZERO: Interval = f64x2(0, 0);
export const ONE: Interval = f64x2(1, 1);
export const MINUS_ONE: Interval = f64x2(-1, -1);
export const TWO: Interval = f64x2(2, 2);

export function between(low: f64, high: f64): Interval {
  return f64x2.replace_lane(f64x2.splat(low), 1, high);
}

export function low(a: Interval): f64 {
  return f64x2.extract_lane(a, 0);
}

export function high(a: Interval): f64 {
  return f64x2.extract_lane(a, 1);
}

export function exactly(value: f64): Interval {
  return isFinite(value) ? f64x2.splat(value) : UNDEFINED;
}

export function isDefined(a: Interval): bool {
  return low(a) <= high(a);
}

export function areEqual(a: Interval, b: Interval): bool {
  return i64x2.all_true(f64x2.eq(a, b));
}

export function middle(a: Interval): f64 {
  return low(a) === high(a) ? low(a) : low(a) / 2 + high(a) / 2;
}

/** How far the interval reaches from `centre`, rounded up. */
export function reach(a: Interval, centre: f64): f64 {
  return max(addUp(high(a), -centre), addUp(centre, -low(a)));
}

export function magnitude(a: Interval): f64 {
  return max(-low(a), high(a));
}

/** The least absolute value. */
export function clearance(a: Interval): f64 {
  return max(max(low(a), -high(a)), 0);
}

export function hull(a: Interval, b: Interval): Interval {
  return between(min(low(a), low(b)), max(high(a), high(b)));
}

/** What becomes of `a` when each of its numbers is moved to the nearest one within `limits`. */
export function clamp(a: Interval, limits: Interval): Interval {
  return between(min(max(low(a), low(limits)), high(limits)), max(min(high(a), high(limits)), low(limits)));
}

export function negate(a: Interval): Interval {
  return between(-high(a), -low(a));
}

export function maximum(a: Interval, b: Interval): Interval {
  return f64x2.max(a, b);
}

export function add(a: Interval, b: Interval): Interval {
  return between(-addUp(-low(a), -low(b)), addUp(high(a), high(b)));
}

export function multiply(a: Interval, b: Interval): Interval {
  if (!isDefined(a) || !isDefined(b)) return UNDEFINED;
  if (areEqual(a, ONE)) return b;
  if (areEqual(b, ONE)) return a;
  if (low(a) >= 0) {
    const least = -multiplyUp(low(b) < 0 ? high(a) : low(a), -low(b));
    return between(least, multiplyUp(high(b) < 0 ? low(a) : high(a), high(b)));
  }
  if (low(b) >= 0) return multiply(b, a);
  if (high(a) <= 0) return multiply(negate(a), negate(b));
  return between(
    -max(multiplyUp(-low(a), high(b)), multiplyUp(-high(a), low(b))),
    max(multiplyUp(low(a), low(b)), multiplyUp(high(a), high(b))),
  );
}

export function divide(a: Interval, b: Interval): Interval {
  if (high(b) < 0) return divide(negate(a), negate(b));
  if (!(low(b) > 0 && isDefined(a))) return UNDEFINED;
  return between(-divideUp(-low(a), low(a) < 0 ? low(b) : high(b)), divideUp(high(a), high(a) < 0 ? high(b) : low(b)));
}

export function square(a: Interval): Interval {
  if (!isDefined(a)) return UNDEFINED;
  const least = clearance(a);
  const most = magnitude(a);
  return between(-multiplyUp(-least, least), multiplyUp(most, most));
}

/** aⁿ for a whole number n ≥ 1. */
export function wholePower(a: Interval, n: i64): Interval {
  if (n === 1 || !isDefined(a)) return a;
  if ((n & 1) === 0) return square(wholePower(a, n >> 1));
  if (low(a) >= 0 || high(a) <= 0) return multiply(a, wholePower(a, n - 1));
  return hull(wholePower(between(low(a), 0), n), wholePower(between(0, high(a)), n));
}
