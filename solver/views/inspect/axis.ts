import type { IndexSet, Problem } from "../../model/problem.ts";
import type { Range } from "../../numeric/intervals/boxes.ts";
import type { Axis } from "./types.ts";

/** A positive range whose ends differ by this factor is drawn on a logarithmic axis. */
const DECADES = 1000;

/** The axis that spans sorted ranges. A single point gets some room on both sides. */
export function axisOver(name: string, ranges: readonly Range[]): Axis {
  const [low, high] = [ranges[0][0], ranges[ranges.length - 1][1]];
  const room = low < high ? 0 : Math.abs(low) / 10 || 1;
  const spansDecades = low > 0 && high / low >= DECADES && high / low < Infinity;
  return { name, range: [low - room, high + room], scale: spansDecades ? "log" : "linear" };
}

export function axesOf({ names, ranges }: IndexSet): Axis[] {
  return names.map((name, axis) => axisOver(name, ranges[axis]));
}

/** Each index name of a problem, over all the ranges that it takes. */
export function indicesOf({ constraints }: Problem): Axis[] {
  const hulls = new Map<string, Range>();
  for (const { name, range } of constraints.flatMap(({ indexSet }) => axesOf(indexSet))) {
    const [low, high] = hulls.get(name) ?? range;
    hulls.set(name, [Math.min(low, range[0]), Math.max(high, range[1])]);
  }
  return [...hulls].map(([name, range]) => axisOver(name, [range]));
}

/** The part of an axis that is in sight. Where none is, the whole. */
export function narrowed(axis: Axis, view: Range | undefined): Axis {
  if (!view) return axis;
  const range: Range = [Math.max(axis.range[0], view[0]), Math.min(axis.range[1], view[1])];
  return range[0] < range[1] ? { ...axis, range } : axis;
}

/** The position that lies a `share` of the way along an axis, as it is drawn. */
export function positionAt({ range: [low, high], scale }: Axis, share: number): number {
  return scale === "log" ? low * (high / low) ** share : low + share * (high - low);
}

export function shareAt({ range: [low, high], scale }: Axis, position: number): number {
  return scale === "log" ? Math.log(position / low) / Math.log(high / low) : (position - low) / (high - low);
}
