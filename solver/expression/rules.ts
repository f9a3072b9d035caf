import type { Graph, NodeId } from "./graph.ts";
import { integralAt } from "./integral.ts";

/** The roots with a rule in the place of each integral. Their values are close to the true ones, and no part of a proof. */
export function withRules(graph: Graph, roots: readonly NodeId[]): readonly NodeId[] {
  const nodes = graph.hasIntegrals ? graph.reachable(roots) : [];
  if (!nodes.some((node) => graph.kind[node] === "integral")) return roots;
  const images = new Map<NodeId, NodeId>();
  const image = (node: NodeId): NodeId => images.get(node) ?? node;
  for (const node of nodes) {
    if (graph.kind[node] === "integral") images.set(node, withRules(graph, [integralAt(graph, node).byRule(graph)])[0]);
    else images.set(node, graph.rebuild(node, graph.args[node].map(image)));
  }
  return roots.map(image);
}
