/** Pictures need index sets that are finite, closed and at rest. */
import { ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import { alternativesOf, isCompact, isMoving } from "../../model/index-set.ts";
import type { Constraint, Problem } from "../../model/problem.ts";
import { clipRanges, narrowBox } from "../../model/sets/narrow.ts";
import { Probe } from "../../model/sets/probe.ts";
import { windowAt } from "../../model/sets/window.ts";
import { compactRanges } from "../../model/transforms/endless.ts";
import { fixIntervals, narrowRanges } from "../../model/transforms/intervals.ts";
import { chain } from "../../model/transforms/transform.ts";
import { outline, type Range } from "../../numeric/intervals/boxes.ts";
import { between, exactly } from "../../numeric/intervals/interval.ts";
import { withValues } from "./point.ts";
import type { Landmark } from "./types.ts";

/** In multiples of a constraint's own scale: how much of an endless range is shown, on an even and a logarithmic axis. */
const EVEN_REACH = 12;
const LOGARITHMIC_REACH = [0.1, 1e3];
/** The view is widened to a landmark that is no more than this many times further out. */
const FARTHEST_LANDMARK = 1e3;
/** The share of a range that is left blank at an open end, and the room around a set of two or more indices that moves. */
const OPEN_GAP = 2e-3;
const MARGIN = 0.15;

function windowOf(problem: Problem, constraint: Constraint, axis: number, marks: readonly number[]): Range[] {
  const { ranges, open } = constraint.indexSet;
  const isOpen = (end: number): boolean => open?.[axis].includes(end) ?? false;
  const probe = new Probe(problem, constraint, axis);
  /** The least and the most distance from an end that are shown. */
  const shown = (end: number, direction: number): Range => {
    const scale = probe.scaleOf(end, direction, probe.trusted(end, direction, Infinity));
    const [least, most] = (end === 0 && isOpen(end) ? LOGARITHMIC_REACH : [OPEN_GAP, EVEN_REACH]).map(
      (share) => share * scale,
    );
    const distances = marks
      .map((mark) => direction * (mark - end))
      .filter((each) => each > least / FARTHEST_LANDMARK && each < most * FARTHEST_LANDMARK);
    return [
      isOpen(end) ? Math.min(least, ...distances) : 0,
      Math.max(most, ...distances.map((each) => (1 + MARGIN) * each)),
    ];
  };
  return ranges[axis].map(([low, high]): Range => {
    if (high - low < Infinity)
      return [low + (isOpen(low) ? OPEN_GAP * (high - low) : 0), high - (isOpen(high) ? OPEN_GAP * (high - low) : 0)];
    if (low === -high) return [-shown(0, -1)[1], shown(0, 1)[1]];
    const [near, far] = high === Infinity ? shown(low, 1) : shown(high, -1);
    return high === Infinity ? [low + near, low + far] : [high - far, high - near];
  });
}

/** The set as it is at x, in a box that fits it. */
function atRest({ graph }: Problem, { indexSet }: Constraint, x: Float64Array): Constraint["indexSet"] {
  const box = narrowBox(graph, indexSet.where, outline(indexSet.ranges), (j) => exactly(x[j]));
  const room = indexSet.names.length > 1 ? MARGIN : 0;
  const roomy = box?.map(({ low, high }) =>
    high - low < Infinity ? between(low - room * (high - low), high + room * (high - low)) : between(low, high),
  );
  const where = indexSet.where.map((condition) => withValues(graph, condition, x));
  return { ...indexSet, ranges: (roomy && clipRanges(indexSet.ranges, roomy)) ?? indexSet.ranges, where };
}

/** The problem with each index set as it is at x, and with the part of an endless one in which something happens. */
export function inView(stated: Problem, x: Float64Array, landmarks: readonly Landmark[] = []): Problem {
  const problem = { ...stated, start: x };
  const constraints = stated.constraints.map((given, k) => {
    const constraint = isMoving(stated.graph, given.indexSet)
      ? { ...given, indexSet: atRest(stated, given, x) }
      : given;
    if (isCompact(constraint.indexSet)) return constraint;
    const { names, where } = constraint.indexSet;
    const marks = landmarks.filter((landmark) => landmark.constraint === k);
    const ranges = names.map((_, axis) =>
      windowOf(
        problem,
        constraint,
        axis,
        marks.map(({ index }) => index[axis]),
      ),
    );
    return { ...constraint, indexSet: { names, ranges, where } };
  });
  return { ...stated, constraints };
}

/** The problem over fixed sets that serve for every x, and the landmarks' places in them. */
export function forEveryPoint(
  stated: Problem,
  x: Float64Array,
  marks: readonly Landmark[] = [],
): { problem: Problem; landmarks: Landmark[] } {
  const { graph } = stated;
  // No few points stand for a set that can be anywhere, so those of one without a box are taken from around where it is.
  const near = stated.constraints.map((constraint) => {
    const { indexSet } = constraint;
    const isLoose = isMoving(graph, indexSet) && indexSet.names.length > 1 && !isCompact(indexSet);
    return isLoose ? { ...constraint, indexSet: { ...indexSet, ranges: windowAt(graph, indexSet, x) } } : constraint;
  });
  const { problem, indexForward } = chain({ ...stated, constraints: near }, [
    fixIntervals,
    narrowRanges,
    compactRanges,
  ]);
  const constraints = problem.constraints.map((constraint) => {
    if (!isMoving(graph, constraint.indexSet)) return constraint;
    const node = alternativesOf(graph, constraint).reduce((a: NodeId, b) => graph.apply("min", a, b));
    const where = constraint.indexSet.where.filter((condition) => !graph.dependsOn(condition, ON_VARIABLES));
    return { ...constraint, node, indexSet: { ...constraint.indexSet, where } };
  });
  const landmarks = marks
    .filter(({ constraint, index }) => constraints[constraint]?.indexSet.names.length === index.length)
    .map(({ constraint, index }) => ({
      constraint,
      index: [...indexForward(constraint, Float64Array.from(index), x)],
    }));
  return { problem: { ...problem, constraints }, landmarks };
}
