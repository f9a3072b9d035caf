import { compile } from "../../evaluate/compile.ts";
import type { Piece } from "../../evaluate/model.ts";
import { groupBy } from "../../numeric/groups.ts";
import type { PeakSearch } from "../../separate/peak.ts";
import { samplePiece } from "../../separate/samples.ts";
import { createPeakSearch } from "../../separate/search.ts";
import type { Constraint, Problem } from "../../model/problem.ts";
import { affordable, fieldOf, type Field } from "./field.ts";
import { finiteOrNull } from "../../numeric/dense.ts";
import { withValues } from "./point.ts";
import type { Landmark, Reading } from "./types.ts";

/** About how many points a hard peak search takes, and the operations that setting it up is worth. */
const SEARCH_POINTS = 30_000;
const SEARCH_SET_UP = 3e5;

/** One constraint, with the means to find where it is highest. */
export class Study {
  readonly field: Field;
  /** The index points that the request says not to miss. */
  readonly landmarks: readonly (readonly number[])[];
  readonly #compile: () => readonly Piece[];
  #pieces: readonly Piece[] | undefined;
  #searches: PeakSearch[] | undefined;

  constructor(field: Field, landmarks: readonly (readonly number[])[], pieces: () => readonly Piece[]) {
    this.field = field;
    this.landmarks = landmarks.filter((index) => index.length === field.indexSet.names.length);
    this.#compile = pieces;
  }

  get searchCost(): number {
    return SEARCH_SET_UP + SEARCH_POINTS * this.field.cost;
  }

  read(x: Float64Array, indices: readonly (readonly number[])[]): Reading[] {
    if (this.field.indexSet.names.length === 0) {
      const value = finiteOrNull(this.field.values(x, new Float64Array(0))[0]);
      return indices.map((index) => ({ index, value }));
    }
    const values = this.field.values(x, Float64Array.from(indices.flat()));
    return indices.map((index, k) => ({ index, value: finiteOrNull(values[k]) }));
  }

  /** About `wanted` points of the index set, spread over it. */
  spread(wanted: number): number[][] {
    const [piece] = this.#compiled();
    const { dimension } = piece.g;
    const { points, count } = samplePiece(piece, Math.ceil(wanted));
    return Array.from({ length: count }, (_, k) => Array.from(points.subarray(k * dimension, (k + 1) * dimension)));
  }

  #compiled(): readonly Piece[] {
    return (this.#pieces ??= this.#compile());
  }

  #search(x: Float64Array): number[][] {
    this.#searches ??= this.#compiled().map((piece) => {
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
    const found = sampled.length > 0 ? highestFirst(this.read(x, sampled)).slice(0, 1) : this.read(x, this.#search(x));
    const peaks = highestFirst([...this.read(x, this.landmarks), ...found]);
    return peaks.length > 0 ? peaks : [{ index: this.field.indexSet.ranges.map(([[low]]) => low), value: null }];
  }
}

function highestFirst(readings: readonly Reading[]): Reading[] {
  return readings.toSorted((a, b) => (b.value ?? Number.MAX_VALUE) - (a.value ?? Number.MAX_VALUE));
}

function studyOf(problem: Problem, constraint: Constraint, landmarks: readonly Landmark[] = []): Study {
  const pieces = (): readonly Piece[] =>
    compile({ ...problem, objective: problem.graph.constant(0), constraints: [constraint] }).pieces;
  const marks = landmarks.map(({ index }) => index);
  return new Study(fieldOf(problem, constraint.node, constraint.indexSet), marks, pieces);
}

/** Studies the constraints at the given positions. No other is compiled. */
export function studiesOf(
  problem: Problem,
  positions: readonly number[],
  landmarks: readonly Landmark[] = [],
): Study[] {
  const marks = groupBy(landmarks, ({ constraint }) => constraint);
  return positions.map((position) => studyOf(problem, problem.constraints[position], marks.get(position)));
}

/** Each evaluation is handed the whole of x. Past this many variables, that costs more than most constraints do. */
const MOST_HANDED = 2000;

/** The same at one point, for `look` to see one at a time. The point that it is given may be empty, its values being built in. */
export function studyEach<Finding>(
  problem: Problem,
  x: Float64Array,
  positions: readonly number[],
  landmarks: readonly Landmark[] = [],
  look: (study: Study, x: Float64Array, position: number) => Finding,
): Finding[] {
  const marks = groupBy(landmarks, ({ constraint }) => constraint);
  const isBuiltIn = x.length > MOST_HANDED;
  const none = new Float64Array(0);
  const seen = isBuiltIn ? { ...problem, names: [], lower: none, upper: none, start: none, level: null } : problem;
  return positions.map((position) => {
    const stated = problem.constraints[position];
    const constraint = isBuiltIn ? { ...stated, node: withValues(problem.graph, stated.node, x) } : stated;
    return look(studyOf(seen, constraint, marks.get(position)), isBuiltIn ? none : x, position);
  });
}
