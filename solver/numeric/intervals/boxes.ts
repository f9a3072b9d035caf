import { between, middle, reach, type Interval } from "./interval.ts";

/** One interval for each axis of an index set. */
export type Box = readonly Interval[];

export type Range = readonly [low: number, high: number];

/** For each axis, sorted and disjoint ranges. */
export type Ranges = readonly (readonly Range[])[];

export function outline(ranges: Ranges): Box {
  return ranges.map((parts) => between(parts[0][0], parts[parts.length - 1][1]));
}

export function pointBox(point: ArrayLike<number>): Box {
  return Array.from(point, (value) => between(value, value));
}

/** The point that stands at `scaled` in [−1, 1] on each of `axes`. On the others the box is a single point. */
export function locate(box: Box, axes: readonly number[], scaled: readonly number[]): number[] {
  return box.map((side, axis) => {
    const t = scaled[axes.indexOf(axis)] ?? 0;
    const value = Math.abs(t) === 1 ? t * Infinity : middle(side) + t * reach(side, middle(side));
    return Math.min(side.high, Math.max(side.low, value));
  });
}

/** The ranges of a face of their outline. */
export function restrict(ranges: Ranges, face: Box): Ranges {
  return face.map(({ low, high }, axis) => (low === high ? [[low, high]] : ranges[axis]));
}

export function inRanges(ranges: Ranges, point: ArrayLike<number>): boolean {
  return ranges.every((parts, axis) => parts.some(([low, high]) => low <= point[axis] && point[axis] <= high));
}

/** The two parts of a box on either side of a gap between ranges, if it spans one. */
export function splitAtGap(ranges: Ranges, box: Box): Box[] | undefined {
  for (let axis = 0; axis < box.length; axis++) {
    if (ranges[axis].length === 1) continue;
    const { low, high } = box[axis];
    const parts = ranges[axis].filter(([from, to]) => from <= high && to >= low);
    const k = parts.length >> 1;
    if (k > 0) return [box.with(axis, between(low, parts[k - 1][1])), box.with(axis, between(parts[k][0], high))];
  }
  return undefined;
}

/** The two halves, unless no double lies between the ends. With `atZero` the cut is at 0 if that is inside. */
export function bisect(box: Box, axis: number, atZero: boolean): Box[] | undefined {
  const { low, high } = box[axis];
  const cut = atZero && low < 0 && high > 0 ? 0 : middle(box[axis]);
  return low < cut && cut < high ? [box.with(axis, between(low, cut)), box.with(axis, between(cut, high))] : undefined;
}

/** Halves the side that has the largest share of the same side of `whole`, among those that can be halved. */
export function bisectWidest(box: Box, whole: Box): Box[] | undefined {
  const width = ({ low, high }: Interval): number => high / 2 - low / 2;
  const shares = box.map((side, axis) => width(side) / width(whole[axis]) || 0);
  const axes = box.map((_, axis) => axis).sort((a, b) => shares[b] - shares[a]);
  return axes.map((axis) => bisect(box, axis, false)).find((halves) => halves !== undefined);
}
