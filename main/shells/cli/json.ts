import type { Run } from "../../../db/records.ts";

const NO_RESULT = {
  objective: null,
  variables: {},
  feasibility: { verdict: null, worst: null, bound: null, at: null },
  iterations: [],
  timing: { compileMs: null, solveMs: null, proofMs: null },
};

/** A run as `--json` prints it: the result's fields at the top, beside those of the record. */
export function runAsJson(run: Run): Record<string, unknown> {
  const { id, problem, method, status, message, result, sweep } = run;
  const { name, note, tags, starred, startedAt, finishedAt, appVersion, textHash } = run;
  const identity = { id, problem, method, status, message };
  const varied = sweep && Object.fromEntries(sweep.varied.map((axis) => [axis.name, axis.value]));
  return {
    ...identity,
    ...(result ?? { ...NO_RESULT, parameters: run.overrides }),
    ...identity,
    ...(sweep && { varied, sweep: { id: sweep.id, position: sweep.position } }),
    ...{ name, note, tags, starred, startedAt, finishedAt, appVersion, textHash },
  };
}
