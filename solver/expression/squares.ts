import type { Graph, NodeId } from "./graph.ts";

/**
 * The sums, products and squares that `root` is made of, if its form alone keeps it from being negative. The nodes
 * that are `taken` for granted are left out.
 */
export function partsOfSquares(graph: Graph, root: NodeId, taken: (node: NodeId) => boolean): Set<NodeId> | null {
  const parts = new Set([root]);
  for (const node of parts) {
    const kind = graph.kind[node];
    const args = graph.args[node];
    if (kind === "add" || kind === "multiply") {
      for (const argument of args) if (!taken(argument)) parts.add(argument);
    } else if (kind !== "power" || !graph.equals(args[1], 2)) return null;
  }
  return parts;
}
