/**
 * The robust counterpart (Ben-Tal and Nemirovski). The maximum of a(x)·z over a convex set is the minimum of its dual,
 * so a constraint that is affine in many indices becomes a finite one, with the dual's multipliers as further variables.
 * Most of those are solved for: over a ball of radius r, for one, all that is left is r·‖a(x)‖.
 */
import { analyseDependence } from "../../expression/dependence.ts";
import { MOST_GENERAL_INDICES } from "../index-set.ts";
import type { Constraint } from "../problem.ts";
import { convexSetOf, type ConvexSet } from "../sets/convex-set.ts";
import { affinePieces } from "../sets/forms.ts";
import type { Means } from "../sets/worst-case.ts";
import { SINGLE_POINT } from "../sign.ts";
import { Dual } from "./dual.ts";
import { withVariables } from "./extend.ts";
import { unchanged, type Transform } from "./transform.ts";

/** With no more variables than this, a few cutting planes settle a constraint. */
const FEW_VARIABLES = 12;

/** A dual with no variables of its own is a closed form. One over a polytope is as linear as the piece is. */
function isWorthwhile(duals: readonly Dual[], { limits }: ConvexSet, variables: number): boolean {
  return (
    duals.every((dual) => dual.variables.length === 0) ||
    (variables > FEW_VARIABLES && limits.every(({ isRound }) => !isRound))
  );
}

/** Unless `always`, a constraint is left to cutting planes where those do better. */
export const robustCounterpart =
  (always: boolean, means: Means): Transform =>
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
      .map(({ lower }, j) => ({ name: "multiplier", lower, start: starts[j] }));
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
