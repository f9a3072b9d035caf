import type { Status } from "./statuses.ts";
import { formatNumber, formatResidual } from "../numeric/format.ts";
import { describePlace, listNames } from "../model/naming.ts";
import type { Problem } from "../model/problem.ts";
import type { Feasibility } from "../certify/types.ts";
import type { Attempt } from "./attempt.ts";
import type { Certified } from "./certify.ts";

export interface Finding {
  readonly status: Status;
  readonly message: string;
  readonly conflict?: readonly string[];
  readonly runaway?: readonly { readonly name: string; readonly direction: "up" | "down" }[];
}

export function isFeasible({ verdict, worst }: Feasibility, tolerance: number): boolean {
  return verdict !== "violated" && (worst ?? 0) <= tolerance;
}

export function describeViolation({ worst, at }: Feasibility, tolerance: number): string {
  if (worst === null) return at ? `The constraint ${describePlace(at)} is undefined.` : "There is no constraint.";
  const where = at && worst > tolerance ? `, in ${describePlace(at)}` : "";
  return `The largest constraint value is ${formatResidual(worst)} (tolerance ${formatResidual(tolerance)})${where}.`;
}

export function describeResidual({ stationarity, run }: Attempt): string {
  return `The stationarity residual is ${formatResidual(stationarity.residual)} (tolerance ${formatResidual(run.options.optimality)}).`;
}

function describeShortfall(shortfall: number): string {
  return (
    `The objective can be better by about ${formatResidual(shortfall)} or more, but the variables' terms are so nearly ` +
    "dependent that rounding hides the optimum. For a polynomial, use chebyshev(k, u), with u scaled to [-1, 1]."
  );
}

/** The constraints that have multipliers where the violation is least. */
function conflictOf(problem: Problem, { proposal, run, separation }: Attempt): string[] {
  const { pieces } = run.model;
  const weight = (proposal.active ?? []).reduce((sum, { multiplier }) => sum + Math.abs(multiplier), 0);
  const blamed =
    proposal.active?.filter(({ multiplier }) => Math.abs(multiplier) > 1e-12 * weight).map(({ piece }) => piece) ?? [];
  const highest = [...pieces.keys()].filter((p) => separation.tops[p] >= 0.999 * separation.violation);
  const constraints = new Set((blamed.length > 0 ? blamed : highest).map((p) => pieces[p].constraint));
  return problem.constraints.filter((_, k) => constraints.has(k)).map(({ label }) => label);
}

function runawayOf({ names, level }: Problem, ray: Float64Array | undefined): NonNullable<Finding["runaway"]> {
  return names.flatMap((name, j) => (ray?.[j] && j !== level ? { name, direction: ray[j] > 0 ? "up" : "down" } : []));
}

/** The status that the measurements bear out, whatever the method believed. */
export function decideStatus(problem: Problem, { best, proof: { feasibility }, tried }: Certified): Finding {
  const { proposal, run } = best;
  const { tolerance, optimality, starts, timeLimit, iterationLimit } = run.options;
  const feasible = isFeasible(feasibility, tolerance);
  const violation = describeViolation(feasibility, tolerance);
  const interruption = run.interruption();
  const unfinished = tried < starts ? ` ${tried} of ${starts} starts were tried.` : "";
  const stopped =
    unfinished !== "" ||
    proposal.ending === "cancelled" ||
    proposal.ending === "limit" ||
    (interruption !== null && !feasible);
  if (interruption === "cancelled")
    return { status: "cancelled", message: `The run was cancelled.${unfinished} ${violation}` };
  if (stopped && interruption)
    return {
      status: "limit",
      message: `The time limit of ${formatNumber(timeLimit)} s was reached.${unfinished} ${violation}`,
    };
  if (proposal.ending === "infeasible" && !feasible) {
    const conflict = conflictOf(problem, best);
    const scope =
      run.structure === "nonconvex"
        ? "No feasible point was found, which is a local finding"
        : "There is no feasible point";
    return { status: "infeasible", message: `${scope}: ${listNames(conflict)} cannot be met. ${violation}`, conflict };
  }
  if (proposal.ending === "unbounded" && feasible) {
    const runaway = runawayOf(problem, proposal.ray);
    return { status: "unbounded", message: `There is no finite optimum. ${proposal.reason}`, runaway };
  }
  const measured = Number.isFinite(best.separation.violation + best.separation.objective)
    ? `${violation} ${describeResidual(best)}`
    : violation;
  if (proposal.shortfall !== undefined)
    return { status: "stalled", message: `${describeShortfall(proposal.shortfall)} ${violation}` };
  if (feasible && Number.isFinite(best.separation.objective) && best.stationarity.residual <= optimality)
    return { status: "solved", message: measured };
  if (stopped)
    return { status: "limit", message: `The limit of ${iterationLimit} iterations was reached. ${measured}` };
  return { status: "stalled", message: `${proposal.reason} ${measured}` };
}
