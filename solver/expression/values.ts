import { isLeaf, type Graph, type NodeId } from "./graph.ts";
import { valueOf } from "./nodes.ts";

/** The values of `roots` in double precision, straight from the graph: for a few points, where a program would not pay. */
export function valuesAt(
  graph: Graph,
  roots: readonly NodeId[],
  x: ArrayLike<number>,
  point: ArrayLike<number> = [],
): number[] {
  const values = new Map<NodeId, number>();
  const read = (node: NodeId): number => values.get(node) ?? 0;
  for (const node of graph.reachable(roots)) {
    const [kind, leaf] = [graph.kind[node], graph.value[node]];
    if (isLeaf(kind)) values.set(node, kind === "variable" ? x[leaf] : kind === "index" ? point[leaf] : leaf);
    else values.set(node, valueOf(graph, node, read));
  }
  return roots.map(read);
}
