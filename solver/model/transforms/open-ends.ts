/** An end that is left out, and that uses an earlier index. Where the constraint has no value there, it must not be asked for one. */
import { substitute } from "../../expression/derivatives.ts";
import { ON_INDICES, ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import { valuesAt } from "../../expression/values.ts";
import { encloseNode } from "../enclose-node.ts";
import type { Constraint, Problem } from "../problem.ts";
import { operandsOf } from "./intervals.ts";

/** The other indices are tried at this share of their ranges, which no text is likely to single out. */
const ANYWHERE = 0.4142;

/** The constraint in the distance from that end, whose own end at 0 is a constant. Null where there is no need. */
function fromEnd(problem: Problem, constraint: Constraint, condition: NodeId): Constraint | null {
  const { graph, start } = problem;
  const { indexSet } = constraint;
  const { names, ranges, where, open = names.map(() => []), written = ranges } = indexSet;
  const operands = operandsOf(graph, condition);
  const axis = Math.max(
    ...graph.reachable([condition], ON_INDICES).map((node) => (graph.kind[node] === "index" ? graph.value[node] : -1)),
  );
  const index = graph.index(axis);
  const isLower = operands[1] === index;
  const end = operands[isLower ? 0 : 1];
  if (!operands.includes(index) || graph.dependsOn(end, ON_VARIABLES) || written[axis].length > 1) return null;
  const point = ranges.map(([[low, high]]) =>
    high - low < Infinity ? low + ANYWHERE * (high - low) : Math.min(high - 1, Math.max(low + 1, 0)),
  );
  point[axis] = valuesAt(graph, [end], start, point)[0];
  if (Number.isFinite(valuesAt(graph, [constraint.node], start, point)[0])) return null;

  const { exact } = graph;
  const [[low, high]] = ranges[axis];
  const far = isLower ? high : low;
  const inward = (node: NodeId): NodeId => (isLower ? node : graph.apply("negate", node));
  const reach = Number.isFinite(far)
    ? encloseNode(problem, inward(exact.apply("subtract", graph.constant(far), end)), indexSet).high
    : Infinity;
  if (!(reach > 0)) return null;
  // A difference from the end becomes the distance itself, in which nothing cancels.
  const images = new Map([
    [index, graph.apply("add", end, inward(index))],
    [graph.apply("subtract", index, end), inward(index)],
    [graph.apply("subtract", end, index), graph.apply("negate", inward(index))],
  ]);
  const limit = written[axis][0][isLower ? 1 : 0];
  const conditions = [
    ...where.filter((each) => each !== condition),
    ...(Number.isFinite(limit) ? [inward(graph.apply("subtract", index, graph.constant(limit)))] : []),
  ];
  const [node, ...moved] = [constraint.node, ...conditions].map((root) => substitute(graph, root, images));
  const own = {
    names: names.with(axis, `Δ${names[axis]}`),
    ranges: ranges.with(axis, [[0, reach]]),
    open: open.with(axis, [0]),
  };
  return { ...constraint, node, indexSet: { ...indexSet, ...own, where: moved, written: undefined } };
}

/** One such end of a constraint is taken. Any other is held to the constraint, as if it belonged to the set. */
export function withoutOpenEnd(problem: Problem, constraint: Constraint): Constraint {
  for (const condition of constraint.indexSet.openConditions ?? []) {
    const changed = fromEnd(problem, constraint, condition);
    if (changed) return changed;
  }
  return constraint;
}
