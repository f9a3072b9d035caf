/** The Result of a problem with sums or maxima over the rows of long data. */
import { statedPlace, type RowsCandidate } from "../drive/rows/examine.ts";
import { RowsJob } from "../drive/rows/job.ts";
import { answerOf, Masters, type Solver } from "../drive/rows/masters.ts";
import { Reduced } from "../drive/rows/reduced.ts";
import type { Bounds } from "../drive/bounds.ts";
import type { Clock } from "../drive/run.ts";
import { decideStatus } from "../drive/status.ts";
import type { Problem } from "../model/problem.ts";
import { largest } from "../numeric/dense.ts";
import { formatResidual } from "../numeric/format.ts";
import { onlyOptimum, presentBounds, presentIteration } from "../present.ts";
import type { Result, Status } from "../result.ts";
import { findingsOf, verdictOn, type Particulars } from "./findings.ts";

/** Up to this many rows, what the rounds leave open is worth another try with the rows written out. */
const MOST_WRITTEN_OUT = { linear: 20_000, otherwise: 3000 };

/** A variable runs away if it has this share of the size of the largest. */
const RUNNING = 1e-3;

export interface RowsRequest {
  readonly clock: Clock;
  readonly problem: Problem;
  readonly start: Float64Array;
  readonly began: number;
  readonly solve: Solver<Result>;
  /** Does the whole job in the usual way, on the text read again with its rows written out. */
  readonly writeOut: () => Result;
  /** Verifies the start on a problem without rows, where that is what is asked. */
  readonly verify?: (problem: Problem) => Result;
}

type Known = Bounds<RowsCandidate<Result>>;

function particularsOf({ options }: Clock, { answer, x }: RowsCandidate<Result>): Particulars {
  const reach = largest(x);
  return {
    whyOptimal: `No step from here gains more than the tolerance of ${formatResidual(options.optimality)}.`,
    conflict: [...new Set(answer.result.conflict)],
    ray: x.map((value) => (Math.abs(value) > RUNNING * reach ? value : 0)),
  };
}

/** What the bounds do not tell is as the incumbent's master has it. */
function present(
  { options }: Clock,
  reduced: Reduced,
  bounds: Known,
  status: Status,
): Omit<Result, "message" | "timing" | "iterations" | "structure"> {
  const { answer, isAsStrictAsAsked } = bounds.incumbent;
  const { method, diagnosis, search, strict } = answer.result;
  const presented = presentBounds(reduced.problem, bounds, status, options);
  const active = diagnosis?.active.map((each) => statedPlace(reduced, answer.master, each)) ?? [];
  return {
    method,
    status,
    ...presented,
    diagnosis: diagnosis && status !== "unbounded" ? { ...diagnosis, active } : null,
    ...onlyOptimum(presented, status, 1),
    ...(search && reduced.sums.size === 0 && { search }),
    ...(strict && { strict: { ...strict, achieved: strict.achieved && isAsStrictAsAsked } }),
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

/** The second result, unless it has proved nothing and the first had an answer. */
function betterOf(first: Result, second: Result): Result {
  if (first.status !== "solved" || second.certificate?.verdict === "proved" || second.status === "cancelled")
    return second;
  const [before, after] = [first, second].map(({ timing }) => timing.compileMs + timing.solveMs + timing.proofMs);
  return { ...first, timing: { ...first.timing, solveMs: first.timing.solveMs + after - before } };
}

export function solveWithRows(request: RowsRequest): Result {
  const { clock, problem, began, verify, writeOut } = request;
  const { options } = clock;
  if (!problem.rows || options.digits > 0) return writeOut();
  const reduced = new Reduced(problem, problem.rows, options.gap);
  const masters = new Masters(reduced, options, request.solve);
  const job = new RowsJob(clock, reduced, masters);
  const compiled = performance.now();
  job.run(request.start);
  const { bounds, iterations, sampled } = job;
  if (!bounds || (verify && !judge(job, reduced, bounds, request))) return writeOut();
  const stop = clock.interruption() ?? (iterations.length >= options.iterationLimit ? "limit" : null);
  const isFaulty = !bounds.incumbent.isFeasible && bounds.incumbent.answer.result.status === "error";
  const decided = isFaulty && !stop ? "error" : decideStatus(bounds, stop, options);
  const status = verify && decided !== "solved" ? "stalled" : decided;
  const { structure } = (sampled ?? bounds.incumbent.answer).result;
  const most = MOST_WRITTEN_OUT[sampled || structure === "nonconvex" ? "otherwise" : "linear"];
  const isShort = [...problem.rows.reductions.values()].every(({ length }) => length <= most);
  const isOpen = !bounds.isSettled && (status !== "solved" || structure !== "nonconvex" || options.global);
  const proofMs = masters.results.reduce((sum, { timing }) => sum + timing.proofMs, job.examiningMs);
  const result = {
    ...present(clock, reduced, bounds, status),
    ...(verify
      ? verdictOn(clock, bounds, status)
      : findingsOf(clock, bounds, status, particularsOf(clock, bounds.incumbent))),
    structure,
    iterations: verify ? [] : iterations.map((iteration) => presentIteration(problem, iteration)),
    timing: { compileMs: compiled - began, solveMs: performance.now() - compiled - proofMs, proofMs },
    ...(status === "error" && { message: bounds.incumbent.answer.result.message }),
  };
  return isOpen && isShort && !stop && !verify ? betterOf(result, writeOut()) : result;
}
