import { ABSENT, ON_VARIABLES, type Graph, type NodeId } from "./graph.ts";

/** The degree of `root` as a polynomial in the variables (Infinity where it is none), and which variables it has. */
export function analyseDegree(graph: Graph, root: NodeId): { degree: number; support: number[] } {
  const degrees = new Map<NodeId, number>();
  const of = (node: NodeId): number => (node === ABSENT ? 0 : (degrees.get(node) ?? 0));
  const support: number[] = [];
  for (const node of graph.reachable([root], ON_VARIABLES)) {
    const kind = graph.kind[node];
    const second = graph.second[node];
    const a = of(graph.first[node]);
    const b = of(second);
    let degree = Infinity;
    if (kind === "variable") {
      support.push(graph.value[node]);
      degree = 1;
    } else if (kind === "add" || kind === "subtract" || kind === "negate") degree = Math.max(a, b);
    else if (kind === "multiply") degree = a + b;
    else if (kind === "divide" && b === 0) degree = a;
    else if (kind === "select" && a === 0) degree = Math.max(b, of(graph.third[node]));
    else if (kind === "power" && graph.equals(second, 2)) degree = 2 * a;
    degrees.set(node, degree);
  }
  return { degree: of(root), support: support.sort((a, b) => a - b) };
}
