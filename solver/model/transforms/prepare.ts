import { PLAIN_CORNER } from "../../expression/traits.ts";
import { isCompact, MOST_GENERAL_INDICES } from "../index-set.ts";
import type { Problem } from "../problem.ts";
import type { Means } from "../sets/worst-case.ts";
import { robustCounterpart } from "./counterpart.ts";
import { compactRanges } from "./endless.ts";
import { easeFollowers } from "./followers.ts";
import { fixIntervals, narrowRanges } from "./intervals.ts";
import { liftCorners } from "./lift.ts";
import { stateSlopesAtZeros } from "./zeros.ts";
import { chain, unchanged, type Transform, type Transformed } from "./transform.ts";

const withoutCorners: Transform = (problem) => {
  const lifted = liftCorners(problem);
  return { ...unchanged(problem), problem: lifted.problem, forward: lifted.extend };
};

/** Whether no transform but the first has anything to do: each index set is a closed, finite box, and there is no corner to lift. */
function isPrepared({ graph, objective, constraints }: Problem): boolean {
  for (let k = 0; k < constraints.length; k++) {
    const { node, indexSet, follower } = constraints[k];
    const isBox = indexSet.where.length === 0 && indexSet.names.length <= MOST_GENERAL_INDICES && isCompact(indexSet);
    if (follower || !isBox || graph.traits.holds(node, PLAIN_CORNER)) return false;
  }
  return !graph.traits.holds(objective, PLAIN_CORNER);
}

/**
 * The problem in the form that methods take: every range is finite and closed. Any index points of it give a relaxation
 * of the stated problem, but for those of a set that `isMoving`.
 */
export function prepare(stated: Problem, tolerance: number, mustSample: boolean, means: Means): Transformed {
  if (isPrepared(stated)) return stateSlopesAtZeros(stated);
  const prepared = chain(stated, [
    stateSlopesAtZeros,
    easeFollowers(tolerance),
    robustCounterpart(mustSample, means),
    fixIntervals,
    narrowRanges,
    compactRanges,
    withoutCorners,
  ]);
  // The points of a set that moves have weights after their indices.
  const indicesOf = (k: number, point: Float64Array): Float64Array =>
    point.subarray(0, prepared.problem.constraints[k].indexSet.names.length);
  return { ...prepared, indexBack: (k, point, x) => prepared.indexBack(k, indicesOf(k, point), x) };
}
