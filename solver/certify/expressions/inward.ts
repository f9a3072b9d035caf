import { clamp } from "../../numeric/dense.ts";
import { outline, pointBox, type Ranges } from "../../numeric/intervals/boxes.ts";
import { magnitude, middle } from "../../numeric/intervals/interval.ts";
import { combinationAt } from "./combination.ts";
import type { Expressions } from "./expressions.ts";
import type { Combination } from "./query.ts";
import { slopes } from "./slopes.ts";

/** How far a point is drawn into its set at most, as a share of the size of the set. */
const FARTHEST_DRAW = 1e-8;

/**
 * Rounding leaves a point on either side of an edge. This moves it away from the conditions that it is close to, a
 * little further each time, until `isInside` accepts it. Null where it never does.
 */
export function drawInward(
  expressions: Expressions,
  conditions: readonly Combination[],
  ranges: Ranges,
  point: readonly number[],
  isInside: (moved: readonly number[]) => boolean,
): number[] | null {
  const whole = outline(ranges);
  const size = Math.max(...whole.map(magnitude));
  const inward = point.map(() => 0);
  for (const h of conditions) {
    const rates = slopes(expressions, h, pointBox(point)).map(middle);
    const steepness = Math.hypot(...rates);
    const isNear = steepness > 0 && combinationAt(expressions, h, point) > -FARTHEST_DRAW * size * steepness;
    if (isNear) rates.forEach((rate, axis) => (inward[axis] -= rate / steepness));
  }
  for (let step = Number.EPSILON; step < FARTHEST_DRAW; step *= 8) {
    const moved = point.map((y, axis) => clamp(y + step * size * inward[axis], whole[axis].low, whole[axis].high));
    if (isInside(moved)) return moved;
  }
  return null;
}
