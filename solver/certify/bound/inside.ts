import { valuesAt } from "../../expression/values.ts";
import type { IndexSet } from "../../model/problem.ts";
import { clamp } from "../../numeric/dense.ts";
import { inRanges, outline, pointBox, type Ranges } from "../../numeric/intervals/boxes.ts";
import type { Expressions } from "../expressions/expressions.ts";
import { slopes } from "../expressions/slopes.ts";
import { single } from "../expressions/combination.ts";
import { magnitude, middle } from "../../numeric/intervals/interval.ts";

/** How far a point is drawn into its set at most, as a share of the size of the set. */
const FARTHEST_DRAW = 1e-8;

/** The point, held within the outline of the ranges. Null where it lies in a gap between them. */
export function nearestInRanges(ranges: Ranges, given: ArrayLike<number>): number[] | null {
  const point: number[] = [];
  for (let axis = 0; axis < ranges.length; axis++) {
    const parts = ranges[axis];
    const y = clamp(given[axis], parts[0][0], parts[parts.length - 1][1]);
    let part = parts.length - 1;
    while (part >= 0 && !(parts[part][0] <= y)) part--;
    if (part < 0 || y > parts[part][1]) return null;
    point.push(y);
  }
  return point;
}

/** The point, or one next to it, that is proved to lie in the index set. Rounding leaves a peak on either side of an edge. */
export function drawInside(
  expressions: Expressions,
  { ranges, where }: IndexSet,
  given: ArrayLike<number>,
): number[] | null {
  const start = Array.from(given).slice(0, ranges.length);
  const isInside = (point: number[]): boolean =>
    inRanges(ranges, point) && where.every((h) => expressions.enclose(h, pointBox(point)).high <= 0);
  if (isInside(start)) return start;
  const whole = outline(ranges);
  const size = Math.max(...whole.map(magnitude));
  const inward = start.map(() => 0);
  valuesAt(expressions.graph, where, [], start).forEach((value, k) => {
    const rates = slopes(expressions, single(where[k]), pointBox(start)).map(middle);
    const steepness = Math.hypot(...rates);
    if (steepness > 0 && value > -FARTHEST_DRAW * size * steepness)
      rates.forEach((rate, axis) => (inward[axis] -= rate / steepness));
  });
  for (let step = Number.EPSILON; step < FARTHEST_DRAW; step *= 8) {
    const moved = start.map((y, axis) => clamp(y + step * size * inward[axis], whole[axis].low, whole[axis].high));
    if (isInside(moved)) return moved;
  }
  return null;
}
