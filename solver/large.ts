/** The Result of a problem that is solved as a large sparse one. */
import { diagnoseSparse } from "./diagnose/sparse.ts";
import type { Bounds } from "./drive/bounds.ts";
import { describeConflict, describeRunaway, describeViolation, type Findings } from "./drive/findings.ts";
import { gapBetween } from "./drive/gap.ts";
import type { LargeCandidate } from "./drive/large/examine.ts";
import { LargeJob } from "./drive/large/job.ts";
import { chooseLarge, fitsDense, Interrupted } from "./drive/large/model.ts";
import type { Clock } from "./drive/run.ts";
import { certificateOf, decideStatus } from "./drive/status.ts";
import type { MethodName } from "./model/options.ts";
import type { Problem } from "./model/problem.ts";
import { nameVariables } from "./model/variables.ts";
import { formatNumber, formatResidual } from "./numeric/format.ts";
import { presentIteration } from "./present.ts";
import type { Result, Status } from "./result.ts";

/** How many constraints in conflict, or variables that run away, a Result names. */
const MOST_NAMED = 200;
/** The dense methods try what the sparse way left unproved only up to this many rows times variables squared. */
const MOST_DENSE_WORK = 1e9;
/** A gap this small is held open by rounding, which the dense methods have too. */
const CLOSE_GAP = 1e-4;

function findingsOf(job: LargeJob, bounds: Bounds<LargeCandidate>, status: Status): Findings {
  const { problem, clock } = job;
  const { options } = clock;
  const { proof, objective, attempt } = bounds.incumbent;
  const violation = describeViolation(proof.feasibility, options.tolerance);
  const measured = bounds.isGapClosed
    ? `The gap is ${formatResidual(gapBetween(objective, Math.min(bounds.bound, objective)))} (tolerance ${formatResidual(options.gap)}).`
    : `The stationarity residual is ${formatResidual(attempt.residual)} (tolerance ${formatResidual(options.optimality)}).`;
  switch (status) {
    case "solved":
      return { message: `${violation} ${measured}` };
    case "infeasible": {
      const labels = job.blamed.toSorted((a, b) => a - b).map((k) => problem.constraints[k].label);
      return {
        message: `${describeConflict(labels, bounds.isProvedInfeasible)} ${violation}`,
        conflict: labels.slice(0, MOST_NAMED),
      };
    }
    case "unbounded": {
      const { message, runaway } = describeRunaway(problem, attempt.proposal.ray, bounds.isProvedUnbounded);
      return { message, runaway: runaway?.slice(0, MOST_NAMED) };
    }
    case "limit": {
      const limit = clock.interruption()
        ? `time limit of ${formatNumber(options.timeLimit)} s`
        : `limit of ${options.iterationLimit} iterations`;
      return { message: `The ${limit} was reached. ${violation}` };
    }
    case "cancelled":
      return { message: `The run was cancelled. ${violation}` };
    case "error":
      return { message: violation };
    default:
      return { message: `${attempt.proposal.reason || "No method improved on this point."} ${violation}` };
  }
}

function present(job: LargeJob, bounds: Bounds<LargeCandidate>, status: Status): Omit<Result, "method" | "timing"> {
  const { problem, clock, program } = job;
  const { options } = clock;
  const { x, proof, attempt } = bounds.incumbent;
  const objective = attempt.run.model.sign * bounds.incumbent.objective + 0;
  const variables = nameVariables(problem, x);
  const certificate = certificateOf(bounds, status);
  const isDiagnosable = status === "solved" && program && attempt.proposal.ending === "converged";
  return {
    status,
    ...findingsOf(job, bounds, status),
    sense: problem.sense,
    objective: Number.isFinite(objective) ? objective : null,
    ...(problem.feasibilityOnly && { feasibilityOnly: true }),
    variables,
    blocks: problem.blocks,
    structure: !program ? "nonconvex" : program.squares + program.outer.length > 0 ? "convex" : "linear",
    scope: certificate.verdict === "proved" ? "global" : "local",
    feasibility: proof.feasibility,
    certificate,
    diagnosis: isDiagnosable
      ? diagnoseSparse(program, attempt.proposal, attempt.residual, () => clock.interruption() !== null)
      : null,
    constraints: problem.constraints.map(({ label }) => label),
    iterations: job.iterations.map((iteration) => presentIteration(problem, iteration)),
    // A convex problem has one optimum, whatever the start.
    ...(options.starts > 1 && {
      localOptima: status === "solved" ? [{ objective, variables, hits: options.starts }] : [],
    }),
    ...(options.strict && { strict: { achieved: job.strict !== null, margin: 0, cost: 0, ...job.strict } }),
    ...(problem.limits && { limits: problem.limits }),
    parameters: Object.fromEntries(problem.parameters.map(({ name, value }) => [name, value])),
    options,
  };
}

export interface LargeRequest {
  readonly clock: Clock;
  readonly problem: Problem;
  readonly method: MethodName;
  readonly start: Float64Array;
  /** When the job began, by `performance.now`. */
  readonly began: number;
  /** Whether the start itself is to be judged, against the bound that solving gives. */
  readonly staysAtStart?: boolean;
  /** Whether a problem that this way can take is to be taken however small it is. */
  readonly isPreferred?: boolean;
  /** Is told of a feasible point that was found, before the problem is left to the dense methods. */
  readonly handOver?: (x: Float64Array) => void;
}

/** Null where the dense methods are to take the problem: it is not large, or this way proved nothing and they may. */
export function solveLarge({
  clock,
  problem,
  method,
  start,
  began,
  staysAtStart,
  isPreferred,
  handOver,
}: LargeRequest): Result | null {
  let model = null;
  try {
    if (!(model = chooseLarge(clock, problem, method, isPreferred))) return null;
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  const compiled = performance.now();
  const job = new LargeJob(clock, problem, model);
  const bounds = job.solve(start);
  const stop = clock.interruption();
  const denseWork = model ? model.program.rows.count * model.program.size ** 2 : Infinity;
  const isClose = bounds.incumbent.isFeasible && gapBetween(bounds.incumbent.objective, bounds.bound) <= CLOSE_GAP;
  if (!bounds.isSettled && !isClose && !stop && fitsDense(problem) && denseWork <= MOST_DENSE_WORK) {
    if (bounds.incumbent.isFeasible) handOver?.(bounds.incumbent.x);
    return null;
  }
  if (staysAtStart) bounds.incumbent = job.look(start);
  const { worst, at } = bounds.incumbent.proof.feasibility;
  const status = worst === null && at && !stop ? "error" : decideStatus(bounds, stop, clock.options);
  const solved = performance.now();
  const presented = present(job, bounds, staysAtStart && status !== "solved" ? "stalled" : status);
  const { spentMs } = job.prover;
  const timing = {
    compileMs: compiled - began,
    solveMs: solved - compiled - spentMs,
    proofMs: performance.now() - solved + spentMs,
  };
  if (!staysAtStart) return { method, ...presented, timing };
  const optimality = bounds.isGapClosed ? " and optimal" : ", but not shown to be optimal";
  const opening = bounds.incumbent.isFeasible ? `The point is feasible${optimality}.` : "The point is not feasible.";
  const message = `${opening} ${describeViolation(presented.feasibility, clock.options.tolerance)}`;
  return { method, ...presented, message, iterations: [], timing };
}
