import { shapeOn } from "../expression/curvature.ts";
import { ON_INDICES, type NodeId } from "../expression/graph.ts";
import { AFFINE, CONVEX, type Shape } from "../expression/shape.ts";
import { outline } from "../numeric/intervals/boxes.ts";
import { between, EVERYTHING, type Interval } from "../numeric/intervals/interval.ts";
import type { IndexSet, Problem } from "./problem.ts";

/**
 * What a node is proved to be as a function of the variables within their bounds, at every index point. The points
 * where it is defined then make a convex set, and the shape holds on them.
 */
export function shapeOver({ graph, lower, upper }: Problem, root: NodeId, { ranges }: IndexSet): Shape {
  if (graph.traits.degreeOf(root) <= 1) return AFFINE;
  const box = outline(ranges);
  const isVariable = (leaf: NodeId): boolean => graph.kind[leaf] === "variable";
  const ofLeaf = (leaf: NodeId): Interval => {
    const position = graph.value[leaf];
    return isVariable(leaf) ? between(lower[position], upper[position]) : (box[position] ?? EVERYTHING);
  };
  const indices = graph.reachable([root], ON_INDICES).filter((node) => graph.kind[node] === "index");
  return shapeOn(graph, root, isVariable, ofLeaf, indices);
}

export function isConvex(problem: Problem, node: NodeId, indexSet: IndexSet): boolean {
  return (shapeOver(problem, node, indexSet) & CONVEX) !== 0;
}
