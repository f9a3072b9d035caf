/**
 * The robust counterpart (Ben-Tal and Nemirovski). The maximum of a(x)·z over a convex set is the minimum of its dual,
 * so a constraint that is affine in many indices becomes a finite one, with the dual's multipliers as further variables.
 * Most of those are solved for: over a ball of radius r, for one, all that is left is r·‖a(x)‖.
 */
import { analyseDependence } from "../../expression/dependence.ts";
import { valuesAt } from "../../expression/values.ts";
import { MOST_GENERAL_INDICES } from "../index-set.ts";
import type { Constraint, Problem } from "../problem.ts";
import { convexSetOf, type ConvexSet } from "../sets/convex-set.ts";
import { affinePieces, splitAffine } from "../sets/forms.ts";
import type { Means } from "../sets/worst-case.ts";
import { SINGLE_POINT } from "../sign.ts";
import { Dual } from "./dual.ts";
import { withVariables } from "./extend.ts";
import { unchanged, type Transform } from "./transform.ts";

/** With no more variables than this, a few cutting planes settle a constraint. */
const FEW_VARIABLES = 12;
/** A dual that brings the problem to more variables than this is too large for the dense methods. */
const MOST_DENSE_VARIABLES = 1000;
/** How far a start is moved off the tip of a cone, as a share of the bounds or of 1. */
const OFF_THE_TIP = 1e-6;

/** A dual with no variables of its own is a closed form. One over a polytope is as linear as the piece is. */
function isWorthwhile(duals: readonly Dual[], { limits }: ConvexSet, variables: number): boolean {
  return (
    duals.every((dual) => dual.variables.length === 0) ||
    (variables > FEW_VARIABLES && limits.every(({ isRound }) => !isRound))
  );
}

/** Unless `always`, a constraint is left to cutting planes where those do better. */
export const robustCounterpart =
  (always: boolean, means: Means, mostVariables = MOST_DENSE_VARIABLES): Transform =>
  (problem) => {
    const { graph } = problem;
    const duals = new Map<number, Dual[]>();
    const further: Constraint[] = [];
    let size = problem.names.length;
    const constraints = problem.constraints.map((constraint, k) => {
      const set =
        constraint.indexSet.names.length > MOST_GENERAL_INDICES ? convexSetOf(graph, constraint.indexSet) : null;
      const pieces = set && affinePieces(graph, constraint.node);
      if (!pieces) return constraint;
      let end = size;
      const own = pieces.map((piece) => {
        const dual = new Dual(problem, piece, set, end);
        end += dual.variables.length;
        return dual;
      });
      if (!always && !isWorthwhile(own, set, analyseDependence(graph, constraint.node).support.length))
        return constraint;
      if (!always && end > size && end > mostVariables) return constraint;
      size = end;
      const { label, line } = constraint;
      for (const row of own.flatMap(({ rows }) => rows))
        further.push({ ...row, label, line, indexSet: SINGLE_POINT, definesLevel: true });
      duals.set(k, own);
      const node = own.map((dual) => dual.node).reduce((a, b) => graph.exact.apply("max", a, b));
      return { ...constraint, node, indexSet: SINGLE_POINT };
    });
    if (duals.size === 0) return unchanged(problem);
    const all = [...duals.values()].flat();
    const multipliersAt = (x: Float64Array): number[] =>
      all.flatMap((dual) => (dual.variables.length > 0 ? dual.solveAt(x, means).variables : []));
    const starts = multipliersAt(problem.start);
    const extras = all
      .flatMap(({ variables }) => variables)
      .map(({ lower }, j) => ({ name: "dual variable", lower, start: starts[j] }));
    return {
      ...unchanged(problem),
      problem: { ...withVariables(problem, extras), constraints: [...constraints, ...further] },
      forward: (x) => Float64Array.from([...x, ...multipliersAt(x)]),
      indexForward: (k, point) => (duals.has(k) ? new Float64Array(0) : point),
      indexBack: (k, point, x) =>
        duals
          .get(k)
          ?.map((dual) => dual.solveAt(x, means))
          .reduce((a, b) => (b.value > a.value ? b : a)).point ?? point,
    };
  };

/**
 * Where all slopes by many indices vanish, as a portfolio's do at 0, the maximum over a ball is the tip of a cone. A step
 * from there knows no curvature, and ends in a far corner of the bounds. So such a start is moved a hair.
 */
export function offTheTip({ graph, constraints, lower, upper }: Problem, start: Float64Array): Float64Array {
  const moved = start.slice();
  for (const { node, indexSet } of constraints) {
    const count = indexSet.names.length;
    if (count <= MOST_GENERAL_INDICES || !convexSetOf(graph, indexSet)?.limits.some(({ isRound }) => isRound)) continue;
    const slopes = (affinePieces(graph, node) ?? []).flatMap((piece) => splitAffine(graph, piece, count).slopes);
    if (valuesAt(graph, slopes, start).some((slope) => slope !== 0)) continue;
    for (const j of analyseDependence(graph, graph.exact.sum(slopes)).support) {
      const step = OFF_THE_TIP * Math.min(1, upper[j] - lower[j]);
      moved[j] = start[j] + (start[j] + step <= upper[j] ? step : -step);
    }
  }
  return moved;
}
