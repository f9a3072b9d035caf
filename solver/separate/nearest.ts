import type { IndexSet } from "../model/problem.ts";
import type { Peak } from "./peak.ts";

/** The extent of an index set on one axis, never 0. */
export function spanOf({ ranges }: IndexSet, axis: number): number {
  const union = ranges[axis];
  return union[union.length - 1][1] - union[0][0] || 1;
}

/** The position of the peak nearest to `point` (−1 where there is none), and its distance as a fraction of the set. */
export function nearestPeak(
  indexSet: IndexSet,
  peaks: readonly Peak[],
  point: Float64Array,
): { position: number; distance: number } {
  let position = -1;
  let distance = Infinity;
  for (let k = 0; k < peaks.length; k++) {
    const other = peaks[k].point;
    let apart = 0;
    for (let axis = 0; axis < point.length && apart < distance; axis++)
      apart = Math.max(apart, Math.abs(other[axis] - point[axis]) / spanOf(indexSet, axis));
    if (apart >= distance) continue;
    distance = apart;
    position = k;
  }
  return { position, distance };
}
