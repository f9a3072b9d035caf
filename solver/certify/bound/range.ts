import { substitute } from "../../expression/derivatives.ts";
import { encloseNode } from "../../model/enclose-node.ts";
import type { Problem } from "../../model/problem.ts";
import { SINGLE_POINT } from "../../model/sign.ts";
import { negate } from "../../numeric/intervals/interval.ts";
import type { Claim } from "../claim.ts";

/** The bound that the objective's own form gives, such as 0 for a square or for the worst of an absolute value. */
export function boundByRange(problem: Problem): Claim | null {
  const { graph, level, objective, sense } = problem;
  const range = encloseNode(problem, objective, SINGLE_POINT);
  let bound = sense === "minimize" ? range.low : negate(range).low;
  for (const { definesLevel, node, indexSet } of level === null ? [] : problem.constraints) {
    // Only a set that is known to have a point bounds the level.
    if (!definesLevel || indexSet.where.length > 0 || level === null) continue;
    const excess = substitute(graph, node, new Map([[graph.variable(level), graph.constant(0)]]));
    const { low } = encloseNode(problem, excess, indexSet);
    if (low > bound) bound = low;
  }
  return bound > -Infinity ? { kind: "bounded", bound } : null;
}
