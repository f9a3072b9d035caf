/** Functions of the variables, in the plane of two of them. */
import { NO_INDEX } from "../../evaluate/model.ts";
import { positionAt } from "./axis.ts";
import { linesAt, type Grid } from "./contours.ts";
import { affordable } from "./field.ts";
import type { Study } from "./study.ts";
import type { Pair } from "./types.ts";

export type FunctionOfX = (x: Float64Array) => number;

/** A grid in the plane through x in which the two variables at `plane` move. */
export interface Plane extends Grid {
  readonly x: Float64Array;
  readonly plane: readonly number[];
}

/** The index points that stand for a set: some spread over it, and the peaks at a few points of the plane. */
const SPREAD_POINTS = 72;
const PEAK_POINTS = 96;
const PROBES_A_SIDE = 3;
const SKETCH_SIDE = 25;
const PROBES_ON_EDGE = 40;

function movedTo({ x, plane }: Plane, [across, up]: Pair, into = x.slice()): Float64Array {
  [into[plane[0]], into[plane[1]]] = [across, up];
  return into;
}

function nodeOf({ axes, side }: Grid, node: number): Pair {
  return [positionAt(axes[0], (node % side) / (side - 1)), positionAt(axes[1], Math.floor(node / side) / (side - 1))];
}

export function tabulate(grid: Plane, measure: FunctionOfX): Float64Array {
  const moved = grid.x.slice();
  return new Float64Array(grid.side ** 2).map((_, node) => measure(movedTo(grid, nodeOf(grid, node), moved)));
}

function largestOver({ field }: Study, indices: readonly (readonly number[])[]): FunctionOfX {
  const points = Float64Array.from(indices.flat());
  const values = new Float64Array(indices.length);
  return (x) => {
    let largest = -Infinity;
    for (const value of field.values(x, points, values)) largest = Math.max(largest, value);
    return largest;
  };
}

function evenly<Item>(items: readonly Item[], count: number): Item[] {
  const kept = Math.min(count, items.length);
  return Array.from({ length: kept }, (_, k) => items[Math.floor((k * items.length) / kept)]);
}

/**
 * A constraint's largest value as a function of x, on a fixed choice of index points. A first choice sketches where
 * the constraint is 0, and the peaks along that edge then make it sharp.
 */
export function envelopeOf(study: Study, grid: Plane, budget: number): FunctionOfX {
  const { field } = study;
  const dimension = field.indexSet.names.length;
  if (dimension === 0) return (x) => field.values(x, NO_INDEX)[0];
  const points = affordable(budget, grid.side ** 2 * field.cost, 4, Infinity);
  const searches = affordable(budget / 2, study.searchCost, 1, Infinity);
  function peaksAt(probes: readonly Float64Array[], count: number): (readonly number[])[] {
    const searched = evenly(probes, searches);
    const peaks = searched.flatMap((x) => study.peaks(x, budget).slice(0, Math.ceil(count / searched.length)));
    return [...new Map(peaks.map(({ index }) => [index.join(), index])).values()];
  }
  const corners = { ...grid, side: PROBES_A_SIDE };
  const probes = Array.from({ length: PROBES_A_SIDE ** 2 }, (_, node) => movedTo(grid, nodeOf(corners, node)));
  const first = [
    ...study.landmarks.slice(0, points),
    ...peaksAt([grid.x, ...probes], Math.min(points / 4, PEAK_POINTS / 2)),
    ...study.spread(Math.min(points / 2, SPREAD_POINTS * dimension)),
  ];
  const sketch = { ...grid, side: Math.min(grid.side, SKETCH_SIDE) };
  const edge = evenly(linesAt(sketch, tabulate(sketch, largestOver(study, first)), 0).flat(), PROBES_ON_EDGE);
  const onEdge = edge.map((place) => movedTo(grid, place));
  return largestOver(study, [...first, ...peaksAt(onEdge, Math.min(points / 4, PEAK_POINTS))]);
}
