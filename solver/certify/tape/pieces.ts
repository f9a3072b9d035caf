/** Splines, piece by piece. */
import type { Graph, NodeId } from "../../expression/graph.ts";
import { splineAt } from "../../expression/splines.ts";
import { between, exactly, subtract, type Interval } from "../../numeric/intervals/interval.ts";
import type { Expressions } from "../expressions/expressions.ts";
import { polynomial, type Value } from "../models/functions.ts";
import type { Monomials } from "../models/monomials.ts";
import { combine, UNKNOWN } from "../models/taylor.ts";
import type { Query } from "./tape.ts";

/** A breakpoint that the argument of a spline may pass within a box. */
export interface Crossing {
  readonly argument: NodeId;
  readonly breakpoint: number;
  /** Whether it is the only one. */
  readonly isAlone: boolean;
}

/** A choice whose first branch is taken below the breakpoint. Its two cases tell the pieces apart. */
export function switchAt(graph: Graph, { argument, breakpoint }: Crossing): NodeId {
  const gap = graph.apply("subtract", graph.constant(breakpoint), argument);
  return graph.apply("select", gap, graph.constant(1), graph.constant(0));
}

/** The first and the last piece of a spline that such cases leave. */
export function piecesLeft(graph: Graph, node: NodeId, branches: Query["branches"]): [number, number] {
  const [argument] = graph.args[node];
  let [low, high] = [-Infinity, Infinity];
  for (const [choice, isBelow] of branches) {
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

/** A spline of `t`. It has a model only where that stays within one piece. */
export function evaluateSpline(
  expressions: Expressions,
  basis: Monomials,
  node: NodeId,
  [lowest, highest]: readonly number[],
  t: Value,
): Value & { crossing?: Crossing } {
  const { graph } = expressions;
  const spline = splineAt(graph, node);
  const { breakpoints } = spline.layout.knots;
  const read = (coefficient: NodeId): Interval => expressions.fixed(coefficient);
  const [first, last] = spline.piecesOn(t.range).map((piece) => Math.min(highest, Math.max(lowest, piece)));
  const range = spline.rangeOn(t.range, [first, last], read);
  if (first < last) {
    const breakpoint = breakpoints[(first + last + 1) >> 1];
    return {
      range,
      model: UNKNOWN,
      crossing: { argument: graph.args[node][0], breakpoint, isAlone: last === first + 1 },
    };
  }
  const start = breakpoints[first];
  const offset = { range: subtract(t.range, exactly(start)), model: combine([t.model], [1], -start) };
  return {
    range,
    model: offset.model.error < Infinity ? polynomial(basis, spline.polynomialOn(first, read), offset) : UNKNOWN,
  };
}
