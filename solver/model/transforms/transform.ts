import type { Problem } from "../problem.ts";

/**
 * A problem made from another, with the maps between them. It is the same problem over the reals, or a relaxation.
 * Variable j and constraint k of the original stay variable j and constraint k; any new ones come after them.
 */
export interface Transformed {
  readonly problem: Problem;
  /** A point of the original problem, with values for the new variables. */
  readonly forward: (x: Float64Array) => Float64Array;
  readonly back: (x: Float64Array) => Float64Array;
  /** The nearest that the new problem has to an index point of an original constraint. x is a point of either. */
  readonly indexForward: IndexMap;
  /** The original index point for one of the new problem. A new constraint's stays as it is. x is a point of either. */
  readonly indexBack: IndexMap;
}

export type IndexMap = (constraint: number, point: Float64Array, x: Float64Array) => Float64Array;

export type Transform = (problem: Problem) => Transformed;

/** A transform's result starts from this, and replaces what it changes. */
export function unchanged(problem: Problem): Transformed {
  const size = problem.names.length;
  return {
    problem,
    forward: (x) => x,
    back: (x) => (x.length === size ? x : x.slice(0, size)),
    indexForward: (_constraint, point) => point,
    indexBack: (_constraint, point) => point,
  };
}

/** The transforms, one after another. */
export function chain(problem: Problem, transforms: readonly Transform[]): Transformed {
  return transforms.reduce((first: Transformed, transform): Transformed => {
    const second = transform(first.problem);
    if (second.problem === first.problem) return first;
    return {
      problem: second.problem,
      forward: (x) => second.forward(first.forward(x)),
      back: (x) => first.back(second.back(x)),
      indexForward: (constraint, point, x) =>
        second.indexForward(constraint, first.indexForward(constraint, point, x), x),
      indexBack: (constraint, point, x) => first.indexBack(constraint, second.indexBack(constraint, point, x), x),
    };
  }, unchanged(problem));
}
