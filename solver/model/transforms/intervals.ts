import { substitute } from "../../expression/derivatives.ts";
import { ON_INDICES, ON_VARIABLES, type Graph, type NodeId } from "../../expression/graph.ts";
import { linearForm } from "../../expression/linear.ts";
import { valuesAt } from "../../expression/values.ts";
import { clamp } from "../../numeric/dense.ts";
import { outline, type Ranges } from "../../numeric/intervals/boxes.ts";
import { between, type Interval } from "../../numeric/intervals/interval.ts";
import { encloseNode } from "../enclose-node.ts";
import { isMoving } from "../index-set.ts";
import type { Constraint, IndexSet, Problem } from "../problem.ts";
import { boundEndlessSides, clipRanges } from "../sets/narrow.ts";
import { VAST, windowAt } from "../sets/window.ts";
import { changeIndices, type IndexChange } from "./indices.ts";
import type { Transform } from "./transform.ts";

/** An interval with an end left out asks nothing until it has this length, which makes a relaxation of it. */
const LEAST_LENGTH = 1e-300;

/** One end of an axis, and the condition that gives it unless it is the range's own. */
interface End {
  readonly node: NodeId;
  readonly condition?: NodeId;
}

/** The a and b of a − b. The graph keeps no 0 in a difference. */
export function operandsOf(graph: Graph, node: NodeId): readonly NodeId[] {
  if (graph.kind[node] === "subtract") return graph.args[node];
  return graph.kind[node] === "negate" ? [graph.constant(0), graph.args[node][0]] : [node, graph.constant(0)];
}

/** The lower (side 0) or upper end of an axis: a condition that uses earlier indices only, and keeps within the range. */
function endOf(problem: Problem, indexSet: IndexSet, axis: number, side: 0 | 1): End {
  const { graph } = problem;
  const limit = indexSet.ranges[axis][0][side];
  for (const condition of indexSet.where) {
    const operands = operandsOf(graph, condition);
    const node = operands[side];
    if (operands[1 - side] !== graph.index(axis)) continue;
    if (!graph.dependsOn(node, ON_VARIABLES) && Number.isFinite(limit)) continue;
    if (graph.reachable([node], ON_INDICES).some((leaf) => graph.kind[leaf] === "index" && graph.value[leaf] >= axis))
      continue;
    const { low, high } = encloseNode(problem, node, indexSet);
    if (side === 0 ? low >= limit : high <= limit) return { node, condition };
  }
  return { node: graph.constant(limit) };
}

/** Whether an interval is never empty. With an end left out, it must have some length for that. */
function isOrdered(problem: Problem, indexSet: IndexSet, excess: NodeId, isOpen: boolean): boolean {
  const isRequired = problem.constraints.some(({ node, indexSet: { names } }) => node === excess && names.length === 0);
  // In (c − r) − (c + r), c must cancel before the ranges are put in.
  const { exact } = problem.graph;
  const form = linearForm(problem.graph, excess);
  const terms = [...(form?.coefficients ?? [])].map(([j, weight]) =>
    exact.apply("multiply", weight, problem.graph.variable(j)),
  );
  const { high } = encloseNode(problem, form ? exact.sum([form.constant, ...terms]) : excess, indexSet);
  return isOpen ? high < 0 : isRequired || high <= 0;
}

/** y = (1 − t)·low + t·high with t in [0, 1], or y = end ± t with t in [0, ∞). It asks nothing where high < low. */
function rescale(problem: Problem, constraint: Constraint, axis: number): IndexChange | null {
  const { graph } = problem;
  const { indexSet } = constraint;
  const { ranges, where, open } = indexSet;
  if (ranges[axis].length > 1 || where.length === 0) return null;
  const ends = [endOf(problem, indexSet, axis, 0), endOf(problem, indexSet, axis, 1)];
  if (ends.every(({ condition }) => condition === undefined)) return null;
  const [low, high] = ends.map(({ node }) => node);
  const t = graph.index(axis);
  const isEndless = graph.equals(low, -Infinity) || graph.equals(high, Infinity);
  const rest = graph.apply("subtract", graph.constant(1), t);
  const position = !isEndless
    ? graph.apply("add", graph.apply("multiply", rest, low), graph.apply("multiply", t, high))
    : graph.equals(high, Infinity)
      ? graph.apply("add", low, t)
      : graph.apply("subtract", high, t);
  const rewrite = (node: NodeId): NodeId => substitute(graph, node, new Map([[t, position]]));
  const excess = graph.apply("subtract", low, high);
  const others = where.filter((condition) => ends.every((end) => end.condition !== condition)).map(rewrite);
  const leftOut = ends.flatMap(({ node }, side) =>
    !isEndless && graph.isConstant(node) && open?.[axis].includes(graph.value[node]) ? side : [],
  );
  const isOpen = leftOut.length > 0 || indexSet.openConditions !== undefined;
  const at = (point: Float64Array, x: Float64Array, share: number): number =>
    valuesAt(graph, [position], x, point.with(axis, share))[0];
  return {
    constraint: {
      ...constraint,
      node: rewrite(constraint.node),
      indexSet: {
        ...indexSet,
        ranges: ranges.with(axis, [[0, isEndless ? Infinity : 1]]),
        where:
          isEndless || isOrdered(problem, indexSet, excess, isOpen)
            ? others
            : [...others, isOpen ? graph.apply("add", excess, graph.constant(LEAST_LENGTH)) : excess],
        open: open?.with(axis, leftOut),
      },
    },
    back: (point, x) => point.with(axis, at(point, x, point[axis])),
    forward(point, x) {
      const [from, to] = [at(point, x, 0), at(point, x, 1)];
      return point.with(axis, clamp((point[axis] - from) / (to - from) || 0, 0, isEndless ? Infinity : 1));
    },
  };
}

/** Makes each interval whose ends move into a fixed one. */
export const fixIntervals: Transform = (problem) =>
  changeIndices(problem, (constraint, axis) => rescale(problem, constraint, axis));

/** The ranges, cut off far out on each endless axis on which the set is bounded at the start. */
function followed({ graph, start }: Problem, set: IndexSet): Ranges {
  const isEndless = ({ low, high }: Interval): boolean => high - low === Infinity;
  if (!outline(set.ranges).some(isEndless)) return set.ranges;
  const window = outline(windowAt(graph, set, start));
  const box = outline(set.ranges).map((side, axis) =>
    isEndless(side) && !isEndless(window[axis]) ? between(-VAST, VAST) : side,
  );
  return clipRanges(set.ranges, box) ?? set.ranges;
}

/** Cuts endless sides off where the conditions and the bounds of the variables allow. */
export const narrowRanges: Transform = (problem) =>
  changeIndices(problem, (constraint, axis) => {
    if (axis > 0) return null;
    const { graph, lower, upper } = problem;
    const { indexSet } = constraint;
    const bounded = boundEndlessSides(graph, indexSet.ranges, indexSet.where, (j) => between(lower[j], upper[j]));
    const ranges = isMoving(graph, indexSet) ? followed(problem, { ...indexSet, ranges: bounded }) : bounded;
    if (ranges === indexSet.ranges) return null;
    return {
      constraint: { ...constraint, indexSet: { ...indexSet, ranges } },
      back: (point) => point,
      forward: (point) => point,
    };
  });
