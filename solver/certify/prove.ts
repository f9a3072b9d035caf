import { isCompact, isMoving, MOST_GENERAL_INDICES } from "../model/index-set.ts";
import type { Constraint, IndexSet, Problem } from "../model/problem.ts";
import { convexSetOf } from "../model/sets/convex-set.ts";
import { affinePieces } from "../model/sets/forms.ts";
import { boundAffine } from "./search/affine.ts";
import { clipRanges, narrowBox } from "../model/sets/narrow.ts";
import { outline, pointBox } from "../numeric/intervals/boxes.ts";
import { cutTails } from "./tail/tails.ts";
import type { Feasibility } from "./types.ts";

import { Budget } from "./search/budget.ts";
import { single } from "./expressions/combination.ts";
import { smoothConditions } from "./expressions/conditions.ts";
import { Expressions } from "./expressions/expressions.ts";
import { Findings, highestFirst, type Sample } from "./search/findings.ts";
import { isDefined, middle, MINUS_ONE, ONE, type Interval } from "../numeric/intervals/interval.ts";
import { FEW_AXES } from "./kernels/codes.ts";
import { Workspace } from "./expressions/workspace.ts";
import type { Aim } from "./search/subproblem.ts";
import { boundSubproblem } from "./search/strategy.ts";
import type { Query } from "./expressions/query.ts";
import type { Proof, ProofGoal, Witness } from "./types.ts";

/** Work for a constraint with three or more indices, where a proof may be out of reach. */
const WORK_FOR_MANY_INDICES = 1.5e9;
/** Work for sharpening and adding witnesses once the verdict is known to be `violated`. */
const WORK_AFTER_VIOLATION = 1e7;
/** Violations smaller than this share of the worst are not looked for. */
const LESSER_VIOLATION = 0.1;
/** How closely the top of a violation is located, as a share of its height. */
const WITNESS_ACCURACY = 1e-4;

interface Side {
  readonly bound: number;
  readonly findings: Findings;
}

/** What the constraints of one proof share. */
interface Shared {
  readonly expressions: Expressions;
  readonly goal: ProofGoal;
  readonly budget: Budget;
}

/** Proves or refutes that every constraint holds at x, over the whole of its index set. */
export function prove(problem: Problem, x: Float64Array, goal: ProofGoal): Proof {
  const shared = { expressions: new Expressions(problem.graph, x), goal, budget: new Budget(goal.mustStop) };
  const hints = problem.constraints.map((): Witness[] => []);
  for (const hint of goal.hints) hints[hint.constraint].push(hint);
  const outcomes = problem.constraints.map((): Side[] => []);
  // A constraint with many indices may use up the time, so it comes last.
  for (const isLate of [false, true]) {
    problem.constraints.forEach((constraint, k) => {
      if (constraint.indexSet.ranges.length > FEW_AXES !== isLate) return;
      const ceiling = Math.min(
        constraint.strict ? -Number.MIN_VALUE : goal.tolerance,
        constraint.equality ? Infinity : (goal.ceilingOf?.(k) ?? Infinity),
      );
      const signs = constraint.equality ? [ONE, MINUS_ONE] : [ONE];
      outcomes[k] = signs.flatMap((sign) => boundParts(shared, constraint, sign, ceiling, hints[k]));
    });
  }
  const bounds = outcomes.map((sides) => Math.max(...sides.map(({ bound }) => bound)));
  const tops = outcomes.map((sides, k) =>
    Math.min(bounds[k], Math.max(...sides.map(({ findings }) => findings.best?.value ?? -Infinity))),
  );
  const violations = outcomes
    .flatMap((sides, constraint) =>
      sides.flatMap(({ findings }) => findings.tops()).map((sample) => ({ constraint, ...sample })),
    )
    .sort(highestFirst)

    .map(({ constraint, point }) => ({ constraint, point: Float64Array.from(point) }));
  Workspace.vacate();
  return { feasibility: judge(problem, outcomes, bounds, goal.tolerance), bounds, tops, violations };
}

/** A set that moves is taken as it is at x. One that is endless or open is bounded in two parts: its core, and its tails. */
function boundParts(
  shared: Shared,
  constraint: Constraint,
  sign: Interval,
  ceiling: number,
  hints: readonly Witness[],
): Side[] {
  const { expressions, budget } = shared;
  const { node, indexSet: stated } = constraint;
  const indexSet = isMoving(expressions.graph, stated) ? setAt(expressions, stated) : stated;
  if (indexSet === null) return [];
  if (isCompact(indexSet)) return [boundSide(shared, { ...constraint, indexSet }, sign, ceiling, hints)];
  const { core, bound, suspects } = cutTails(expressions, budget, node, indexSet, ceiling);
  const findings = new Findings(expressions, queryOf(constraint, sign), indexSet.ranges, ceiling);
  for (const point of [...hints.map((hint) => Array.from(hint.point)), ...suspects]) {
    const isLeftOut = point.some((position, axis) => indexSet.open?.[axis].includes(position));
    // So far out, what looks undefined may only have underflowed.
    if (!isLeftOut && isDefined(expressions.enclose(node, pointBox(point)))) findings.visit(point);
  }
  return [
    boundSide(shared, { ...constraint, indexSet: { ...indexSet, ranges: core } }, sign, ceiling, hints),
    { bound, findings },
  ];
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

function queryOf({ node, indexSet }: Constraint, sign: Interval): Query {
  const conditions = indexSet.where.map((condition) => ({ ...single(condition), strict: false }));
  return { g: single(node, sign), conditions, branches: [] };
}

function boundSide(
  shared: Shared,
  constraint: Constraint,
  sign: Interval,
  ceiling: number,
  hints: readonly Witness[],
): Side {
  const { expressions, goal, budget } = shared;
  const { ranges, where } = constraint.indexSet;
  const query = queryOf(constraint, sign);
  const findings = new Findings(expressions, query, ranges, ceiling);
  const set = ranges.length > MOST_GENERAL_INDICES ? convexSetOf(expressions.graph, constraint.indexSet) : null;
  const pieces = set && affinePieces(expressions.graph, constraint.node);
  if (pieces) return { bound: boundAffine(expressions, pieces, set, findings, goal), findings };
  if (ranges.length > MOST_GENERAL_INDICES) return { bound: Infinity, findings };
  for (const { point } of hints) findings.approach(Array.from(point));
  if (findings.best === undefined) findings.visit(findings.start);
  if (findings.best === undefined) findings.visit(outline(ranges).map(middle));
  if (findings.certain === Infinity) return { bound: Infinity, findings };
  if (ranges.length === 0 && where.length === 0) {
    const range = expressions.fixed(constraint.node);
    if (isDefined(range)) return { bound: sign === ONE ? range.high : -range.low, findings };
  }
  const aim = aimFor(findings, goal.tolerance, budget);
  const bound = budget.within(ranges.length > FEW_AXES ? WORK_FOR_MANY_INDICES : Infinity, () =>
    boundSubproblem({
      expressions,
      budget,
      createProgram: goal.createProgram,
      ranges,
      findings,
      aim,
      depth: 0,
      extremes: new Map(),
      query: { ...query, conditions: where.flatMap((node) => smoothConditions(expressions, node)) },
    }),
  );
  return { bound, findings };
}

/** To stay below the ceiling; and where that fails, to find the tops of the main violations. */
function aimFor(findings: Findings, tolerance: number, budget: Budget): Aim {
  const start = budget.spent;
  let end: number | undefined;
  return {
    level() {
      const { certain, ceiling } = findings;
      if (certain <= ceiling) return ceiling;
      // A ceiling below the tolerance is out of reach; what is still of use is a bound close to the maximum.
      if (certain <= tolerance) return Math.min(tolerance, 2 * certain - ceiling);
      end ??= budget.spent + WORK_AFTER_VIOLATION + 3 * (budget.spent - start);
      budget.curtail(end - budget.spent);
      return Math.max(tolerance, LESSER_VIOLATION * certain);
    },
    threshold: findings.ceiling,
    absoluteAccuracy: 0,
    relativeAccuracy: WITNESS_ACCURACY,
  };
}

/** The conditions of stability that are not proved below 0. No tolerance applies to them. */
export function openConditions({ constraints }: Problem, bounds: readonly number[]): number[] {
  return bounds.flatMap((bound, k) => (constraints[k].strict && !(bound < 0) ? k : []));
}

function judge(
  problem: Problem,
  outcomes: readonly Side[][],
  bounds: readonly number[],
  tolerance: number,
): Feasibility {
  let top: (Sample & { constraint: number }) | undefined;
  let isViolated = false;
  outcomes.forEach((sides, constraint) => {
    for (const { findings, bound } of sides) {
      isViolated ||= findings.certain > tolerance;
      if (findings.best === undefined) continue;
      // Rounding can put a computed value above the bound on the exact one.
      const value = Math.min(findings.best.value, bound);
      if (top === undefined || value > top.value) top = { constraint, point: findings.best.point, value };
    }
  });
  const bound = bounds.reduce((most, each) => Math.max(most, each), -Infinity);
  const { label, indexSet } = problem.constraints[top?.constraint ?? 0] ?? {};
  return {
    verdict: isViolated
      ? "violated"
      : bound <= tolerance && openConditions(problem, bounds).length === 0
        ? "proved"
        : "sampled",
    worst: top !== undefined && Number.isFinite(top.value) ? top.value : null,
    bound: Number.isFinite(bound) ? bound : null,
    at: top === undefined ? null : { constraint: top.constraint, label, indexNames: indexSet.names, index: top.point },
  };
}
