import { isLeaf, type NodeId } from "../../expression/graph.ts";
import { axesOf, flatten, single } from "../expressions/combination.ts";
import type { Expressions } from "../expressions/expressions.ts";
import {
  add,
  between,
  clamp,
  EVERYTHING,
  exactly,
  isDefined,
  magnitude,
  MINUS_ONE,
  multiply,
  ONE,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import type { Combination, Condition, Query } from "../expressions/query.ts";
import { outline } from "../../numeric/intervals/boxes.ts";
import type { Subproblem, Maximise, Maximum } from "./subproblem.ts";
import { rangeOf } from "../../expression/nodes.ts";

/** Terms and conditions that share no axis with any others. */
interface Group {
  readonly axes: number;
  readonly terms: Combination["terms"];
  readonly conditions: readonly Condition[];
}

/** The gap allowed inside a function, as a share of the gap allowed outside. */
const INNER_GAP = 1e-2;

export function groupsOf(expressions: Expressions, flat: Combination, conditions: readonly Condition[]): Group[] {
  const members: Group[] = [
    ...flat.terms.map((term) => ({ axes: expressions.axes(term[0]), terms: [term], conditions: [] })),
    ...conditions.map((condition) => ({ axes: axesOf(expressions, [condition]), terms: [], conditions: [condition] })),
  ];
  let masks: number[] = [];
  for (const { axes } of members) {
    const merged = masks.reduce((union, mask) => (mask & axes ? union | mask : union), axes);
    masks = [...masks.filter((mask) => (mask & axes) === 0), merged];
  }
  return masks
    .map((axes) => {
      const own = members.filter((member) => member.axes & axes);
      return { axes, terms: own.flatMap(({ terms }) => terms), conditions: own.flatMap((member) => member.conditions) };
    })
    .filter(({ terms }) => terms.length > 0);
}

function taskOf(g: Combination, conditions: readonly Condition[]): Query {
  return { g, conditions, branches: [] };
}

/** `point` with the coordinates of some axes taken from `other`. */
function overlay(point: readonly number[], other: readonly number[], axes: number): number[] {
  return point.map((value, axis) => (axes & (1 << axis) ? other[axis] : value));
}

/**
 * Bounds a sum of functions of separate axes by maximising each alone, and likewise one operator of such functions.
 * The point that it puts together is visited. For a sum, no other way can do better.
 */
export function boundBySeparation(
  subproblem: Subproblem,
  gap: number,
  maximise: Maximise,
): { bound: number; isSum: boolean } {
  const { expressions, query, findings } = subproblem;
  const flat = flatten(expressions, query.g, false);
  const groups = groupsOf(expressions, flat, query.conditions);
  const maxima =
    groups.length === 1
      ? [maximiseOperator(subproblem, groups[0], gap, maximise)]
      : groups.map(({ terms, conditions }) =>
          maximise(subproblem, taskOf({ constant: ZERO, terms }, conditions), gap / groups.length),
        );
  let sum = flat.constant;
  let point = findings.start;
  for (const [k, maximum] of maxima.entries()) {
    if (maximum === undefined) return { bound: Infinity, isSum: false };
    sum = add(sum, between(-Infinity, maximum.bound));
    point = overlay(point, maximum.point, groups[k].axes);
  }
  findings.visit(point);
  return { bound: isDefined(sum) ? sum.high : Infinity, isSum: groups.length > 1 };
}

/** The most that `sign` times an argument reaches. */
function extreme(
  subproblem: Subproblem,
  argument: NodeId,
  sign: Interval,
  { conditions }: Group,
  search: (query: Query) => Maximum,
): Maximum {
  const query = taskOf(single(argument, sign), conditions);
  if (conditions.length > 0) return search(query);
  // Both ends of a product of n factors are asked of both ends of n − 1, which would take 2ⁿ searches.
  const axes = subproblem.expressions.axes(argument);
  const key = [argument, sign.low, ...subproblem.ranges.filter((_, axis) => axes & (1 << axis))].join(" ");
  return (subproblem.extremes[key] ??= search(query));
}

/** For a single term whose arguments have separate axes: the operator is applied to their whole ranges. */
function maximiseOperator(subproblem: Subproblem, group: Group, gap: number, maximise: Maximise): Maximum | undefined {
  const { expressions, findings } = subproblem;
  const { graph } = expressions;
  const [[node, weight]] = group.terms;
  const operator = graph.kind[node];
  const args = graph.args[node];
  const masks = args.map((argument) => expressions.axes(argument));
  const mayShare = operator === "max" ? weight.low >= 0 : operator === "min" && weight.high <= 0;
  const isShared = masks.some((mask, k) => mask !== 0 && masks.slice(0, k).some((other) => (mask & other) !== 0));
  if (group.terms.length > 1 || isLeaf(operator) || (isShared && !mayShare)) return undefined;
  const height = (ranges: readonly Interval[]): number => {
    const { high } = multiply(
      weight,
      rangeOf(graph, node, (argument) => ranges[args.indexOf(argument)]),
    );
    return Number.isNaN(high) ? Infinity : high;
  };
  const search = (query: Query): Maximum =>
    maximise(subproblem, query, (gap * INNER_GAP) / Math.max(1, magnitude(weight)));
  const ranges = args.map((argument) => expressions.enclose(argument, outline(subproblem.ranges)));
  let points = [findings.start];
  for (const [k, argument] of args.entries()) {
    if (masks[k] === 0) continue;
    const heightAt = (end: number): number => height(ranges.with(k, exactly(end)));
    const isFalling = heightAt(ranges[k].low) > heightAt(ranges[k].high);
    const ends: Maximum[] = [];
    let range = EVERYTHING;
    for (const sign of isFalling ? [MINUS_ONE, ONE] : [ONE, MINUS_ONE]) {
      const end = extreme(subproblem, argument, sign, group, search);
      // An infinite bound may stand for a point where the argument is undefined.
      if (!Number.isFinite(end.bound)) return undefined;
      ends.push(end);
      range = clamp(range, multiply(sign, between(-Infinity, end.bound)));
      ranges[k] = isDefined(ranges[k]) ? clamp(ranges[k], range) : range;
      // The other end is of no interest to a monotone operator.
      if (height(ranges) < Infinity && height(ranges) <= heightAt(sign.low * end.bound)) break;
    }
    points = ends.flatMap((end) => [end.point, ...points.map((point) => overlay(point, end.point, masks[k]))]);
  }
  const values = points.map((point) => findings.visit(point));
  return { bound: height(ranges), point: points[values.indexOf(Math.max(...values))] };
}
