import { ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import type { IndexSet } from "../../model/problem.ts";
import type { Range } from "../../numeric/intervals/boxes.ts";
import type { Span } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import type { Expression, Index, Quantifier } from "../syntax/tree.ts";
import { expandBounds, expandShape } from "./bounds.ts";
import { expandCondition, type OpenCondition } from "./conditions.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { count } from "./expressions.ts";
import { scalarNames } from "./table.ts";

/** Is given each index set of a statement, with the values of its counters in words, such as `i = 3`. */
type Visitor = (indexSet: IndexSet, frame: Frame, counters: readonly string[]) => void;
type Box = Omit<IndexSet, "where">;

const SINGLE_POINT: IndexSet = { names: [], ranges: [], where: [] };

/** Making one axis, or one value of a counter, costs about as much as this many operations. */
const STEPS_OF_AN_AXIS = 24;

function refuseVariables(on: Expansion, node: NodeId, span: Span): void {
  if (!on.graph.dependsOn(node, ON_VARIABLES)) return;
  const cure = "Such a generalised SIP is not supported: rescale the index, so that it runs over a fixed set.";
  throw on.refuse(span, `makes the index set depend on ${on.describeDependence(node)}. ${cure}`);
}

function endOfInterval(on: Expansion, node: NodeId, span: Span): number {
  refuseVariables(on, node, span);
  if (on.graph.isConstant(node)) return on.graph.value[node];
  const cure =
    'Give each index a fixed interval and cut the box down with "where", as in "for u in [0, 1], v in [0, 1] where v <= u".';
  throw on.refuse(span, `depends on another index. ${cure}`);
}

function union(ranges: Range[]): Range[] {
  const merged: [number, number][] = [];
  for (const [low, high] of ranges.sort((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last !== undefined && low <= last[1]) last[1] = Math.max(last[1], high);
    else merged.push([low, high]);
  }
  return merged;
}

/** The box with the axes of one more index, whose nodes go into the frame. */
function extend(on: Expansion, box: Box, index: Index, frame: Frame): Box {
  const used = box.names.length;
  const subscripts = expandShape(on, index, frame, used, LIMITS.indexDimensions, "index dimensions");
  const names = scalarNames(index.name, subscripts);
  on.spend(STEPS_OF_AN_AXIS * (used + names.length * index.intervals.length), index);
  const pieces = index.intervals.map((interval) => {
    const { low, high } = expandBounds(on, interval, frame, names, (node, span) => endOfInterval(on, node, span));
    if (low.every((end, axis) => Number.isFinite(high[axis] - end))) return { low, high };
    throw on.refuse(
      interval,
      "is not bounded, as the interval of an index must be. Use a finite end, or substitute y = t/(1 - t).",
    );
  });
  if (pieces.length > 1 && names.length > 1) {
    throw on.refuse(
      index,
      "is a vector with a union, which could apply to each entry or to the whole. Write one constraint for each box, or name each index.",
    );
  }
  const nodes = names.map((_, axis) => on.graph.index(used + axis));
  frame[index.slot] = index.dimensions.length === 0 ? nodes[0] : { ...subscripts, nodes };
  const ranges = names.map((_, axis) => union(pieces.map(({ low, high }) => [low[axis], high[axis]])));
  return { names: box.names.concat(names), ranges: box.ranges.concat(ranges) };
}

/** Expressions that are all at most 0 on the closure of the set where the condition holds. */
function cuts(on: Expansion, condition: OpenCondition, written: Expression): NodeId[] {
  const { graph } = on;
  if ("parts" in condition) {
    const parts = condition.parts.map((part) => cuts(on, part, written));
    if (condition.all) return parts.flat();
    return [
      parts.map((part) => part.reduce((a, b) => graph.apply("max", a, b))).reduce((a, b) => graph.apply("min", a, b)),
    ];
  }
  const { excess, positive, relation } = condition;
  refuseVariables(on, excess, written);
  if (relation === "==" || relation === "!=") {
    throw on.refuse(
      written,
      'must use "<=" or ">=" on a continuous index. For a curve, use its parameter as the index, as in cos(t) and sin(t).',
    );
  }
  if (!positive) return [excess];
  // `a < b` gives the very node that `a <= b` does.
  const isDifference = graph.kind[excess] === "subtract";
  return [
    isDifference
      ? graph.apply("subtract", graph.args[excess][1], graph.args[excess][0])
      : graph.apply("negate", excess),
  ];
}

/** Null where a condition on counters alone rules the set out. */
function cutDown(on: Expansion, box: Box, conditions: readonly Expression[], frame: Frame): IndexSet | null {
  const where: NodeId[] = [];
  for (const written of conditions) {
    const condition = expandCondition(on, written, frame);
    if (condition === false) return null;
    if (condition !== true) for (const cut of cuts(on, condition, written)) where.push(cut);
  }
  return { names: box.names, ranges: box.ranges, where };
}

export function forEachIndexSet(on: Expansion, quantifier: Quantifier | null, visit: Visitor): void {
  const frame: Frame = [];
  if (quantifier === null) return visit(SINGLE_POINT, frame, []);
  const { binders, conditions } = quantifier;
  const descend = (depth: number, box: Box, counters: readonly string[]): void => {
    const binder = binders.at(depth);
    if (binder?.kind === "index") return descend(depth + 1, extend(on, box, binder, frame), counters);
    if (binder?.kind === "counter") {
      return count(on, binder, frame, (value) => {
        on.spend(STEPS_OF_AN_AXIS / 2 + counters.length, binder.range);
        descend(depth + 1, box, [...counters, `${binder.name} = ${value}`]);
      });
    }
    const indexSet = cutDown(on, box, conditions, frame);
    if (indexSet !== null) visit(indexSet, frame, counters);
    else if (counters.length === 0) throw on.refuse(quantifier, 'is empty, because what follows "where" never holds.');
  };
  descend(0, SINGLE_POINT, []);
}
