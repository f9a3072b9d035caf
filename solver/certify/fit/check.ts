/** What is proved of one point of a fit: a bound on its error, and on each of its other constraints. */
import type { Branch } from "../../model/fit/fit.ts";
import type { Sites } from "../../model/fit/sites.ts";
import { placeOf } from "../../model/problem.ts";
import type { Ball } from "../../numeric/digits/ball.ts";
import type { Proof } from "../types.ts";
import { supremum } from "./supremum.ts";

export interface FitGoal {
  /** About the largest error. It only sets the scale of the work. */
  readonly estimate: number;
  /** How close to the largest error its bound is to be. */
  readonly slack: number;
  /** What a limit or an equality must be shown not to exceed, and what is aimed at for a limit. */
  readonly tolerance: number;
  readonly ceiling: number;
  readonly mustStop: () => boolean;
}

export interface FitCheck {
  /** No error is higher; Infinity where that is not shown. */
  readonly bound: number;
  /** Some error is this high. */
  readonly seen: number;
  /** Of the problem's constraints, with the level at `bound`, or at `seen` where there is none. */
  readonly proof: Proof;
  /** Where each branch is highest, or could not be bounded. */
  readonly witnesses: readonly Ball[];
}

/** The share of the tolerance to which a limit's highest value is resolved. */
const LIMIT_SLACK = 1e-3;

export function checkFit(sites: Sites, x: readonly Ball[], goal: FitGoal): FitCheck {
  const { problem, branches } = sites.fit;
  const { estimate, slack, tolerance, ceiling, mustStop } = goal;
  const isError = ({ role }: Branch): boolean => role === "error";
  const found = branches.flatMap((branch) => {
    if (branch.constraint === null) return [];
    const aim = isError(branch)
      ? { enough: estimate + slack / 2, slack }
      : { enough: ceiling, slack: Math.min(LIMIT_SLACK * tolerance, Math.max(slack, LIMIT_SLACK * estimate)) };
    return { branch, constraint: branch.constraint, ...supremum(sites, branch, x, { ...aim, mustStop }) };
  });
  const errors = found.filter(({ branch }) => isError(branch));
  const bound = Math.max(...errors.map((each) => each.bound));
  const seen = Math.max(...errors.map((each) => each.seen));
  const level = bound < Infinity ? bound : seen;
  const bounds = problem.constraints.map(() => -Infinity);
  const tops = [...bounds];
  let highest = found[0];
  for (const each of found) {
    const { branch, constraint } = each;
    const top = each.seen - (isError(branch) ? level : 0);
    if (top > Math.max(...tops)) highest = each;
    tops[constraint] = Math.max(tops[constraint], top);
    bounds[constraint] = Math.max(bounds[constraint], isError(branch) ? (bound < Infinity ? 0 : Infinity) : each.bound);
  }
  const [worst, most] = [Math.max(...tops), Math.max(...bounds)];
  const { length: axes } = problem.constraints[highest.constraint].indexSet.names;
  const feasibility = {
    verdict: worst > tolerance ? "violated" : most <= tolerance ? "proved" : "sampled",
    worst: Number.isFinite(worst) ? worst : null,
    bound: Number.isFinite(most) ? most : null,
    at: placeOf(problem, highest.constraint, new Float64Array(axes).fill(highest.at.value)),
  } as const;
  const witnesses = found.flatMap(({ at, trouble }) => (trouble ? [at, trouble] : at));
  return { bound, seen, proof: { feasibility, bounds, tops, violations: [] }, witnesses };
}
