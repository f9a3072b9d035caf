import type { Range } from "../numeric/intervals/boxes.ts";
import { isLeaf, type Graph, type NodeId } from "./graph.ts";
import { valueOf, walk } from "./nodes.ts";
import { splineAt } from "./splines.ts";
import { SPLINE } from "./traits.ts";

/** The argument of a spline is taken to be monotone on each of this many stretches. */
const STRETCHES = 16;
const HALVINGS = 80;

/**
 * Where inside a range of one leaf the splines under `root` pass from piece to piece, ascending. It is exact if the leaf
 * is their argument, close if their argument is a function of it alone, and silent on other splines.
 */
export function breakpointsOf(graph: Graph, root: NodeId, leaf: NodeId, range: Range): number[] {
  if (!graph.traits.holds(root, SPLINE)) return [];
  const [low, high] = range;
  const found = new Set<number>();
  const done = new Set<string>();
  for (const node of graph.reachable([root], graph.dependence[leaf])) {
    if (graph.kind[node] !== "spline") continue;
    const [argument] = graph.args[node];
    const { knots, knotsKey } = splineAt(graph, node).layout;
    if (done.has(`${argument} ${knotsKey}`)) continue;
    done.add(`${argument} ${knotsKey}`);
    const nodes = graph.reachable([argument]);
    if (nodes.some((each) => isLeaf(graph.kind[each]) && !graph.isConstant(each) && each !== leaf)) continue;
    const at = (position: number): number => walk(graph, nodes, () => position, Number, valueOf);
    const positions = argument === leaf ? knots.breakpoints : crossings(at, knots.breakpoints, low, high);
    for (const position of positions) if (low < position && position < high) found.add(position);
  }
  return [...found].sort((a, b) => a - b);
}

function crossings(at: (position: number) => number, levels: readonly number[], low: number, high: number): number[] {
  const ends = Array.from({ length: STRETCHES + 1 }, (_, k) => low + ((high - low) * k) / STRETCHES);
  return ends.slice(1).flatMap((end, k) => {
    const [first, last] = [at(ends[k]), at(end)];
    return levels
      .filter((level) => first < level !== last < level)
      .map((level) => {
        let [below, above] = first < level ? [ends[k], end] : [end, ends[k]];
        for (
          let halving = 0, cut = (below + above) / 2;
          halving < HALVINGS && cut !== below && cut !== above;
          halving++
        ) {
          if (at(cut) < level) below = cut;
          else above = cut;
          cut = (below + above) / 2;
        }
        return above;
      });
  });
}
