/** Splines, piece by piece. */
import type { Graph, NodeId } from "../../expression/graph.ts";
import { splineAt } from "../../expression/splines.ts";
import { between, type Interval } from "../../numeric/intervals/interval.ts";
import type { Expressions } from "./expressions.ts";
import { writeIntervals, type Query } from "./query.ts";

/** A choice whose first branch is taken below the breakpoint. Its two cases tell the pieces apart. */
export function switchAt(graph: Graph, argument: NodeId, breakpoint: number): NodeId {
  const gap = graph.apply("subtract", graph.constant(breakpoint), argument);
  return graph.apply("select", gap, graph.constant(1), graph.constant(0));
}

/** The first and the last piece of a spline that such cases leave. */
function piecesLeft(graph: Graph, node: NodeId, branches: Query["branches"]): [number, number] {
  const [argument] = graph.args[node];
  let [low, high] = [-Infinity, Infinity];
  for (const { node: choice, isFirst: isBelow } of branches) {
    const [gap] = graph.args[choice];
    const first = graph.args[gap][0] ?? gap;
    const candidates = graph.isConstant(first) ? [graph.value[first], 0] : [0];
    const breakpoint = candidates.find((at) => graph.apply("subtract", graph.constant(at), argument) === gap);
    if (graph.kind[choice] !== "select" || breakpoint === undefined) continue;
    if (isBelow) high = Math.min(high, breakpoint);
    else low = Math.max(low, breakpoint);
  }
  return splineAt(graph, node).piecesOn(between(low, Math.max(low, high)), true);
}

/**
 * A spline of `t`, as `kernels/tape/edges.ts` reads it: the ranges of both, and how many breakpoints may be crossed.
 * Then the middle one of those, or else the start of the one piece and its polynomial.
 */
export function writePieces(expressions: Expressions, { branches }: Query, node: NodeId, t: Interval): number[] {
  const spline = splineAt(expressions.graph, node);
  const read = (coefficient: NodeId): Interval => expressions.fixed(coefficient);
  const [lowest, highest] = piecesLeft(expressions.graph, node, branches);
  const [first, last] = spline.piecesOn(t).map((piece) => Math.min(highest, Math.max(lowest, piece)));
  const { low, high } = spline.rangeOn(t, [first, last], read);
  const crossed = Math.max(0, last - first);
  const breakpoint = spline.layout.knots.breakpoints[first + ((crossed + 1) >> 1)];
  const numbers = [t.low, t.high, low, high, crossed, breakpoint];
  return crossed > 0 ? numbers : writeIntervals(numbers, spline.polynomialOn(first, read));
}
