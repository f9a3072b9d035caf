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

/** Whether `root` is a constant times a variable, plus something without that variable. */
export function isShiftedBy(graph: Graph, root: NodeId, variable: number): boolean {
  const { kind, args } = graph;
  const shifted = new Set([graph.variable(variable)]);
  const isShifted = (node: NodeId): boolean => shifted.has(node);
  for (const node of graph.reachable([root], ON_VARIABLES)) {
    if (!args[node].some(isShifted)) continue;
    const isSum = kind[node] === "add" || kind[node] === "subtract" || kind[node] === "negate";
    if (!isSum && !(kind[node] === "multiply" && args[node].some((factor) => graph.isConstant(factor)))) return false;
    shifted.add(node);
  }
  return shifted.has(root);
}
