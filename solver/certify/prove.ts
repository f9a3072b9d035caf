import { isCompact, isMoving, MOST_GENERAL_INDICES } from "../model/index-set.ts";
import type { Constraint, IndexSet, Problem } from "../model/problem.ts";
import { convexSetOf } from "../model/sets/convex-set.ts";
import { affinePieces } from "../model/sets/forms.ts";
import { clipRanges, narrowBox } from "../model/sets/narrow.ts";
import { outline, pointBox } from "../numeric/intervals/boxes.ts";
import { isDefined, middle, MINUS_ONE, ONE, type Interval } from "../numeric/intervals/interval.ts";
import { encloseCombination, single } from "./expressions/combination.ts";
import { smoothConditions } from "./expressions/conditions.ts";
import { Expressions } from "./expressions/expressions.ts";
import type { Query } from "./expressions/query.ts";
import { vacate } from "./expressions/workspace.ts";
import { FEW_AXES } from "./kernels/codes.ts";
import { boundAffine } from "./search/affine.ts";
import { Budget } from "./search/budget.ts";
import { aimBelowCeiling } from "./search/ceiling.ts";
import { Findings } from "./search/findings.ts";
import { boundSubproblem } from "./search/strategy.ts";
import { cutTails } from "./tail/tails.ts";
import type { Proof, ProofGoal } from "./types.ts";
import { judge, type Side } from "./verdict.ts";

/** Work for a constraint with three or more indices, where a proof may be out of reach. */
const WORK_FOR_MANY_INDICES = 1.5e9;

/** What the constraints of one proof share. */
interface Shared {
  readonly constraints: readonly Constraint[];
  readonly expressions: Expressions;
  readonly goal: ProofGoal;
  readonly budget: Budget;
  /** By constraint. */
  readonly hints: readonly (readonly number[][] | undefined)[];
  readonly sides: Side[];
}

/** Proves or refutes that every constraint holds at x, over the whole of its index set. */
export function prove(problem: Problem, x: Float64Array, goal: ProofGoal): Proof {
  const { constraints } = problem;
  const expressions = new Expressions(problem.graph, x);
  const hints = new Array<number[][] | undefined>(constraints.length);
  for (let k = 0; k < goal.hints.length; k++)
    (hints[goal.hints[k].constraint] ??= []).push(Array.from(goal.hints[k].point));
  const shared: Shared = { constraints, expressions, goal, budget: new Budget(goal.mustStop), hints, sides: [] };
  // A constraint with many indices may use up the time, so it comes last.
  const late: number[] = [];
  for (let k = 0; k < constraints.length; k++) {
    if (constraints[k].indexSet.ranges.length > FEW_AXES) late.push(k);
    else boundConstraint(shared, k);
  }
  for (let k = 0; k < late.length; k++) boundConstraint(shared, late[k]);
  const proof = judge(problem, shared.sides, goal.tolerance);
  vacate();
  return proof;
}

/** A set that moves is taken as it is at x. */
function boundConstraint(shared: Shared, k: number): void {
  const { expressions, goal } = shared;
  const { indexSet: stated, strict, equality } = shared.constraints[k];
  const indexSet = isMoving(expressions.graph, stated) ? setAt(expressions, stated) : stated;
  if (indexSet === null) return;
  const asked = equality ? Infinity : (goal.ceilingOf?.(k) ?? Infinity);
  const ceiling = Math.min(strict ? -Number.MIN_VALUE : goal.tolerance, asked);
  const bound = isCompact(indexSet) ? boundSide : boundWithTails;
  bound(shared, k, indexSet, ONE, ceiling);
  if (equality) bound(shared, k, indexSet, MINUS_ONE, ceiling);
}

/** A set that is endless or open is bounded in two parts: its core, and its tails. */
function boundWithTails(shared: Shared, constraint: number, set: IndexSet, sign: Interval, ceiling: number): void {
  const { expressions, budget } = shared;
  const { node, indexSet: stated } = shared.constraints[constraint];
  const { core, bound, suspects } = cutTails(expressions, budget, node, set, ceiling);
  const findings = new Findings(expressions, queryOf(node, stated, sign), set.ranges, ceiling);
  for (const point of [...(shared.hints[constraint] ?? []), ...suspects]) {
    const isLeftOut = point.some((position, axis) => set.open?.[axis].includes(position));
    // So far out, what looks undefined may only have underflowed.
    if (!isLeftOut && isDefined(expressions.enclose(node, pointBox(point)))) findings.visit(point);
  }
  boundSide(shared, constraint, { ...set, ranges: core }, sign, ceiling);
  shared.sides.push({ constraint, bound, findings });
}

/** Null where it is empty. */
function setAt(expressions: Expressions, set: IndexSet): IndexSet | null {
  const { graph } = expressions;
  const box = narrowBox(graph, set.where, outline(set.ranges), (j) => expressions.fixed(graph.variable(j)));
  const ranges = box && clipRanges(set.ranges, box);
  if (
    !ranges ||
    ranges.some((union, axis) => union.every(([low, high]) => low === high && set.open?.[axis].includes(low)))
  )
    return null;
  // A condition that holds all over the box, as the ends of an interval now do, would only slow the search.
  const where = set.where.filter((condition) => !(expressions.enclose(condition, outline(ranges)).high <= 0));
  return { ...set, ranges, where };
}

function queryOf(node: number, { where }: IndexSet, sign: Interval): Query {
  const conditions = where.map((condition) => ({ ...single(condition), strict: false }));
  return { g: single(node, sign), conditions, branches: [] };
}

function boundSide(shared: Shared, constraint: number, set: IndexSet, sign: Interval, ceiling: number): void {
  const query = queryOf(shared.constraints[constraint].node, set, sign);
  const findings = new Findings(shared.expressions, query, set.ranges, ceiling);
  const bound =
    set.ranges.length > MOST_GENERAL_INDICES
      ? boundByDuality(shared, constraint, set, findings)
      : boundBySearch(shared, constraint, set, findings);
  shared.sides.push({ constraint, bound, findings });
}

function boundByDuality(shared: Shared, constraint: number, set: IndexSet, findings: Findings): number {
  const { expressions, goal } = shared;
  const convex = convexSetOf(expressions.graph, set);
  const pieces = convex && affinePieces(expressions.graph, shared.constraints[constraint].node);
  return pieces ? boundAffine(expressions, pieces, convex, findings, goal) : Infinity;
}

function boundBySearch(shared: Shared, constraint: number, { ranges, where }: IndexSet, findings: Findings): number {
  const { expressions, goal, budget } = shared;
  const hints = shared.hints[constraint] ?? [];
  for (let k = 0; k < hints.length; k++) findings.approach(hints[k]);
  if (findings.best === undefined) findings.visit(findings.start);
  if (findings.best === undefined) findings.visit(outline(ranges).map(middle));
  if (findings.certain === Infinity) return Infinity;
  let { query } = findings;
  if (where.length > 0) query = { ...query, conditions: where.flatMap((node) => smoothConditions(expressions, node)) };
  else if (ranges.length === 0) {
    const range = encloseCombination(expressions, query.g, []);
    if (isDefined(range)) return range.high;
  }
  const aim = aimBelowCeiling(findings, goal.tolerance, budget);
  const subproblem = {
    expressions,
    budget,
    createProgram: goal.createProgram,
    query,
    ranges,
    findings,
    aim,
    depth: 0,
    extremes: {},
  };
  return budget.within(ranges.length > FEW_AXES ? WORK_FOR_MANY_INDICES : Infinity, () => boundSubproblem(subproblem));
}
