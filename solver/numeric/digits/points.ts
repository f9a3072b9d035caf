import { negate, shifted, toFixed, ZERO, type Arithmetic, type Ball } from "./ball.ts";

/** The number of fewest bits from `low` to `high`, which are exact: 0 if it can be, and else one such as 1 or 3/4. */
export function simplestBetween(on: Arithmetic, low: Ball, high: Ball): Ball {
  if (low.value <= 0 && high.value >= 0) return ZERO;
  if (high.value < 0) return negate(simplestBetween(on, negate(high), negate(low)));
  const exponent = Math.min(low.exponent, high.exponent);
  const [below, top] = [toFixed(low, -exponent) - 1n, toFixed(high, -exponent)];
  // Keep the top's bits down to the first in which it differs from what is just too low.
  const dropped = (below ^ top).toString(2).length - 1;
  return below >= top ? low : on.round(shifted(top, -dropped), exponent + dropped);
}

/** A number with the sign of a − b, for exact points. */
export const compare = (on: Arithmetic, a: Ball, b: Ball): number => a.value - b.value || on.difference(a, b);

/** Sorts exact points, and keeps one of each. */
export function ascending(on: Arithmetic, points: readonly Ball[]): Ball[] {
  const order = (a: Ball, b: Ball): number => compare(on, a, b);
  return points.toSorted(order).filter((point, k, all) => k === 0 || order(point, all[k - 1]) !== 0);
}
