/**
 * Methods need finite, closed ranges. An endless one is mapped by a double exponential, which spreads the samples over
 * the decades, and is cut off where double precision can no longer be trusted. An open end is cut off likewise.
 */
import { substitute } from "../../expression/derivatives.ts";
import type { Graph, NodeId } from "../../expression/graph.ts";
import { valuesAt } from "../../expression/values.ts";
import { clamp } from "../../numeric/dense.ts";
import type { Range } from "../../numeric/intervals/boxes.ts";
import type { Constraint, IndexSet, Problem } from "../problem.ts";
import { Probe } from "../sets/probe.ts";
import { changeIndices, type IndexChange } from "./indices.ts";
import type { Transform } from "./transform.ts";

/** Where a constraint has grown past this multiple of its size at its own scale, it is divided down to that. */
const MOST_GROWTH = 1e3;

/** The part of an axis that lies beyond `end`, as `end` + `direction` · `scale` · spread(s), with s in `range`. */
interface Reach {
  readonly end: number;
  readonly direction: number;
  readonly scale: number;
  readonly range: Range;
  /** `exp` for an end that is left out, and `sinh` for one that is not. */
  readonly spread: "exp" | "sinh";
  /** The positions at its own scale, and at the nearest and the farthest that is looked at. */
  readonly landmarks: readonly number[];
}

const gather = (spread: Reach["spread"], ratio: number): number =>
  Math.asinh(spread === "exp" ? Math.log(ratio) : Math.asinh(ratio));

function reachFrom(probe: Probe, end: number, direction: number, spread: Reach["spread"]): Reach {
  const distances = probe.trusted(end, direction, Infinity);
  const [nearest = 1, farthest = 2] = [distances[0], distances.at(-1)];
  const scale = clamp(probe.scaleOf(end, direction, distances) * (spread === "exp" ? 10 : 1), nearest, farthest);
  const range: Range = [spread === "exp" ? gather(spread, nearest / scale) : 0, gather(spread, farthest / scale)];
  const landmarks = [scale, 10 * scale, nearest, farthest].map(
    (distance) => end + direction * Math.min(distance, farthest),
  );
  return { end, direction, scale, range, spread, landmarks };
}

function positionIn(graph: Graph, { end, direction, scale, spread }: Reach, s: NodeId): NodeId {
  const distance = graph.apply(
    "multiply",
    graph.constant(direction * scale),
    graph.apply(spread, graph.apply("sinh", s)),
  );
  return graph.apply("add", graph.constant(end), distance);
}

/** An axis in a new index t. */
interface Mapping {
  readonly position: NodeId;
  readonly ranges: readonly Range[];
  readonly reaches: readonly Reach[];
}

function mapHalfLine(graph: Graph, t: NodeId, reach: Reach): Mapping {
  return { position: positionIn(graph, reach, t), ranges: [reach.range], reaches: [reach] };
}

function mapLine(graph: Graph, t: NodeId, probe: Probe): Mapping {
  const reaches = [-1, 1].map((direction) => reachFrom(probe, 0, direction, "sinh"));
  const scale = Math.min(...reaches.map((reach) => reach.scale));
  const [low, high] = reaches.map(
    ({ landmarks, direction }) => direction * gather("sinh", Math.abs(landmarks[3]) / scale),
  );
  return { position: positionIn(graph, { ...reaches[1], scale }, t), ranges: [[low, high]], reaches };
}

/** The finite ranges of a union keep their places, and an endless one goes on from its end. */
function mapUnion(graph: Graph, t: NodeId, probe: Probe, union: readonly Range[]): Mapping {
  const unit = Math.max(1, ...union.flat().filter(Number.isFinite).map(Math.abs));
  const reaches: Reach[] = [];
  let position = t;
  const ranges = union.map(([low, high]): Range => {
    if (high - low < Infinity) return [low, high];
    const reach = high === Infinity ? reachFrom(probe, low, 1, "sinh") : reachFrom(probe, high, -1, "sinh");
    const { end, direction } = reach;
    const s = graph.apply("divide", graph.apply("subtract", t, graph.constant(end)), graph.constant(direction * unit));
    position = graph.apply("select", s, positionIn(graph, reach, s), position);
    reaches.push(reach);
    const far = end + direction * unit * reach.range[1];
    return [Math.min(end, far), Math.max(end, far)];
  });
  return { position, ranges, reaches };
}

function closeEnds(probe: Probe, union: readonly Range[], open: readonly number[]): Range[] {
  return union.map(([low, high]) => {
    const inward = (end: number, direction: number): number =>
      open.includes(end)
        ? end + direction * (probe.trusted(end, direction, (high - low) / 2).at(0) ?? (high - low) / 2)
        : end;
    return [Math.min(inward(low, 1), high), Math.max(inward(high, -1), low)];
  });
}

/** A positive expression in the indices by which to divide the constraint. It is 1 until the constraint has grown very large. */
function dampingOf(graph: Graph, probe: Probe, reaches: readonly Reach[]): NodeId {
  const sizes = reaches.map(({ landmarks }) => landmarks.map((position) => probe.sizeAt(position)));
  const ceiling = MOST_GROWTH * Math.max(1, ...sizes.flatMap((each) => each.slice(0, 2)));
  if (!sizes.some((each) => each.some((size) => size > ceiling)) || !(ceiling < Infinity)) return graph.constant(1);
  const squares = probe.parts.map((part) => graph.apply("power", probe.freeze(part), graph.constant(2)));
  const ratio = graph.apply("divide", graph.apply("sqrt", graph.sum(squares)), graph.constant(ceiling));
  return graph.apply("max", graph.constant(1), ratio);
}

/** The t at which a monotone position is nearest to y. */
function invert(positionAt: (t: number) => number, ranges: readonly Range[], y: number): number {
  let [low, high] = [ranges[0][0], ranges[ranges.length - 1][1]];
  const sign = Math.sign(positionAt(high) - positionAt(low));
  for (
    let middle = (low + high) / 2, round = 0;
    low < middle && middle < high && round < 200;
    middle = (low + high) / 2, round++
  ) {
    if (sign * (positionAt(middle) - y) < 0) low = middle;
    else high = middle;
  }
  return Math.abs(positionAt(low) - y) < Math.abs(positionAt(high) - y) ? low : high;
}

function compact(problem: Problem, constraint: Constraint, axis: number): IndexChange | null {
  const { graph } = problem;
  const { indexSet } = constraint;
  const [union, open] = [indexSet.ranges[axis], indexSet.open?.[axis] ?? []];
  const [low, high] = [union[0][0], union[union.length - 1][1]];
  if (high - low < Infinity && open.length === 0) return null;
  const probe = new Probe(problem, constraint, axis);
  const t = graph.index(axis);
  const [end, direction] = high === Infinity ? [low, 1] : [high, -1];
  const { position, ranges, reaches } =
    union.length > 1 || high - low < Infinity
      ? mapUnion(graph, t, probe, closeEnds(probe, union, open))
      : Number.isFinite(end)
        ? mapHalfLine(graph, t, reachFrom(probe, end, direction, open.includes(end) ? "exp" : "sinh"))
        : mapLine(graph, t, probe);
  const rewrite = (node: NodeId): NodeId => substitute(graph, node, new Map([[t, position]]));
  const positionAt = (share: number): number =>
    valuesAt(graph, [position], [], new Float64Array(axis + 1).fill(share))[0];
  const mapped: IndexSet = {
    ...indexSet,
    ranges: indexSet.ranges.with(axis, ranges),
    where: indexSet.where.map(rewrite),
    open: indexSet.open?.with(axis, []),
    stretched: [...(indexSet.stretched ?? []), ...(reaches.length > 0 ? [axis] : [])],
  };
  const node = rewrite(graph.apply("divide", constraint.node, dampingOf(graph, probe, reaches)));
  return {
    constraint: { ...constraint, node, indexSet: mapped },
    back: (point) => point.with(axis, positionAt(point[axis])),
    forward: (point) =>
      point.with(
        axis,
        reaches.length > 0
          ? invert(positionAt, ranges, point[axis])
          : clamp(point[axis], ranges[0][0], ranges[ranges.length - 1][1]),
      ),
  };
}

export const compactRanges: Transform = (problem) =>
  changeIndices(problem, (constraint, axis) => compact(problem, constraint, axis));
