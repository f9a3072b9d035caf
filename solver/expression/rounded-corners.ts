/**
 * An integral is smooth in the variables even where its integrand has a corner that moves with them, but a sum over
 * fixed points is not. So the rule that the methods use has many panels, and rounds each such corner off over one.
 */
import type { Interval } from "../numeric/intervals/interval.ts";
import { differentiate } from "./derivatives.ts";
import { ON_PLACEHOLDERS, type Graph, type NodeId } from "./graph.ts";

export const PANELS_FOR_CORNERS = 128;

/** The nodes that switch between branches at a value of t which depends on the arguments. */
function movingCorners(graph: Graph, integrand: NodeId, args: readonly NodeId[]): Set<NodeId> {
  const moving = new Set(args);
  const corners = new Set<NodeId>();
  for (const node of graph.reachable([integrand])) {
    const [kind, own] = [graph.kind[node], graph.args[node]];
    if (own.some((argument) => moving.has(argument))) moving.add(node);
    const tests = kind === "select" ? [own[0]] : kind === "abs" || kind === "min" || kind === "max" ? [node] : [];
    if (tests.some((test) => moving.has(test) && graph.dependsOn(test, ON_PLACEHOLDERS))) corners.add(node);
  }
  return corners;
}

export function hasMovingCorner(graph: Graph, integrand: NodeId, args: readonly NodeId[]): boolean {
  return movingCorners(graph, integrand, args).size > 0;
}

/** Each moving `abs`, `min` and `max` becomes a parabola where it is within half a panel of its corner. */
export function withRoundedCorners(
  graph: Graph,
  integrand: NodeId,
  t: NodeId,
  args: readonly NodeId[],
  span: Interval,
): NodeId {
  const corners = movingCorners(graph, integrand, args);
  if (corners.size === 0) return integrand;
  const halfPanel = graph.constant((span.high - span.low) / (2 * PANELS_FOR_CORNERS));
  const half = (node: NodeId): NodeId => graph.apply("multiply", graph.constant(0.5), node);
  const size = (gap: NodeId): NodeId => {
    const reach = graph.apply("abs", graph.apply("multiply", halfPanel, differentiate(graph, gap, t)));
    const parabola = half(graph.apply("add", graph.apply("divide", graph.apply("multiply", gap, gap), reach), reach));
    const plain = graph.apply("abs", gap);
    return graph.apply("select", graph.apply("subtract", reach, plain), parabola, plain);
  };
  const images = new Map<NodeId, NodeId>();
  for (const node of graph.reachable([integrand])) {
    const kind = graph.kind[node];
    const own = graph.args[node].map((argument) => images.get(argument) ?? argument);
    const [a, b] = own;
    if (!corners.has(node) || kind === "select") images.set(node, graph.rebuild(node, own));
    else if (kind === "abs") images.set(node, size(a));
    else {
      const apart = size(graph.apply("subtract", a, b));
      images.set(node, half(graph.apply(kind === "max" ? "add" : "subtract", graph.apply("add", a, b), apart)));
    }
  }
  return images.get(integrand) ?? integrand;
}
