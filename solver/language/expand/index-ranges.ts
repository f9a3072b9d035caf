import type { Graph, NodeId } from "../../expression/graph.ts";
import { operandsOf } from "../../model/transforms/intervals.ts";
import type { Range } from "../../numeric/intervals/boxes.ts";
import type { Index, Interval } from "../syntax/tree.ts";
import { checkBounds, expandForEach } from "./bounds.ts";
import type { Expansion, Frame } from "./expansion.ts";

/** What the intervals of an index make of one of its axes. */
export interface Axis {
  readonly ranges: Range[];
  readonly open: number[];
  /** The conditions that stand for ends which are not constants. */
  readonly where: NodeId[];
  readonly openConditions: readonly NodeId[];
}

/** One interval on one axis. An end that is not a constant is infinite here, and has a condition. */
interface Stretch {
  readonly low: number;
  readonly high: number;
  readonly open: Interval["open"];
  readonly where: NodeId[];
}

const WHOLE_LINE: Axis = { ranges: [[-Infinity, Infinity]], open: [], where: [], openConditions: [] };

function expandStretches(
  on: Expansion,
  interval: Interval,
  frame: Frame,
  names: readonly string[],
  nodes: readonly NodeId[],
): Stretch[] {
  const { graph } = on;
  const { open } = interval;
  const lows = expandForEach(on, interval.low, frame, names.length);
  const highs = expandForEach(on, interval.high, frame, names.length);
  const endAt = (node: NodeId): number => (graph.isConstant(node) ? graph.endAt(node) : NaN);
  const low = lows.map(endAt);
  const high = highs.map(endAt);
  checkBounds(on, interval, names, low, high);
  return nodes.map((index, k) => {
    const isLowFixed = graph.isConstant(lows[k]);
    const isHighFixed = graph.isConstant(highs[k]);
    if ((isLowFixed && Number.isNaN(low[k])) || (isHighFixed && Number.isNaN(high[k])))
      on.finite(graph.constant(NaN), interval);
    if (low[k] === high[k] && open.includes(true))
      throw on.refuse(interval, "is empty. Write square brackets for a single point.");
    if (high[k] - low[k] === Infinity && Number.isFinite(low[k]) && Number.isFinite(high[k]))
      throw on.refuse(interval, 'is longer than the largest number. Write "inf" for an end that is not there.');
    const where: NodeId[] = [];
    if (!isLowFixed) where.push(graph.apply("subtract", lows[k], index));
    if (!isHighFixed) where.push(graph.apply("subtract", index, highs[k]));
    return { low: isLowFixed ? low[k] : -Infinity, high: isHighFixed ? high[k] : Infinity, open, where };
  });
}

function unite(stretches: readonly Stretch[]): Pick<Axis, "ranges" | "open"> {
  const holds = (end: number): boolean =>
    stretches.some(({ low, high, open }) => (open[0] ? low < end : low <= end) && (open[1] ? end < high : end <= high));
  const ranges: [number, number][] = [];
  for (const { low, high } of stretches.toSorted((a, b) => a.low - b.low || 0)) {
    const last = ranges.at(-1);
    if (last !== undefined && (low < last[1] || low === last[0] || (low === last[1] && holds(low))))
      last[1] = Math.max(last[1], high);
    else ranges.push([low, high]);
  }
  const ends = stretches.flatMap(({ low, high, open }) =>
    [low, high].filter((end, k) => open[k] && Number.isFinite(end)),
  );
  return { ranges, open: [...new Set(ends)].filter((end) => !holds(end)) };
}

function openConditionsOf({ where, open }: Stretch, index: NodeId, graph: Graph): NodeId[] {
  return where.filter((condition) => open[operandsOf(graph, condition)[1] === index ? 0 : 1]);
}

/** For a union with an end that is not a constant: one condition, which holds in any of its intervals. */
function inAnyOf({ graph }: Expansion, stretches: readonly Stretch[], index: NodeId): NodeId[] {
  const excesses = stretches.map(({ low, high, where }) => [
    ...where,
    ...(low > -Infinity ? [graph.apply("subtract", graph.constant(low), index)] : []),
    ...(high < Infinity ? [graph.apply("subtract", index, graph.constant(high))] : []),
  ]);
  if (excesses.some((each) => each.length === 0)) return [];
  return [
    excesses.map((each) => each.reduce((a, b) => graph.apply("max", a, b))).reduce((a, b) => graph.apply("min", a, b)),
  ];
}

/** The axes of an index, whose scalars have these names and nodes. */
export function expandAxes(
  on: Expansion,
  index: Index,
  frame: Frame,
  names: readonly string[],
  nodes: readonly NodeId[],
): Axis[] {
  const intervals = index.intervals.map((interval) => expandStretches(on, interval, frame, names, nodes));
  if (intervals.length > 1 && names.length > 1) {
    throw on.refuse(
      index,
      "is a vector with a union, which could apply to each entry or to the whole. Write one constraint for each box, or name each index.",
    );
  }
  return nodes.map((node, axis) => {
    if (intervals.length === 0) return WHOLE_LINE;
    const { low, high, open, where } = intervals[0][axis];
    if (intervals.length === 1 && !open[0] && !open[1])
      return { ranges: [[low, high]], open: [], where, openConditions: [] };
    const stretches = intervals.map((each) => each[axis]);
    const isFixed = stretches.every(({ where }) => where.length === 0);
    const conditions = isFixed || stretches.length === 1 ? stretches[0].where : inAnyOf(on, stretches, node);
    const leftOut = stretches.flatMap((stretch) => openConditionsOf(stretch, node, on.graph));
    const openConditions = stretches.length > 1 && leftOut.length > 0 ? conditions : leftOut;
    return { ...unite(stretches), where: conditions, openConditions };
  });
}
