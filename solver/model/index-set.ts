import { ON_VARIABLES, type Graph, type NodeId } from "../expression/graph.ts";
import type { Constraint, IndexSet } from "./problem.ts";

/** A constraint may have more indices than this only if it is affine in them, over a `ConvexSet`. */
export const MOST_GENERAL_INDICES = 20;

/** Whether the set depends on the variables. Its index points then give no ordinary cuts: see `alternativesOf`. */
export function isMoving(graph: Graph, { where }: IndexSet): boolean {
  return where.some((condition) => graph.dependsOn(condition, ON_VARIABLES));
}

/** Whether the set's ranges are finite, and hold their ends. */
export function isCompact({ ranges, open }: IndexSet): boolean {
  // A union ascends, so only its outer ends can be infinite.
  for (let axis = 0; axis < ranges.length; axis++)
    if (!(ranges[axis][ranges[axis].length - 1][1] - ranges[axis][0][0] < Infinity)) return false;
  return open === undefined || open.every((ends) => ends.length === 0);
}

/**
 * The disjunctive cut of a constraint: g, and −h for each condition h that moves. Take any index point that lies in the
 * ranges and meets the other conditions. At a feasible x one of these is at most 0 there, or one of the −h is undefined.
 */
export function alternativesOf(graph: Graph, { node, indexSet }: Constraint): NodeId[] {
  const moving = indexSet.where.filter((condition) => graph.dependsOn(condition, ON_VARIABLES));
  return [node, ...moving.map((condition) => graph.apply("negate", condition))];
}
