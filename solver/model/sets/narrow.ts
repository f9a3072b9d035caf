import { isLeaf, ON_INDICES, type Graph, type NodeId } from "../../expression/graph.ts";
import { rangeOf } from "../../expression/nodes.ts";
import { OPERATORS } from "../../expression/operators/index.ts";
import { outline, type Box, type Range, type Ranges } from "../../numeric/intervals/boxes.ts";
import {
  add,
  between,
  divide,
  EVERYTHING,
  exactly,
  isDefined,
  negate,
  ONE,
  square,
  subtract,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";

/** The range of each variable, by position. */
export type VariableRanges = (position: number) => Interval;

/** A bound passes along a chain of indices by one link a sweep. */
const MOST_SWEEPS = 24;

const meet = (a: Interval, b: Interval): Interval =>
  isDefined(b) ? between(Math.max(a.low, b.low), Math.min(a.high, b.high)) : a;
const around = ({ high }: Interval): Interval => between(-high, high);
const positivePart = ({ low, high }: Interval): Interval => between(Math.max(low, 0), Math.max(high, 0));

/** The ranges of `nodes`, which must hold their own arguments, over a box. `orElse` stands for one that may be undefined. */
export function rangesOver(
  graph: Graph,
  nodes: readonly NodeId[],
  box: Box,
  variables: VariableRanges,
  orElse?: Interval,
): Map<NodeId, Interval> {
  const ranges = new Map<NodeId, Interval>();
  const read = (node: NodeId): Interval => ranges.get(node) ?? EVERYTHING;
  for (const node of nodes) {
    const [kind, value] = [graph.kind[node], graph.value[node]];
    const range = !isLeaf(kind)
      ? rangeOf(graph, node, read)
      : kind === "variable"
        ? variables(value)
        : kind === "index"
          ? box[value]
          : exactly(value);
    ranges.set(node, isDefined(range) ? range : (orElse ?? range));
  }
  return ranges;
}

/** For each term of a sum, the sum of the others. */
function sumsOfOthers(terms: readonly Interval[]): Interval[] {
  const before = [ZERO];
  for (const term of terms.slice(0, -1)) before.push(add(before[before.length - 1], term));
  for (let k = terms.length - 1, after = ZERO; k >= 0; after = add(after, terms[k--]))
    before[k] = add(before[k], after);
  return before;
}

/** Where the arguments lie if the node's value lies in `range`. An entry that is missing or undefined says nothing. */
function invert(graph: Graph, node: NodeId, range: Interval, args: readonly Interval[]): Interval[] {
  const [a, b] = args;
  const [atMost, atLeast] = [between(-Infinity, range.high), between(range.low, Infinity)];
  switch (graph.kind[node]) {
    case "add":
      return sumsOfOthers(args).map((others) => subtract(range, others));
    case "subtract":
      return [add(range, b), subtract(a, range)];
    case "negate":
      return [negate(range)];
    case "multiply":
      return [divide(range, b), divide(range, a)];
    case "divide":
      return [OPERATORS.multiply.enclose(range, b, ZERO), divide(a, range)];
    case "abs":
      return [around(range)];
    case "max":
      return [atMost, atMost];
    case "min":
      return [atLeast, atLeast];
    case "sqrt":
    case "length":
      return [between(-Infinity, square(positivePart(range)).high)];
    case "exp":
      return range.high > 0 ? [between(-Infinity, OPERATORS.log.enclose(exactly(range.high), ZERO, ZERO).high)] : [];
    case "power": {
      if (!(b.low === b.high && b.low > 0)) return [];
      const root = OPERATORS.power.enclose(positivePart(range), divide(ONE, b), ZERO);
      return [b.low % 2 === 0 ? around(root) : between(-Infinity, root.high)];
    }
    default:
      return [];
  }
}

/** One pass up the graph and one down. Null where no point of the box meets the conditions. */
function sweep(
  graph: Graph,
  where: readonly NodeId[],
  nodes: readonly NodeId[],
  box: Box,
  variables: VariableRanges,
  easing: number,
): Box | null {
  const ranges = rangesOver(graph, nodes, box, variables, EVERYTHING);
  const read = (node: NodeId): Interval => ranges.get(node) ?? EVERYTHING;
  const limited = new Set<NodeId>();
  const limit = (node: NodeId, range: Interval): void => {
    ranges.set(node, meet(read(node), range));
    limited.add(node);
  };
  for (const condition of where) limit(condition, between(-Infinity, easing));
  const narrowed = [...box];
  for (const node of nodes.toReversed()) {
    if (!limited.has(node)) continue;
    const [range, args] = [read(node), graph.args[node]];
    if (!isDefined(range)) return null;
    if (graph.kind[node] === "index") narrowed[graph.value[node]] = range;
    else if (graph.dependsOn(node, ON_INDICES))
      invert(graph, node, range, args.map(read)).forEach((each, k) => limit(args[k], each));
  }
  return narrowed;
}

/** A box within `box` that holds all of its points that exceed no condition by more than `easing`, for any such variables. Null if there is none. */
export function narrowBox(
  graph: Graph,
  where: readonly NodeId[],
  box: Box,
  variables: VariableRanges,
  easing = 0,
): Box | null {
  const nodes = graph.reachable(where);
  const countEndless = (sides: Box): number =>
    sides.reduce((count, { low, high }) => count + Number(low === -Infinity) + Number(high === Infinity), 0);
  let narrowed: Box | null = box;
  for (
    let sweeps = 0, before = Infinity;
    narrowed && sweeps < MOST_SWEEPS && countEndless(narrowed) < before;
    sweeps++
  ) {
    before = countEndless(narrowed);
    narrowed = sweep(graph, where, nodes, narrowed, variables, easing);
  }
  return narrowed;
}

/** The parts of the ranges that lie in a box; null where an axis has none. */
export function clipRanges(ranges: Ranges, box: Box): Ranges | null {
  const clipped = ranges.map((union, axis) =>
    union
      .map(([low, high]): Range => [Math.max(low, box[axis].low) + 0, Math.min(high, box[axis].high) + 0])
      .filter(([low, high]) => low <= high),
  );
  return clipped.every((union) => union.length > 0) ? clipped : null;
}

/** The ranges, with each endless side cut off where the conditions allow. Those of an empty set become one point. */
export function boundEndlessSides(
  graph: Graph,
  ranges: Ranges,
  where: readonly NodeId[],
  variables: VariableRanges,
): Ranges {
  const whole = outline(ranges);
  if (where.length === 0 || whole.every(({ low, high }) => high - low < Infinity)) return ranges;
  const box = narrowBox(graph, where, whole, variables);
  const sides = box?.map(({ low, high }, axis) =>
    between(whole[axis].low === -Infinity ? low : -Infinity, whole[axis].high === Infinity ? high : Infinity),
  );
  const anyPoint = ([[low, high]]: readonly Range[]): Range[] => [
    [Math.min(Math.max(0, low), high), Math.min(Math.max(0, low), high)],
  ];
  return (sides && clipRanges(ranges, sides)) ?? ranges.map(anyPoint);
}
