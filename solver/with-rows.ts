/** The Result of a problem with sums or maxima over the rows of long data. */
import { describeConflict, describeRunaway, describeViolation, type Findings } from "./drive/findings.ts";
import { statedPlace, type RowsCandidate } from "./drive/rows/examine.ts";
import { RowsJob } from "./drive/rows/job.ts";
import { answerOf, Masters, type Solver } from "./drive/rows/masters.ts";
import { Reduced } from "./drive/rows/reduced.ts";
import type { Bounds } from "./drive/bounds.ts";
import type { Clock } from "./drive/run.ts";
import { certificateOf, decideStatus } from "./drive/status.ts";
import type { Problem } from "./model/problem.ts";
import { nameVariables } from "./model/variables.ts";
import { formatNumber, formatResidual } from "./numeric/format.ts";
import { presentIteration } from "./present.ts";
import type { Result, Status } from "./result.ts";

/** Up to this many rows, what the rounds leave open is worth another try with the rows written out. */
const MOST_WRITTEN_OUT = { linear: 20_000, otherwise: 3000 };

export interface RowsRequest {
  readonly clock: Clock;
  readonly problem: Problem;
  readonly start: Float64Array;
  readonly began: number;
  readonly solve: Solver<Result>;
  /** Verifies the start on a problem without rows, where that is what is asked. */
  readonly verify?: (problem: Problem) => Result;
}

type Known = Bounds<RowsCandidate<Result>>;

function findingsOf({ options, interruption }: Clock, problem: Problem, bounds: Known, status: Status): Findings {
  const { proof, answer, x } = bounds.incumbent;
  const violation = describeViolation(proof.feasibility, options.tolerance);
  const conflict = [...new Set(answer.result.conflict)];
  const { gap } = certificateOf(bounds, status);
  switch (status) {
    case "solved": {
      const measured = bounds.isGapClosed
        ? `The gap is ${formatResidual(gap ?? 0)} (tolerance ${formatResidual(options.gap)}).`
        : `No step from here gains more than the tolerance of ${formatResidual(options.optimality)}.`;
      return { message: `${violation} ${measured}` };
    }
    case "infeasible":
      return { message: `${describeConflict(conflict, bounds.isProvedInfeasible)} ${violation}`, conflict };
    case "unbounded": {
      const reach = Math.max(...x.map(Math.abs));
      return describeRunaway(
        problem,
        x.map((value) => Math.round((1000 * value) / reach)),
        false,
      );
    }
    case "limit": {
      const limit = interruption()
        ? `time limit of ${formatNumber(options.timeLimit)} s`
        : `limit of ${options.iterationLimit} iterations`;
      return { message: `The ${limit} was reached. ${violation}` };
    }
    case "cancelled":
      return { message: `The run was cancelled. ${violation}` };
    default:
      return { message: status === "error" ? answer.result.message : `No method improved on this point. ${violation}` };
  }
}

function verdictOn({ options }: Clock, { incumbent, isGapClosed }: Known, status: Status): Findings {
  const quality =
    status !== "solved" ? ", but not shown to be optimal" : isGapClosed ? " and optimal" : " and stationary";
  const violation = describeViolation(incumbent.proof.feasibility, options.tolerance);
  return { message: `The point is ${incumbent.isFeasible ? `feasible${quality}` : "not feasible"}. ${violation}` };
}

/** What does not depend on the rows is as the last master has it. */
function present(
  { options }: Clock,
  reduced: Reduced,
  bounds: Known,
  status: Status,
): Omit<Result, "message" | "timing" | "iterations"> {
  const { problem } = reduced;
  const { answer, attempt, x, proof, isAsStrictAsAsked } = bounds.incumbent;
  const { method, sense, blocks, structure, parameters, diagnosis, search, strict } = answer.result;
  const objective = attempt.run.model.sign * bounds.incumbent.objective + 0;
  const variables = nameVariables(problem, x);
  const certificate = certificateOf(bounds, status);
  const active = diagnosis?.active.map((each) => statedPlace(reduced, answer.master, each)) ?? [];
  return {
    method,
    status,
    sense,
    objective: Number.isFinite(objective) ? objective : null,
    ...(problem.feasibilityOnly && { feasibilityOnly: true }),
    variables,
    blocks,
    structure,
    scope: certificate.verdict === "proved" ? "global" : "local",
    feasibility: proof.feasibility,
    certificate,
    diagnosis: diagnosis && status !== "unbounded" ? { ...diagnosis, active } : null,
    constraints: problem.constraints.map(({ label }) => label),
    ...(options.starts > 1 && { localOptima: status === "solved" ? [{ objective, variables, hits: 1 }] : [] }),
    ...(search && reduced.sums.size === 0 && { search }),
    ...(strict && { strict: { ...strict, achieved: strict.achieved && isAsStrictAsAsked } }),
    ...(problem.limits && { limits: problem.limits }),
    parameters,
    options,
  };
}

/** Puts the start in the incumbent's place, as a master around it judges it. False where there is no such master. */
function judge(job: RowsJob<Result>, reduced: Reduced, bounds: Known, { start, verify }: RowsRequest): boolean {
  reduced.enclose(start);
  for (const maximum of reduced.maxima.values()) maximum.exchange(-Infinity);
  const master = job.masterAt(start)?.master;
  if (!master || !verify) return false;
  const answer = answerOf(master, verify(master.problem));
  const judged = job.examine(answer);
  const isStationary = answer.isOptimal && !reduced.terms.some(({ isBlunt }) => isBlunt);
  bounds.incumbent = { ...judged, attempt: { ...judged.attempt, isStationary } };
  return true;
}

/** Null where the problem is to be read again with its rows written out. */
export function solveWithRows(request: RowsRequest): Result | null {
  const { clock, problem, began, verify } = request;
  const { options } = clock;
  if (!problem.rows || options.digits > 0) return null;
  const reduced = new Reduced(problem, problem.rows, options.gap);
  const masters = new Masters(reduced, options, request.solve);
  const job = new RowsJob(clock, reduced, masters);
  const compiled = performance.now();
  job.run(request.start);
  const { bounds, iterations, sampled } = job;
  if (!bounds || (verify && !judge(job, reduced, bounds, request))) return null;
  const stop = clock.interruption() ?? (iterations.length >= options.iterationLimit ? "limit" : null);
  const isFaulty = !bounds.incumbent.isFeasible && bounds.incumbent.answer.result.status === "error";
  const decided = isFaulty && !stop ? "error" : decideStatus(bounds, stop, options);
  const status = verify && decided !== "solved" ? "stalled" : decided;
  const { structure } = (sampled ?? bounds.incumbent.answer).result;
  const most = MOST_WRITTEN_OUT[sampled || structure === "nonconvex" ? "otherwise" : "linear"];
  const isShort = [...problem.rows.reductions.values()].every(({ length }) => length <= most);
  const isOpen = !bounds.isSettled && (status !== "solved" || structure !== "nonconvex" || options.global);
  if (isOpen && isShort && !stop && !verify) return null;

  const proofMs = masters.results.reduce((sum, { timing }) => sum + timing.proofMs, job.examiningMs);
  return {
    ...present(clock, reduced, bounds, status),
    ...(verify ? verdictOn(clock, bounds, status) : findingsOf(clock, problem, bounds, status)),
    structure,
    iterations: verify ? [] : iterations.map((iteration) => presentIteration(problem, iteration)),
    timing: { compileMs: compiled - began, solveMs: performance.now() - compiled - proofMs, proofMs },
  };
}
