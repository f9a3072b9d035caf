import type { Constraint, Problem } from "../problem.ts";
import { unchanged, type Transformed } from "./transform.ts";

type PointMap = (point: Float64Array, x: Float64Array) => Float64Array;

/** A constraint in other indices, and the maps between its index points and those that it had. */
export interface IndexChange {
  readonly constraint: Constraint;
  readonly forward: PointMap;
  readonly back: PointMap;
}

/** Offers each axis of each constraint in turn to `change`, which gives null to leave it. */
export function changeIndices(
  problem: Problem,
  change: (constraint: Constraint, axis: number) => IndexChange | null,
): Transformed {
  const changes = new Map<number, IndexChange[]>();
  const constraints = problem.constraints.map((original, k) =>
    original.indexSet.names.reduce((constraint, _, axis) => {
      const made = change(constraint, axis);
      if (made) changes.set(k, [...(changes.get(k) ?? []), made]);
      return made?.constraint ?? constraint;
    }, original),
  );
  if (changes.size === 0) return unchanged(problem);
  return {
    ...unchanged({ ...problem, constraints }),
    indexForward: (k, point, x) => (changes.get(k) ?? []).reduce((each, { forward }) => forward(each, x), point),
    indexBack: (k, point, x) => (changes.get(k) ?? []).reduceRight((each, { back }) => back(each, x), point),
  };
}
