/** What each statement over an index confines, and between which bounds. */
import { ON_INDICES, type NodeId } from "../../../expression/graph.ts";
import { forEachIndexSet } from "../../../language/expand/index-sets.ts";
import { bare } from "../../../language/syntax/parts.ts";
import type { Objective, Requirement } from "../../../language/syntax/tree.ts";
import type { IndexSet } from "../../../model/problem.ts";
import { groupBy } from "../../../numeric/groups.ts";
import { isCallOf, type Design, type Term } from "./design.ts";

/** low ≤ term ≤ high. Null leaves a side open. */
export interface Bounded {
  readonly term: Term;
  readonly low: NodeId | null;
  readonly high: NodeId | null;
}

export interface Limit extends Bounded {
  readonly indexSet: IndexSet;
  /** The same set, made finite. */
  readonly window: IndexSet;
  /** The values of the statement's counters, such as `i = 3`. */
  readonly counters: readonly string[];
}

/** Of a statement with counters, no more instances than this are drawn. */
const MOST_INSTANCES = 200;

function sidesOf(design: Design, statement: Requirement | Objective, frame: Term["frame"]): Bounded[] {
  const { graph, problem } = design;
  if (statement.kind === "objective") {
    const size = problem.objective;
    const level = problem.inDecibels ? graph.apply("multiply", graph.constant(20), graph.apply("log10", size)) : size;
    const [low, high] = statement.sense === "minimize" ? [null, level] : [level, null];
    return [{ term: { expression: bare(statement.value), frame }, low, high }];
  }
  const { operands, operators } = statement.comparison;
  const terms = operands.map((operand): Term => ({ expression: bare(operand), frame }));
  const values = terms.map((term) => design.quantityOf(term));
  if (!values.every((value) => typeof value === "number")) return [];
  const step = operators[0] === ">=" ? -1 : 1;
  const bound = (k: number): NodeId | null =>
    k in values && Number.isFinite(graph.value[values[k]]) ? values[k] : null;
  return terms.map((term, k) => ({ term, low: bound(k - step), high: bound(k + step) }));
}

/** One for each side that uses an index, of each instance of each statement. */
export function limitsOf(design: Design): Limit[] {
  const { on, problem } = design;
  const limits: Limit[] = [];
  const keyOf = ({ ranges, where }: IndexSet): string => `${ranges.join(";")} ${where.join()}`;
  const byLine = groupBy([...problem.constraints.keys()], (position) => problem.constraints[position].line);
  for (const statement of design.statements) {
    if (statement.kind !== "constraint" && statement.kind !== "objective") continue;
    if (!statement.quantifier?.binders.some(({ kind }) => kind === "index") || statement.quantifier.roots) continue;
    let instances = 0;
    forEachIndexSet(on, statement.quantifier, (indexSet, frame, counters) => {
      if (instances++ >= MOST_INSTANCES) return;
      const key = keyOf(indexSet);
      const position = byLine.get(statement.line)?.find((k) => keyOf(problem.constraints[k].indexSet) === key);
      if (position === undefined) return;
      const window = design.inView.constraints[position].indexSet;
      for (const side of sidesOf(design, statement, [...frame])) {
        if (design.uses(design.quantityOf(side.term), ON_INDICES)) limits.push({ ...side, indexSet, window, counters });
      }
    });
  }
  return limits;
}

/** The bounds after a rising or a falling function. */
export function mapped({ low, high }: Bounded, term: Term, map: (bound: NodeId) => NodeId, rises = true): Bounded {
  const [first, second] = [low, high].map((bound) => (bound === null ? null : map(bound)));
  return rises ? { term, low: first, high: second } : { term, low: second, high: first };
}

export function holdsSize(design: Design, term: Term): boolean {
  const isSize = (part: Term): true | null => (isCallOf(part, "abs", "db", "arg") && design.isDesigned(part)) || null;
  return design.search(term, isSize) !== null;
}

/** The bounds on the one designed operand of a sum or a product. A factor is taken to keep its sign at `point`. */
function withoutOperands(design: Design, bounded: Bounded, point: readonly number[]): Bounded | null {
  const { graph } = design;
  const { expression } = bounded.term;
  if (expression.kind !== "terms" && expression.kind !== "factors") return null;
  const parts = design.partsOf(bounded.term);
  const designed = parts.filter((part) => design.isDesigned(part));
  const [kept, rival] = designed.length > 1 ? designed.filter((part) => holdsSize(design, part)) : designed;
  const values = parts.map((part) => design.quantityOf(part));
  if (kept === undefined || rival !== undefined || !values.every((value) => typeof value === "number")) return null;
  const isInverted = (k: number): boolean => ["-", "/", "./"].includes(expression.operators[k - 1]);
  const [join, undo] = expression.kind === "terms" ? (["add", "subtract"] as const) : (["multiply", "divide"] as const);
  const rest = values.reduce(
    (total, value, k) => (parts[k] === kept ? total : graph.apply(isInverted(k) ? undo : join, total, value)),
    graph.constant(join === "add" ? 0 : 1),
  );
  const keepsOrder = join === "add" || !(design.numberOf(rest, point) < 0);
  return isInverted(parts.indexOf(kept))
    ? mapped(bounded, kept, (bound) => graph.apply(undo, rest, bound), !keepsOrder)
    : mapped(bounded, kept, (bound) => graph.apply(undo, bound, rest), keepsOrder);
}

/** The same limit, stated for the term one step further in. Null where there is no such step. */
export function unwrapped(design: Design, bounded: Bounded, point: readonly number[]): Bounded | null {
  const { graph } = design;
  const { term, high } = bounded;
  const { kind } = term.expression;
  const body = design.bodyOf(term);
  if (body) return { ...bounded, term: body };
  const [inner, exponent] = design.partsOf(term);
  if (kind === "negation") return mapped(bounded, inner, (bound) => graph.apply("negate", bound), false);
  if (isCallOf(term, "log10"))
    return mapped(bounded, inner, (bound) => graph.apply("power", graph.constant(10), bound));
  if (isCallOf(term, "sqrt")) return mapped(bounded, inner, (bound) => graph.apply("multiply", bound, bound));
  if (isCallOf(term, "abs") && high !== null) return { term: inner, low: graph.apply("negate", high), high };
  if (kind === "power" && design.quantityOf(exponent) === graph.constant(2) && isCallOf(inner, "abs", "norm", "hypot"))
    return mapped(bounded, inner, (bound) => graph.apply("sqrt", bound));
  return withoutOperands(design, bounded, point);
}

export const middleOf = ({ ranges }: IndexSet): number[] => ranges.map(([[low, high]]) => (low + high) / 2);
