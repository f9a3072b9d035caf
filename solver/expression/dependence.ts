import { ON_VARIABLES, type Graph, type NodeId } from "./graph.ts";
import { MOVING_CORNER } from "./traits.ts";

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
  const { kind, value, traits } = graph;
  const nodes = graph.reachable([root], ON_VARIABLES);
  const support: number[] = [];
  let ascends = true;
  for (let k = 0; k < nodes.length; k++) {
    if (kind[nodes[k]] !== "variable") continue;
    const position = value[nodes[k]] | 0;
    ascends &&= support.length === 0 || support[support.length - 1] < position;
    support.push(position);
  }
  if (!ascends) support.sort((a, b) => a - b);
  return { degree: traits.degreeOf(root), support, hasMovingCorner: traits.holds(root, MOVING_CORNER) };
}
