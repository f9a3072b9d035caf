/** Peaks lie on the edges of index sets. A cut must lie inside, and in a set that moves it is the better the deeper it lies. */
import type { ModelFunction, MovingSet } from "../../evaluate/model.ts";
import { clamp } from "../../numeric/dense.ts";
import type { Ranges } from "../../numeric/intervals/boxes.ts";

/** A deeper point keeps this share of the peak's violation. */
const KEPT_VIOLATION = 0.1;
const BISECTIONS = 12;

/** The sum of the unit normals, pointing uphill, of those functions that `counts` picks by their value and steepness. */
export function uphill(
  functions: readonly ModelFunction[],
  x: Float64Array,
  point: Float64Array,
  counts: (value: number, steepness: number) => boolean,
): Float64Array {
  const axes = point.length;
  const [direction, slopes] = [new Float64Array(axes), new Float64Array(1 + axes + axes * axes)];
  for (const each of functions) {
    each.slopes(x, point, 1, slopes);
    const steepness = Math.hypot(...slopes.subarray(1, 1 + axes));
    if (!(steepness > 0 && counts(slopes[0], steepness))) continue;
    for (let axis = 0; axis < axes; axis++) direction[axis] += slopes[1 + axis] / steepness;
  }
  return direction;
}

/** The point moved along a direction by a share of the longest range, within the ranges' outline. */
export function shifted(point: Float64Array, direction: Float64Array, share: number, ranges: Ranges): Float64Array {
  const ends = ranges.map((parts) => [parts[0][0], parts[parts.length - 1][1]]);
  const longest = ends.reduce((most, [low, high]) => Math.max(most, high - low), 0);
  return point.map((value, axis) => clamp(value + share * longest * direction[axis], ends[axis][0], ends[axis][1]));
}

/** A point further inside a moving set at which g is still violated. The set must move further to be rid of it. */
export function deeperPoint(
  { alternatives, host }: MovingSet,
  x: Float64Array,
  peak: Float64Array,
): Float64Array | null {
  const [g, ...walls] = alternatives;
  const depthAt = (point: Float64Array): number => Math.min(...walls.map((wall) => wall.value(x, point)));
  const [violation, depth] = [g.value(x, peak), depthAt(peak)];
  const direction = uphill(walls, x, peak, (value) => value <= 2 * Math.max(depth, violation));
  let best = { point: peak, depth };
  for (let [near, far, round] = [0, 1, 0]; round < BISECTIONS; round++) {
    const share = near === 0 ? far / 4 : (near + far) / 2;
    const point = shifted(peak, direction, share, host.ranges);
    const there = depthAt(point);
    if (there > best.depth && g.value(x, point) >= KEPT_VIOLATION * violation)
      [near, best] = [share, { point, depth: there }];
    else far = share;
  }
  return best.point === peak ? null : best.point;
}
