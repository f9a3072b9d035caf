import { isLeaf, type NodeId } from "../../expression/graph.ts";
import { curvatureOf, trendOf } from "../../expression/nodes.ts";
import { AFFINE, CONCAVE, CONVEX, NEITHER, times } from "../../expression/shape.ts";
import { isDefined } from "../../numeric/intervals/interval.ts";
import type { Combination } from "../tape/tape.ts";
import type { Expressions } from "./expressions.ts";
import type { Box } from "../../numeric/intervals/boxes.ts";

/** Whether a node is a sum of squares of affine functions and of numbers that are not negative, with such weights. */
function isSquaredNorm(expressions: Expressions, shapes: ReadonlyMap<NodeId, number>, root: NodeId): boolean {
  const { graph } = expressions;
  const nodes = new Set([root]);
  for (const node of nodes) {
    const [kind, [a, b]] = [graph.kind[node], graph.args[node]];
    if (expressions.isFixed(node)) {
      if (!(expressions.fixed(node).low >= 0)) return false;
    } else if (kind === "add" || (kind === "multiply" && [a, b].some((side) => expressions.isFixed(side))))
      for (const term of graph.args[node]) nodes.add(term);
    else if (kind !== "power" || !graph.equals(b, 2) || shapes.get(a) !== AFFINE) return false;
  }
  return true;
}

function shapeOf(expressions: Expressions, root: NodeId, box: Box): number {
  if (!isDefined(expressions.enclose(root, box))) return NEITHER;
  const { graph, lastRange } = expressions;
  const shapes = new Map<NodeId, number>();
  for (const node of expressions.varying(root)) {
    const operator = graph.kind[node];
    const args = graph.args[node];
    let shape = AFFINE;
    if (operator === "length" && isSquaredNorm(expressions, shapes, args[0])) shape = CONVEX;
    else if (!isLeaf(operator)) {
      shape = curvatureOf(graph, node, lastRange, (argument) => expressions.isFixed(argument));
      args.forEach((argument, position) => {
        const inner = shapes.get(argument) ?? AFFINE;
        if (inner !== AFFINE) shape &= times(inner, trendOf(graph, node, position, lastRange));
      });
    }
    shapes.set(node, shape);
  }
  return shapes.get(root) ?? AFFINE;
}

/** Whether the rules of composition show a combination to be concave on a box. */
export function isConcave(expressions: Expressions, { terms }: Combination, box: Box): boolean {
  return terms.every(([node, weight]) => (times(shapeOf(expressions, node, box), weight) & CONCAVE) !== 0);
}
