import { ON_INDICES, ON_VARIABLES, type Graph, type NodeId } from "./graph.ts";
import { integralAt } from "./integral.ts";

export interface Dependence {
  /** Its degree as a polynomial in x; Infinity where it is none. */
  readonly degree: number;
  /** Whether it has a corner in y whose place depends on x, as at the free knot of a spline. */
  readonly hasMovingCorner: boolean;
  /** The positions of the variables that it depends on, ascending. */
  readonly support: readonly number[];
}

/** How `root` depends on the variables. */
export function analyseDependence(graph: Graph, root: NodeId): Dependence {
  const degrees = new Map<NodeId, number>();
  const of = (node: NodeId): number => degrees.get(node) ?? 0;
  const support: number[] = [];
  let hasMovingCorner = false;
  for (const node of graph.reachable([root], ON_VARIABLES)) {
    const kind = graph.kind[node];
    const args = graph.args[node];
    const a = of(args[0]);
    const b = of(args[1]);
    let degree = Infinity;
    if (kind === "variable") {
      support.push(graph.value[node]);
      degree = 1;
    } else if (kind === "add" || kind === "subtract" || kind === "negate")
      degree = args.reduce((most, term) => Math.max(most, of(term)), 0);
    else if (kind === "given" && b < Infinity) degree = a;
    else if (kind === "spline" && a === 0) degree = args.reduce((most, term) => Math.max(most, of(term)), 0);
    else if (kind === "integral") degree = analyseDependence(graph, integralAt(graph, node).integrand).degree;
    else if (kind === "multiply") degree = a + b;
    else if (kind === "divide" && b === 0) degree = a;
    else if (kind === "select" && a === 0) degree = Math.max(b, of(args[2]));
    else if (kind === "power" && graph.equals(args[1], 2)) degree = 2 * a;
    degrees.set(node, degree);
    const switches =
      kind === "abs" || kind === "min" || kind === "max" || ((kind === "select" || kind === "spline") && a > 0);
    hasMovingCorner ||= switches && graph.dependsOn(node, ON_INDICES);
  }
  return { degree: of(root), support: support.sort((a, b) => a - b), hasMovingCorner };
}
