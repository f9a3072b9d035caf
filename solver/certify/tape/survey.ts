/** What goes on a tape. */
import { ON_INDICES, type NodeId } from "../../expression/graph.ts";
import { integralAt } from "../../expression/integral.ts";
import { MOST_PIECES, splitCorners } from "../../expression/split.ts";
import { negate, UNIT } from "../../numeric/intervals/interval.ts";
import type { Expressions } from "../expressions/expressions.ts";
import type { Combination } from "./tape.ts";

/** The nodes that a query needs, arguments first, and those among them that are used more than once. */
export function survey(
  expressions: Expressions,
  roots: readonly NodeId[],
  rules: Map<NodeId, NodeId>,
): [Set<NodeId>, Set<NodeId>] {
  const { graph } = expressions;
  const nodes = new Set<NodeId>();
  const list = (root: NodeId): void => {
    for (const node of expressions.varying(root)) {
      if (graph.kind[node] === "integral" && !rules.has(node)) {
        const rule = integralAt(graph, node).byRule(graph.exact);
        rules.set(node, rule);
        list(rule);
      }
      nodes.add(node);
    }
  };
  roots.forEach(list);
  const used = new Set<NodeId>();
  const shared = new Set<NodeId>();
  const use = (node: NodeId): void => {
    if (!expressions.isFixed(node)) (used.has(node) ? shared : used).add(node);
  };
  roots.forEach(use);
  rules.forEach(use);
  for (const node of nodes) expressions.graph.args[node].forEach(use);
  return [nodes, shared];
}

/** Combinations whose maximum is `whole`. Only a weight that is fixed is asked for its sign. */
export function splitIntoPieces(expressions: Expressions, whole: Combination): Combination[] {
  const { graph } = expressions;
  const signOf = (weight: NodeId): number => {
    const { low, high } = expressions.isFixed(weight) ? expressions.fixed(weight) : UNIT;
    return low >= 0 ? 1 : high <= 0 ? -1 : 0;
  };
  let pieces = [whole];
  whole.terms.forEach(([node, weight], k) => {
    if (!(weight.low >= 0 || weight.high <= 0)) return;
    const [root, size] = weight.low >= 0 ? [node, weight] : [graph.apply("negate", node), negate(weight)];
    const parts = splitCorners(graph, root, signOf, ON_INDICES);
    if (parts.length === 1 || pieces.length * parts.length > MOST_PIECES) return;
    pieces = pieces.flatMap(({ constant, terms }) =>
      parts.map((part) => ({ constant, terms: terms.with(k, [part, size]) })),
    );
  });
  return pieces;
}
