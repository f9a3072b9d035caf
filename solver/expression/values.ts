import { isOperator, type Graph, type NodeId } from "./graph.ts";
import { OPERATORS } from "./operators.ts";

/** The values of `roots` in double precision, straight from the graph: for a few points, where a listing would not pay. */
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
    if (!isOperator(kind)) values.set(node, kind === "variable" ? x[leaf] : kind === "index" ? point[leaf] : leaf);
    else
      values.set(
        node,
        OPERATORS[kind].evaluate(read(graph.first[node]), read(graph.second[node]), read(graph.third[node])),
      );
  }
  return roots.map(read);
}
