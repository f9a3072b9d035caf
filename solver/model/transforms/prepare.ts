import type { Problem } from "../problem.ts";
import { liftCorners } from "./lift.ts";
import { chain, unchanged, type Transform, type Transformed } from "./transform.ts";

const withoutCorners: Transform = (problem) => {
  const lifted = liftCorners(problem);
  return { ...unchanged(problem), problem: lifted.problem, forward: lifted.extend };
};

/**
 * The problem in the form that methods take: every range is finite and closed. Any index points of it give a relaxation
 * of the stated problem, but for those of a set that `isMoving`.
 */
export function prepare(stated: Problem): Transformed {
  return chain(stated, [withoutCorners]);
}
