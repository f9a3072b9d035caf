import { add, between, exactly, multiply, ZERO, type Interval } from "../numeric/intervals/interval.ts";
import type { NodeId } from "./graph.ts";
import { Jets, type Jet } from "./jets.ts";
import { AFFINE, NEITHER, ofSign, type Shape } from "./shape.ts";
import type { Holding, Term } from "./sums.ts";

/** The most stretches on which a second derivative is enclosed. */
const MOST_STRETCHES = 64;

/** A point inside a range, which may have no ends. */
function inside({ low, high }: Interval): number {
  if (low < 0 && high > 0) return 0;
  return high === Infinity ? 2 * low + 1 : low === -Infinity ? 2 * high - 1 : low / 2 + high / 2;
}

/** The shape of a sum of functions of one affine node, by the sign of its second derivative on that node's range. */
export function shapeAlong(holding: Holding, terms: readonly Term[], pivot: NodeId, range: Interval): Shape {
  const { graph } = holding;
  const lists = terms.map(([root]) => {
    const nodes = new Set([root]);
    for (const node of nodes)
      if (node !== pivot && !holding.isFixed(node)) for (const each of graph.args[node]) nodes.add(each);
    return [...nodes].sort((a, b) => a - b);
  });
  const shapeOn = (stretch: Interval): Shape => {
    const jets = new Jets();
    const line = jets.line(stretch);
    const given = (node: NodeId): Jet | undefined =>
      node === pivot ? line : holding.isFixed(node) ? jets.fixed(holding.fixed(node)) : undefined;
    const seconds = lists.map((nodes, k) => multiply(terms[k][1], jets.at(jets.of(graph, nodes, given, 2), 2)));
    return ofSign(seconds.reduce(add, ZERO));
  };
  let shape = AFFINE;
  const stretches = [range];
  for (const stretch of stretches) {
    const own = shapeOn(stretch);
    const cut = inside(stretch);
    shape &= own === NEITHER ? shapeOn(exactly(cut)) : own;
    if (shape === NEITHER || stretches.length > MOST_STRETCHES) return NEITHER;
    if (own === NEITHER) stretches.push(between(stretch.low, cut), between(cut, stretch.high));
  }
  return shape;
}
