import { compile } from "../compile/compile.ts";
import type { Piece } from "../compile/model.ts";
import type { PeakSearch } from "../index-set/peak.ts";
import { createPeakSearch } from "../index-set/search.ts";
import type { IndexSet, Problem } from "../problem.ts";
import { axisOver, positionAt } from "./axis.ts";
import { affordable, fieldOf, finiteOrNull, type Field } from "./field.ts";
import type { Landmark, Reading } from "./types.ts";

/** About how many points a peak search takes for each index, and the operations that setting it up is worth. */
const SEARCH_POINTS = 3000;
const SEARCH_SET_UP = 3e5;
const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71];

/** Points spread over the ranges of a set, `where` aside: two opposite corners, then a Kronecker sequence. */
function spreadPoints({ names, ranges }: IndexSet, count: number): number[][] {
  const parts = ranges.map((union, axis) => union.map((range) => ({ ...axisOver(names[axis], [range]), range })));
  return Array.from({ length: count }, (_, k) =>
    parts.map((union, axis) => {
      if (k < 2) return k === 0 ? union[0].range[0] : union[union.length - 1].range[1];
      const place = ((k * Math.sqrt(PRIMES[axis])) % 1) * union.length;
      return positionAt(union[Math.floor(place)], place % 1);
    }),
  );
}

/** One constraint, with the means to find where it is highest. */
export class Study {
  readonly field: Field;
  /** The index points that the request says not to miss. */
  readonly landmarks: readonly (readonly number[])[];
  readonly #pieces: () => readonly Piece[];
  #searches: PeakSearch[] | undefined;

  constructor(field: Field, landmarks: readonly (readonly number[])[], pieces: () => readonly Piece[]) {
    this.field = field;
    this.landmarks = landmarks.filter((index) => index.length === field.indexSet.names.length);
    this.#pieces = pieces;
  }

  get searchCost(): number {
    return SEARCH_SET_UP + SEARCH_POINTS * this.field.indexSet.names.length ** 2 * this.field.cost;
  }

  read(x: Float64Array, indices: readonly (readonly number[])[]): Reading[] {
    if (this.field.indexSet.names.length === 0) {
      const value = finiteOrNull(this.field.values(x, new Float64Array(0))[0]);
      return indices.map((index) => ({ index, value }));
    }
    const values = this.field.values(x, Float64Array.from(indices.flat()));
    return indices.map((index, k) => ({ index, value: finiteOrNull(values[k]) }));
  }

  /** Up to `count` points of the index set, spread over it. */
  spread(count: number): number[][] {
    const points = spreadPoints(this.field.indexSet, count);
    const admitted = this.field.admits(Float64Array.from(points.flat()));
    return points.filter((_, k) => admitted[k]);
  }

  search(x: Float64Array): number[][] {
    this.#searches ??= this.#pieces().map((piece) => {
      const search = createPeakSearch(piece);
      for (const index of this.landmarks) search.remember(Float64Array.from(index));
      return search;
    });
    return this.#searches.flatMap((search) => search.find(x).map(({ point }) => Array.from(point)));
  }

  /** The landmarks and the peaks, highest first, after any where g is undefined. Never empty. */
  peaks(x: Float64Array, budget: number): Reading[] {
    if (this.field.indexSet.names.length === 0) return this.read(x, [[]]);
    const sampled = this.searchCost > budget ? this.spread(affordable(budget, this.field.cost + 200, 8, 500)) : [];
    const found = sampled.length > 0 ? highestFirst(this.read(x, sampled)).slice(0, 1) : this.read(x, this.search(x));
    const peaks = highestFirst([...this.read(x, this.landmarks), ...found]);
    return peaks.length > 0 ? peaks : [{ index: this.field.indexSet.ranges.map(([[low]]) => low), value: null }];
  }
}

function highestFirst(readings: readonly Reading[]): Reading[] {
  return readings.toSorted((a, b) => (b.value ?? Number.MAX_VALUE) - (a.value ?? Number.MAX_VALUE));
}

/** Studies the constraints at the given positions. No other is compiled. */
export function studiesOf(
  problem: Problem,
  positions: readonly number[],
  landmarks: readonly Landmark[] = [],
): Study[] {
  const byConstraint = Map.groupBy(landmarks, ({ constraint }) => constraint);
  return positions.map((position) => {
    const constraint = problem.constraints[position];
    const own = (byConstraint.get(position) ?? []).map(({ index }) => index);
    const pieces = (): readonly Piece[] =>
      compile({ ...problem, objective: problem.graph.constant(0), constraints: [constraint] }).pieces;
    return new Study(fieldOf(problem, constraint.node, constraint.indexSet), own, pieces);
  });
}
