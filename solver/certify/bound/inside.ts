/** A cut holds only at an index point that is proved to lie in its set. */
import type { IndexSet } from "../../model/problem.ts";
import { clamp } from "../../numeric/dense.ts";
import { inRanges, pointBox, type Ranges } from "../../numeric/intervals/boxes.ts";
import { single } from "../expressions/combination.ts";
import type { Expressions } from "../expressions/expressions.ts";
import { drawInward } from "../expressions/inward.ts";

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

/** The point, or one next to it, that meets the conditions of the set too. */
export function nearestInSet(
  expressions: Expressions,
  { ranges, where }: IndexSet,
  given: ArrayLike<number>,
): number[] | null {
  const start = nearestInRanges(ranges, given);
  const isInside = (point: readonly number[]): boolean =>
    inRanges(ranges, point) && where.every((h) => expressions.enclose(h, pointBox(point)).high <= 0);
  if (start === null || isInside(start)) return start;
  return drawInward(
    expressions,
    where.map((h) => single(h)),
    ranges,
    start,
    isInside,
  );
}
