/** Samples expressions along one index, for each of a few values of any others. */
import type { NodeId } from "../../../expression/graph.ts";
import type { IndexSet } from "../../../model/problem.ts";
import { formatNumber } from "../../../numeric/format.ts";
import type { Series } from "../../charts/types.ts";
import { curvesOf } from "../curve.ts";
import { BUDGET, fieldOf } from "../field.ts";
import type { Axis, Curve, Pair } from "../types.ts";
import type { Design } from "./design.ts";

/** A line through an index set. */
export interface Slice {
  readonly along: number;
  readonly through: readonly number[];
  /** The values of the other indices, such as `L = 0.2`. */
  readonly notes: readonly string[];
}

/** A problem has a handful of figures, each with a handful of curves. */
const CURVE_BUDGET = BUDGET / 8;
const SLICES_OF_ONE_INDEX = 3;
const MOST_CORNER_AXES = 3;
const CIRCLE_POINTS = 120;

/** With one other index, its ends and its middle. With a few, their corners; with many, the middle. */
export function slicesOf({ names, ranges }: IndexSet, along: number): Slice[] {
  const others = [...names.keys()].filter((axis) => axis !== along);
  const count = others.length === 1 ? SLICES_OF_ONE_INDEX : others.length <= MOST_CORNER_AXES ? 2 : 1;
  const valuesOf = (axis: number): number[] => {
    const [low, high] = [ranges[axis][0][0], ranges[axis][ranges[axis].length - 1][1]];
    const shares = count === 1 ? [0.5] : Array.from({ length: count }, (_, k) => k / (count - 1));
    return [...new Set(shares.map((share) => (1 - share) * low + share * high))];
  };
  const points = others.reduce(
    (earlier, axis) => earlier.flatMap((point) => valuesOf(axis).map((value) => point.with(axis, value))),
    [names.map(() => 0)],
  );
  return points.map((through) => ({
    along,
    through,
    notes: count === 1 ? [] : others.map((axis) => `${names[axis]} = ${formatNumber(through[axis], 4)}`),
  }));
}

/** The set with all of `axis` in place of its own ranges along the slice, and with no conditions. */
export function throughout({ names, ranges }: IndexSet, along: number, axis: Axis): IndexSet {
  return { names, ranges: ranges.with(along, [axis.range]), where: [] };
}

/** The curves share their positions, among which are the active points and `seeds`. */
export function trace(
  design: Design,
  nodes: readonly NodeId[],
  indexSet: IndexSet,
  { along, through }: Slice,
  axis: Axis,
  seeds: readonly number[] = [],
): Curve[] {
  const { problem, x, landmarks } = design;
  const active = landmarks.flatMap(({ constraint, index }) =>
    index.filter((_, k) => problem.constraints.at(constraint)?.indexSet.names[k] === indexSet.names[along]),
  );
  const fields = nodes.map((node) => fieldOf(problem, node, indexSet));
  return curvesOf(fields, x, { along, axis, through, seeds: [...seeds, ...active] }, CURVE_BUDGET);
}

/** A curve in the plane, whose read-out tells the index. */
export function planeCurve(across: Curve, { axis, positions, values }: Curve): Pick<Series, "x" | "y" | "notes"> {
  const notes = positions.map((position) => `${axis.name} = ${formatNumber(position, 6)}`);
  return { x: across.values.map((value) => value ?? 0), y: values, notes };
}

export function circle([x, y]: Pair, radius: number): Pick<Series, "x" | "y"> {
  const angles = Array.from({ length: CIRCLE_POINTS + 1 }, (_, k) => (2 * Math.PI * k) / CIRCLE_POINTS);
  return {
    x: angles.map((angle) => x + radius * Math.cos(angle)),
    y: angles.map((angle) => y + radius * Math.sin(angle)),
  };
}

export const withNotes = (label: string, notes: readonly string[]): string => [label, ...notes].join(", ");
