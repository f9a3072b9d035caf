import type { NodeId } from "../../expression/graph.ts";
import { isCompact, isMoving } from "../../model/index-set.ts";
import type { Constraint, IndexSet } from "../../model/problem.ts";
import { boundSet, convexSetOf } from "../../model/sets/convex-set.ts";
import { affinePieces } from "../../model/sets/forms.ts";
import { SINGLE_POINT } from "../../model/sign.ts";
import { LimitRefusal, type Span } from "../errors.ts";
import { grouped, LIMITS } from "../limits.ts";
import type { Expression, Index, Quantifier } from "../syntax/tree.ts";
import { expandShape } from "./bounds.ts";
import { expandCondition, type OpenCondition } from "./conditions.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { count } from "./counters.ts";
import { expandAxes } from "./index-ranges.ts";
import { scalarNames } from "./table.ts";

/** Is given each index set of a statement, with the values of its counters in words, such as `i = 3`. */
type Visitor = (indexSet: IndexSet, frame: Frame, counters: readonly string[]) => void;

/** Making one axis, or one value of a counter, costs about as much as this many operations. */
const STEPS_OF_AN_AXIS = 24;

/** The set with the axes of one more index, whose nodes go into the frame. */
function extend(on: Expansion, set: IndexSet, index: Index, frame: Frame): IndexSet {
  const used = set.names.length;
  const subscripts = expandShape(on, index, frame, used, LIMITS.affineIndexDimensions, "index dimensions");
  const names = scalarNames(index.name, subscripts);
  on.spend(STEPS_OF_AN_AXIS * (used + names.length * index.intervals.length), index);
  const nodes = names.map((_, axis) => on.graph.index(used + axis));
  const axes = expandAxes(on, index, frame, names, nodes);
  frame[index.slot] =
    index.dimensions.length === 0
      ? nodes[0]
      : { firstSubscripts: subscripts.firstSubscripts, shape: subscripts.shape, nodes };
  const ranges = set.ranges.slice();
  const where = set.where.slice();
  let isOpen = set.open !== undefined;
  let { openConditions } = set;
  for (let k = 0; k < axes.length; k++) {
    const axis = axes[k];
    ranges.push(axis.ranges);
    for (let i = 0; i < axis.where.length; i++) where.push(axis.where[i]);
    isOpen ||= axis.open.length > 0;
    if (axis.openConditions.length > 0) openConditions = [...(openConditions ?? []), ...axis.openConditions];
  }
  const extended = { names: set.names.concat(names), ranges, where };
  if (!isOpen && !openConditions) return extended;
  const open = [...(set.open ?? set.names.map(() => [])), ...axes.map((axis) => axis.open)];
  return { ...extended, ...(isOpen && { open }), ...(openConditions && { openConditions }) };
}

/** The set with finite ranges, as far as its conditions bound it whatever the variables are. */
function bounded(on: Expansion, set: IndexSet, { binders }: Quantifier): IndexSet {
  if (isCompact(set)) return set;
  const ranges = boundSet(on.graph, set);
  for (const binder of isMoving(on.graph, set) ? [] : binders) {
    if (binder.kind === "counter" || binder.intervals.length > 0) continue;
    const endless = set.names.find(
      (name, axis) => name.split("[")[0] === binder.name && !ranges[axis].flat().every(Number.isFinite),
    );
    if (endless === undefined) continue;
    const cure = `Give it one, as in "${binder.name} in [-1, 1]", or "${binder.name} in [-inf, inf]" if it has no end.`;
    throw on.refuse(binder, `has no interval, and the conditions were not found to bound ${endless}. ${cure}`);
  }
  return ranges === set.ranges ? set : { ...set, ranges, written: set.ranges };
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
function cutDown(on: Expansion, box: IndexSet, conditions: readonly Expression[], frame: Frame): IndexSet | null {
  if (conditions.length === 0) return box;
  const where = [...box.where];
  for (const written of conditions) {
    const condition = expandCondition(on, written, frame);
    if (condition === false) return null;
    if (condition !== true) for (const cut of cuts(on, condition, written)) where.push(cut);
  }
  return { ...box, where };
}

/** Refuses more indices than a search can cover, unless the constraint's worst case is known by duality. */
export function checkIndexCount({ graph }: Expansion, { node, indexSet }: Constraint, span: Span): void {
  const count = indexSet.names.length;
  if (count <= LIMITS.indexDimensions) return;
  const isAffine = affinePieces(graph, node) !== null;
  if (isAffine && convexSetOf(graph, indexSet)) return;
  const need = isAffine
    ? "range over a closed box, a polytope, an ellipsoid or a ball of the 1-, 2- or inf-norm, which no variable moves"
    : "enter the constraint linearly";
  const limits = `past the limit of ${LIMITS.indexDimensions}. Up to ${grouped(LIMITS.affineIndexDimensions)} are allowed`;
  throw new LimitRefusal(span, `This has ${grouped(count)} index dimensions, ${limits} where they ${need}.`);
}

export function forEachIndexSet(on: Expansion, quantifier: Quantifier | null, visit: Visitor): void {
  const frame: Frame = [];
  if (quantifier === null) return visit(SINGLE_POINT, frame, []);
  const { binders, conditions } = quantifier;
  const descend = (depth: number, box: IndexSet, counters: readonly string[]): void => {
    const binder = depth < binders.length ? binders[depth] : undefined;
    if (binder?.kind === "index") return descend(depth + 1, extend(on, box, binder, frame), counters);
    if (binder?.kind === "counter") {
      return count(on, binder, frame, (value) => {
        on.spend(STEPS_OF_AN_AXIS / 2 + counters.length, binder.range);
        descend(depth + 1, box, [...counters, `${binder.name} = ${value}`]);
      });
    }
    const indexSet = cutDown(on, box, conditions, frame);
    if (indexSet !== null) visit(bounded(on, indexSet, quantifier), frame, counters);
    else if (counters.length === 0) throw on.refuse(quantifier, 'is empty, because what follows "where" never holds.');
  };
  descend(0, SINGLE_POINT, []);
}
