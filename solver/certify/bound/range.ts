import { isLeaf, type NodeId } from "../../expression/graph.ts";
import { domainOf, rangeOf } from "../../expression/nodes.ts";
import type { IndexSet, Problem } from "../../model/problem.ts";
import { SINGLE_POINT } from "../../model/sign.ts";
import { outline } from "../../numeric/intervals/boxes.ts";
import {
  between,
  clamp,
  EVERYTHING,
  exactly,
  isDefined,
  negate,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import type { Claim } from "../claim.ts";

/** Holds a node's value wherever it has one, within the bounds and the ranges. A level counts as 0. */
function rangeWhereDefined({ graph, lower, upper, level }: Problem, root: NodeId, { ranges }: IndexSet): Interval {
  const box = outline(ranges);
  const known = new Map<NodeId, Interval>();
  for (const node of graph.reachable([root])) {
    const [kind, leaf, [first]] = [graph.kind[node], graph.value[node], graph.args[node]];
    const read = (argument: NodeId): Interval => {
      const range = known.get(argument) ?? EVERYTHING;
      return argument === first ? clamp(range, domainOf(graph, node)) : range;
    };
    if (kind === "variable") known.set(node, leaf === level ? ZERO : between(lower[leaf], upper[leaf]));
    else if (isLeaf(kind)) known.set(node, kind === "index" ? box[leaf] : exactly(leaf));
    else {
      const range = rangeOf(graph, node, read);
      if (isDefined(range)) known.set(node, range);
    }
  }
  return known.get(root) ?? EVERYTHING;
}

/** The bound that the objective's own form gives, such as 0 for a square or for the worst of an absolute value. */
export function boundByRange(problem: Problem): Claim | null {
  const { level, objective, sense, constraints } = problem;
  // Only a set that is known to have a point bounds a level.
  const ranges =
    level === null
      ? [rangeWhereDefined(problem, objective, SINGLE_POINT)].map((range) =>
          sense === "minimize" ? range : negate(range),
        )
      : constraints
          .filter(({ definesLevel, indexSet }) => definesLevel && indexSet.where.length === 0)
          .map(({ node, indexSet }) => rangeWhereDefined(problem, node, indexSet));
  const bound = ranges.reduce((best, { low }) => Math.max(best, low), -Infinity);
  return bound > -Infinity ? { kind: "bounded", bound } : null;
}
