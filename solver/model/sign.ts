import type { IndexSet, Problem } from "./problem.ts";
import { encloseNode } from "./enclose-node.ts";
import type { NodeId } from "../expression/graph.ts";

/** The index set of the objective, and of any finite constraint. */
export const SINGLE_POINT: IndexSet = { names: [], ranges: [], where: [] };

/** 1 where a node is never negative within the bounds and the index set, −1 where never positive, else 0. */
export function signOver(problem: Problem, node: NodeId, indexSet: IndexSet): number {
  if (problem.graph.isConstant(node)) return Math.sign(problem.graph.value[node]);
  const { low, high } = encloseNode(problem, node, indexSet);
  return low >= 0 ? 1 : high <= 0 ? -1 : 0;
}
