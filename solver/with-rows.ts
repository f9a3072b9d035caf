/** The Result of a problem with sums or maxima over the rows of long data. */
import { describeViolation } from "./drive/findings.ts";
import { gapBetween } from "./drive/gap.ts";
import { statedPlace, type Answer } from "./drive/rows/examine.ts";
import { RowsJob } from "./drive/rows/job.ts";
import { Reduced } from "./drive/rows/reduced.ts";
import type { Clock } from "./drive/run.ts";
import { certificateOf, decideStatus } from "./drive/status.ts";
import type { Options } from "./model/options.ts";
import type { Problem } from "./model/problem.ts";
import { nameVariables, scalarsFor } from "./model/variables.ts";
import { formatNumber, formatResidual } from "./numeric/format.ts";
import { presentIteration } from "./present.ts";
import type { Result, Status } from "./result.ts";

/** Up to this many rows, what the rounds leave open is worth another try with the rows written out. */
const MOST_UNROLLED = 20_000;

export interface RowsRequest {
  readonly clock: Clock;
  readonly problem: Problem;
  readonly start: Float64Array;
  readonly began: number;
  /** Solves a problem without rows. */
  readonly solve: (problem: Problem, start: Float64Array, options: Options) => Result;
  /** Verifies the start on such a problem, where that is what is asked. */
  readonly verify?: (problem: Problem) => Result;
}

function pointOf({ names, blocks, level }: Problem, { variables, objective }: Result): Float64Array {
  const x = new Float64Array(names.length);
  for (const block of blocks) x.set(scalarsFor(block, variables[block.name]) ?? [], block.offset);
  if (level !== null) x[level] = objective ?? 0;
  return x;
}

function messageOf(status: Status, { feasibility, certificate, options }: Result, master: Result, isLate: boolean): string {
  const violation = describeViolation(feasibility, options.tolerance);
  const own = master.message.replace(describeViolation(master.feasibility, options.tolerance), () => violation);
  if (status === "cancelled") return `The run was cancelled. ${violation}`;
  if (status === "limit") {
    const limit = isLate ? `time limit of ${formatNumber(options.timeLimit)} s` : `limit of ${options.iterationLimit} iterations`;
    return `The ${limit} was reached. ${violation}`;
  }
  if (status === "solved" && certificate?.verdict === "proved")
    return `${violation} The gap is ${formatResidual(certificate.gap ?? gapBetween(0, 0))} (tolerance ${formatResidual(options.gap)}).`;
  if (status === "solved") return `${violation} No step from this point gains more than the tolerance of ${formatResidual(options.optimality)}.`;
  return status === master.status ? own : `No method improved on this point. ${violation}`;
}

/** What a master's result says of the stated problem, whatever the rows that it lacks. */
function carriedOver(reduced: Reduced, { master, result }: Answer<Result>): Result {
  const { problem, sums } = reduced;
  const { diagnosis, conflict, search, localOptima } = result;
  return {
    ...result,
    constraints: problem.constraints.map(({ label }) => label),
    diagnosis: diagnosis && { ...diagnosis, active: diagnosis.active.map((each) => statedPlace(reduced, master, each)) },
    conflict: conflict && [...new Set(conflict)],
    search: sums.size === 0 ? search : undefined,
    localOptima: localOptima?.slice(0, 0),
    fromStart: undefined,
    continuous: undefined,
  };
}

/** Null where the problem is to be read again with its rows written out. */
export function solveWithRows({ clock, problem, start, began, solve, verify }: RowsRequest): Result | null {
  const { options, interruption } = clock;
  const { rows } = problem;
  if (!rows || options.digits > 0) return null;
  const reduced = new Reduced(problem, rows, options.gap);
  const compiled = performance.now();
  const job = new RowsJob<Result>(clock, reduced, (master, from, own) => {
    const result = solve(master, from, { ...options, ...own });
    return { result, x: pointOf(problem, result) };
  });
  job.run(start);
  const { bounds } = job;
  const stop = interruption();
  if (!bounds) return null;
  if (verify) {
    reduced.enclose(start);
    for (const maximum of reduced.maxima.values()) maximum.exchange(-Infinity);
    const master = job.masterAt(start)?.master;
    if (!master) return null;
    const result = verify(master.problem);
    const judged = job.examine({ master, result, x: problem.level === null ? start : start.with(problem.level, result.objective ?? 0) });
    bounds.incumbent = { ...judged, attempt: { ...judged.attempt, isStationary: result.status === "solved" } };
  }
  const { incumbent } = bounds;
  const isSpent = job.iterations.length >= options.iterationLimit;
  const decided = decideStatus(bounds, stop ?? (isSpent ? "limit" : null), options);
  const status = verify && decided !== "solved" ? "stalled" : decided;
  const { structure } = (job.sampled ?? incumbent.answer).result;
  const isShort = [...rows.reductions.values()].every(({ length }) => length <= MOST_UNROLLED);
  const isFaulty = job.answers.slice(-1).some(({ result }) => result.status === "unbounded" || result.status === "error");
  const isOpen = !bounds.isSettled && (status === "stalled" || structure !== "nonconvex");
  if (!stop && !verify && isOpen && (isShort || isFaulty)) return null;

  const objective = incumbent.attempt.run.model.sign * incumbent.objective + 0;
  const variables = nameVariables(problem, incumbent.x);
  const certificate = certificateOf(bounds, status);
  const carried = carriedOver(reduced, incumbent.answer);
  const proofMs = job.answers.reduce((sum, { result }) => sum + result.timing.proofMs, job.examiningMs);
  const result: Result = {
    ...carried,
    status,
    objective: Number.isFinite(objective) ? objective : null,
    variables,
    structure,
    scope: certificate.verdict === "proved" ? "global" : "local",
    feasibility: incumbent.proof.feasibility,
    certificate,
    iterations: verify ? [] : job.iterations.map((iteration) => presentIteration(problem, iteration)),
    localOptima: options.starts > 1 && status === "solved" ? [{ objective, variables, hits: 1 }] : carried.localOptima,
    strict: carried.strict && { ...carried.strict, achieved: carried.strict.achieved && job.isStrict(incumbent) },
    options,
    timing: { compileMs: compiled - began, solveMs: performance.now() - compiled - proofMs, proofMs },
  };
  const quality = status !== "solved" ? ", but not shown to be optimal" : bounds.isGapClosed ? " and optimal" : " and stationary";
  const message = verify
    ? `The point is ${incumbent.isFeasible ? `feasible${quality}` : "not feasible"}. ${describeViolation(result.feasibility, options.tolerance)}`
    : messageOf(status, result, incumbent.answer.result, stop !== null);
  return Object.fromEntries(Object.entries({ ...result, message }).filter(([, value]) => value !== undefined)) as unknown as Result;
}
