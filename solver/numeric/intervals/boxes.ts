import { between, middle, type Interval } from "./interval.ts";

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

/** The ranges of a face of their outline. */
export function restrict(ranges: Ranges, face: Box): Ranges {
  return face.map(({ low, high }, axis) => (low === high ? [[low, high]] : ranges[axis]));
}

export function inRanges(ranges: Ranges, point: ArrayLike<number>): boolean {
  for (let axis = 0; axis < ranges.length; axis++) {
    const parts = ranges[axis];
    let k = 0;
    while (k < parts.length && !(parts[k][0] <= point[axis] && point[axis] <= parts[k][1])) k++;
    if (k === parts.length) return false;
  }
  return true;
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

/** The two halves, unless no double lies between the ends. */
function bisect(box: Box, axis: number): Box[] | undefined {
  const { low, high } = box[axis];
  const cut = middle(box[axis]);
  return low < cut && cut < high ? [box.with(axis, between(low, cut)), box.with(axis, between(cut, high))] : undefined;
}

/** Halves the side that has the largest share of the same side of `whole`, among those that can be halved. */
export function bisectWidest(box: Box, whole: Box): Box[] | undefined {
  const width = ({ low, high }: Interval): number => high / 2 - low / 2;
  const shares = box.map((side, axis) => width(side) / width(whole[axis]) || 0);
  const axes = box.map((_, axis) => axis).sort((a, b) => shares[b] - shares[a]);
  return axes.map((axis) => bisect(box, axis)).find((halves) => halves !== undefined);
}
