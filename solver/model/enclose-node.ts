import { isLeaf, ON_INDICES, type NodeId } from "../expression/graph.ts";
import type { IndexSet, Problem } from "./problem.ts";
import type { Box } from "../numeric/intervals/boxes.ts";
import { rangeOf } from "../expression/nodes.ts";
import { between, exactly, hull, ZERO, type Interval } from "../numeric/intervals/interval.ts";
import { bisectWidest, outline, splitAtGap } from "../numeric/intervals/boxes.ts";

/** The most nodes to evaluate, and boxes to try, in search of a sign. */
const MOST_WORK = 20_000;
const MOST_BOXES = 64;

/**
 * A rough enclosure of a node over an index set, `where` apart, and over the bounds of the variables. The set is cut
 * a little while the sign is open. Both ends are NaN if the node may be undefined.
 */
export function encloseNode(problem: Problem, root: NodeId, { ranges }: IndexSet): Interval {
  const { graph, lower, upper } = problem;
  const nodes = graph.reachable([root]);
  const enclose = (box: Box): Interval => {
    const known = new Map<NodeId, Interval>();
    const read = (node: NodeId): Interval => known.get(node) ?? ZERO;
    for (const node of nodes) {
      const [kind, value] = [graph.kind[node], graph.value[node]];
      if (!isLeaf(kind)) known.set(node, rangeOf(graph, node, read));
      else if (kind === "variable") known.set(node, between(lower[value], upper[value]));
      else known.set(node, kind === "index" ? box[value] : exactly(value));
    }
    return read(root);
  };
  const whole = outline(ranges);
  const most = graph.dependsOn(root, ON_INDICES) ? Math.min(MOST_BOXES, MOST_WORK / nodes.length) : 1;
  const boxes = [whole];
  const leaves: Interval[] = [];
  for (const box of boxes) {
    const range = enclose(box);
    const isSettled = range.low >= 0 || range.high <= 0 || boxes.length + 2 > most;
    const parts = isSettled ? undefined : (splitAtGap(ranges, box) ?? bisectWidest(box, whole));
    if (parts === undefined) leaves.push(range);
    else boxes.push(...parts);
  }
  return leaves.reduce(hull);
}
