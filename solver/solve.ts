import { drive } from "./drive/drive.ts";
import { faultOf } from "./drive/faults.ts";
import { findingsOf } from "./drive/findings.ts";
import { IN_PLACE, METHODS } from "./drive/methods.ts";
import { checkSearchable } from "./drive/global/searchable.ts";
import type { Solver } from "./drive/rows/masters.ts";
import { Clock, GRACE_MS, prepareProblem, prepareRun } from "./drive/run.ts";
import { Session } from "./drive/session.ts";
import { chooseStart, definedStart } from "./drive/start.ts";
import { decideStatus } from "./drive/status.ts";
import { isStrict } from "./drive/strategies/back-off.ts";
import { readExactly } from "./language/read.ts";
import { isMoving } from "./model/index-set.ts";
import { inDecibels, observingDecibels } from "./in-decibels.ts";
import { METHOD_NAMES, resolveOptions, SettingError, type MethodName } from "./model/options.ts";
import type { Problem } from "./model/problem.ts";
import { solveLargeCounterpart } from "./large/robust.ts";
import { solveLarge } from "./large/sparse.ts";
import { offTheTip } from "./model/transforms/counterpart.ts";
import { nameVariables } from "./model/variables.ts";
import { present } from "./present.ts";
import { readInTime, unread } from "./reading.ts";
import type { Observer, Result, SolveRequest } from "./result.ts";
import { solveWithRows } from "./large/rows.ts";

/** What was done for a request before `solve` was called. It counts in the run's timing, and against its time limit. */
export interface HeadStart {
  readonly spentMs: number;
  /** The request's text as it was read. Solving adds to its graph, so it serves one run only. */
  readonly problem?: Problem;
}

/** Reads, solves, proves and diagnoses a problem. Throws InputError or SettingError for bad input; every other outcome is a status. */
export function solve(request: SolveRequest, observer: Observer = {}, headStart?: HeadStart): Result {
  const began = performance.now() - (headStart?.spentMs ?? 0);
  const method = request.method ?? "auto";
  if (!METHOD_NAMES.includes(method))
    throw new SettingError(`There is no method "${method}". The methods are ${METHOD_NAMES.join(", ")}.`);
  const problem = headStart?.problem ?? readInTime(request, observer, began);
  if ("status" in problem) return problem;
  const solveAs = problem.rows?.reductions.size ? solveOverRows : solveProblem;
  if (problem.inDecibels) return inDecibels(solveAs(problem, method, request, observingDecibels(observer), began));
  return solveAs(problem, method, request, observer, began);
}

function solveOverRows(
  problem: Problem,
  method: MethodName,
  request: SolveRequest,
  observer: Observer,
  began: number,
): Result {
  const writeOut = (): Result => {
    const written = readInTime(request, observer, began, true);
    return "status" in written ? written : solveProblem(written, method, request, observer, began);
  };
  if (!METHODS[method].improves) return writeOut();
  const clock = new Clock(resolveOptions(problem.options, request.options), observer, began);
  const start = chooseStart(problem, request.start);
  return solveWithRows({
    clock,
    problem,
    start,
    began,
    solve: masterSolver(request, method, observer, began),
    writeOut,
  });
}

/** Solves the small problems that stand in for one with long data. Their iterations are not the run's. */
export function masterSolver(
  request: SolveRequest,
  method: MethodName,
  { isCancelled }: Observer,
  began: number,
): Solver<Result> {
  return (master, start, options, prefersSparse) =>
    solveProblem(
      master,
      method,
      { ...request, start: nameVariables(master, start), options },
      { isCancelled },
      began,
      prefersSparse,
    );
}

function solveProblem(
  problem: Problem,
  method: MethodName,
  request: SolveRequest,
  observer: Observer,
  began: number,
  prefersSparse = false,
): Result {
  const entry = METHODS[method];
  const moving = problem.constraints.find(({ indexSet, follower }) => follower || isMoving(problem.graph, indexSet));
  if (moving && !entry.improves) {
    const kind = moving.follower ? "is an inner problem" : "has an index set that depends on the variables";
    throw new SettingError(
      `The method "${method}" cannot take ${moving.label}, which ${kind}. Use "auto" or "exchange".`,
    );
  }
  const clock = new Clock(resolveOptions(problem.options, request.options), observer, began);
  let chosen = chooseStart(problem, request.start);
  const job = { clock, problem, method, start: chosen, began };
  const large =
    solveLarge({ ...job, isPreferred: prefersSparse, handOver: (x) => (chosen = x) }) ?? solveLargeCounterpart(job);
  if (large) return large;
  const prepared = clock.guard(
    GRACE_MS.finish,
    () => prepareProblem(clock, problem, !entry.improves),
    () => null,
  );
  if (!prepared) return unread(request, clock.interruption() ?? "limit", clock.options, performance.now() - began);
  checkSearchable(prepared.problem, method, clock.options);
  const run = prepareRun(clock, prepared.problem);

  const compiled = performance.now();
  const given = prepared.forward(offTheTip(problem, chosen));
  // Where a linear model is undefined does not depend on x, so its exchange loop finds that by itself.
  const start = entry.improves && run.structure === "linear" ? given : definedStart(run, prepared, given);
  const exact = { read: () => readExactly(request.text, request.parameters, { files: request.files }) };
  const session = new Session(problem, prepared, run, start ? entry : IN_PLACE, start ?? given, exact);
  const stop = start && drive(session);
  const fault = faultOf(session);
  const status = fault === null ? decideStatus(session.bounds, stop, run.options) : "error";
  const findings = fault === null ? findingsOf(session, status) : { message: fault };

  const solved = performance.now();
  const presented = present(session, status);
  const strict = { achieved: isStrict(session, session.incumbent), margin: 0, cost: 0, ...session.strict };
  const provingMs = session.prover.spentMs + session.search.spentMs;
  const timing = {
    compileMs: compiled - began,
    solveMs: solved - compiled - provingMs,
    proofMs: performance.now() - solved + provingMs,
  };
  return { method, status, ...findings, ...presented, ...(run.options.strict && { strict }), timing };
}
