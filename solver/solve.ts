import { liftCorners } from "./model/transforms/lift.ts";
import { readProblem } from "./language/read.ts";
import { separate, settleLevel } from "./separate/separation.ts";
import { METHODS } from "./drive/methods.ts";
import { METHOD_NAMES, resolveOptions, SettingError } from "./model/options.ts";
import type { Observer, Result, SolveRequest } from "./result.ts";

import { makeStrict, proveInPlace, solveOnce, solveWithFeedback } from "./drive/certify.ts";
import { present } from "./present.ts";
import { Prover } from "./drive/prover.ts";
import { Clock, prepareRun } from "./drive/run.ts";
import { chooseStart, faultAtStart } from "./drive/start.ts";
import { decideStatus } from "./drive/status.ts";

/** Reads, solves, proves and diagnoses a problem. Throws InputError or SettingError for bad input; every other outcome is a status. */
export function solve(request: SolveRequest, observer: Observer = {}): Result {
  const began = performance.now();
  const method = request.method ?? "auto";
  if (!METHOD_NAMES.includes(method))
    throw new SettingError(`There is no method "${method}". The methods are ${METHOD_NAMES.join(", ")}.`);
  const problem = readProblem(request.text, request.parameters);
  const lifted = liftCorners(problem);
  const clock = new Clock(resolveOptions(problem.options, request.options), observer, began);
  const run = prepareRun(clock, lifted.problem);
  const prover = new Prover(clock, problem);

  const compiled = performance.now();
  const entry = METHODS[method];
  const start = lifted.extend(chooseStart(problem, request.start));
  // Where a linear model is undefined does not depend on x, so its exchange loop finds that by itself.
  const checksItself = entry.learns && run.structure === "linear";
  let fault = checksItself ? null : faultAtStart(run, separate(run, start, Infinity));
  let answer =
    fault === null
      ? (entry.learns ? solveWithFeedback : solveOnce)(
          run,
          entry,
          checksItself ? start : settleLevel(run, start),
          prover,
        )
      : proveInPlace(run, start, prover);
  if (checksItself) fault = faultAtStart(run, answer.best.separation);
  if (fault === null && run.options.strict) answer = makeStrict(answer, entry, prover);
  const finding = fault === null ? decideStatus(problem, answer) : ({ status: "error", message: fault } as const);

  const solved = performance.now();
  const presented = present(problem, answer, finding.status);
  const timing = {
    compileMs: compiled - began,
    solveMs: solved - compiled - prover.spentMs,
    proofMs: performance.now() - solved + prover.spentMs,
  };
  return { method, ...finding, ...presented, timing };
}
