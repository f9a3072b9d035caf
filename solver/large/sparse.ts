/** The Result of a problem that is solved as a large sparse one. */
import { diagnoseSparse } from "../diagnose/sparse.ts";
import type { Bounds } from "../drive/bounds.ts";
import { gapBetween } from "../drive/gap.ts";
import type { LargeCandidate } from "../drive/large/examine.ts";
import { LargeJob } from "../drive/large/job.ts";
import { chooseLarge, fitsDense, Interrupted } from "../drive/large/model.ts";
import type { Clock } from "../drive/run.ts";
import { decideStatus } from "../drive/status.ts";
import type { MethodName } from "../model/options.ts";
import type { Problem } from "../model/problem.ts";
import { formatResidual } from "../numeric/format.ts";
import { onlyOptimum, presentBounds, presentIteration } from "../present.ts";
import type { Result, Status } from "../result.ts";
import { findingsOf, verdictOn, type Particulars } from "./findings.ts";

/** The dense methods try what the sparse way left unproved only up to this many rows times variables squared. */
const MOST_DENSE_WORK = 1e9;
/** A gap this small is held open by rounding, which the dense methods have too. */
const CLOSE_GAP = 1e-4;

function particularsOf({ problem, clock, blamed }: LargeJob, { attempt }: LargeCandidate): Particulars {
  const [residual, optimality] = [attempt.residual, clock.options.optimality].map((each) => formatResidual(each));
  return {
    whyOptimal: `The stationarity residual is ${residual} (tolerance ${optimality}).`,
    whyStalled: attempt.proposal.reason,
    conflict: blamed.toSorted((a, b) => a - b).map((k) => problem.constraints[k].label),
    ray: attempt.proposal.ray,
  };
}

function present(
  job: LargeJob,
  bounds: Bounds<LargeCandidate>,
  status: Status,
): Omit<Result, "method" | "status" | "message" | "timing"> {
  const { problem, clock, program } = job;
  const { options } = clock;
  const { attempt } = bounds.incumbent;
  const presented = presentBounds(problem, bounds, status, options);
  const isDiagnosable = status === "solved" && program && attempt.proposal.ending === "converged";
  return {
    ...presented,
    structure: !program ? "nonconvex" : program.squares + program.outer.length > 0 ? "convex" : "linear",
    diagnosis: isDiagnosable
      ? diagnoseSparse(program, attempt.proposal, attempt.residual, () => clock.interruption() !== null)
      : null,
    iterations: job.iterations.map((iteration) => presentIteration(problem, iteration)),
    // Every start of a convex problem ends there.
    ...onlyOptimum(presented, status, options.starts),
    ...(options.strict && { strict: { achieved: job.strict !== null, margin: 0, cost: 0, ...job.strict } }),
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
  const decided = worst === null && at && !stop ? "error" : decideStatus(bounds, stop, clock.options);
  const status = staysAtStart && decided !== "solved" ? "stalled" : decided;
  const solved = performance.now();
  const presented = present(job, bounds, status);
  const { spentMs } = job.prover;
  const timing = {
    compileMs: compiled - began,
    solveMs: solved - compiled - spentMs,
    proofMs: performance.now() - solved + spentMs,
  };
  if (staysAtStart)
    return { method, status, ...verdictOn(clock, bounds, status), ...presented, iterations: [], timing };
  const findings = findingsOf(clock, bounds, status, particularsOf(job, bounds.incumbent));
  return { method, status, ...findings, ...presented, timing };
}
