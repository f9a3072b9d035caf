/** Real runs to export, solved in this thread. */
import { createHash, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import type { Run, SweepPlan, SweepRecord } from "../../../db/records.ts";
import { createExport } from "../../../main/export/formats.ts";
import type { ExportSettings } from "../../../main/export/settings.ts";
import type { ExportSource } from "../../../main/export/source.ts";
import { writeCode } from "../../../solver/views/code/code.ts";
import { inspect } from "../../../solver/views/inspect/inspect.ts";
import type { SolveRequest } from "../../../solver/result.ts";
import { solve } from "../../../solver/solve.ts";

export const problemText = (name: string) =>
  readFileSync(new URL(`../../problems/${name}.sip`, import.meta.url), "utf8");

const TIME = "2026-03-04T05:06:07.000Z";

export function runOf(problem: string, given: Partial<SolveRequest> = {}, fields: Partial<Run> = {}): Run {
  const request = { ...given, text: given.text ?? problemText(problem) };
  const result = solve(request);
  const { method, status, message, sense, objective, feasibility, timing } = result;
  const { verdict, worst, bound } = feasibility;
  const run = {
    ...{ id: randomUUID(), problem, problemId: null, name: "", note: "", tags: [], starred: false, sweep: null },
    ...{ method, status, message, sense, objective, verdict, worst, bound, request, result },
    ...{ startedAt: TIME, finishedAt: TIME, appVersion: "0.1.0", overrides: request.parameters ?? {} },
    textHash: createHash("sha256").update(request.text).digest("hex"),
    certificate: result.certificate,
    iterationCount: result.iterations.length,
    solveMs: timing.solveMs,
    totalMs: timing.compileMs + timing.solveMs + timing.proofMs,
    ...fields,
  };
  return JSON.parse(JSON.stringify(run));
}

/** The run as it would be stored had its worker crashed. */
export function crashed(run: Run): Run {
  const figures = { sense: null, objective: null, verdict: null, worst: null, bound: null, iterationCount: null };
  const message = "The worker ran out of memory.";
  const lost = { solveMs: null, totalMs: null, certificate: undefined, result: null };
  return { ...run, ...figures, ...lost, id: randomUUID(), status: "error", message };
}

export function sourceOf(runs: Run[], sweep: SweepRecord | null = null): ExportSource {
  return {
    count: runs.length,
    runs: () => runs,
    sweep,
    archive: () => [
      ...(sweep ? [{ type: "sweep", sweep } as const] : []),
      ...runs.map((run) => ({ type: "run", run }) as const),
    ],
    inspect: async (request) => inspect(request),
    code: async (request) => writeCode(request),
  };
}

/** A sweep over parameters, with all its runs. */
export function sweepOf(
  names: string[],
  methods: SweepPlan["methods"],
  vary: Record<string, number[]>,
  text?: string,
): ExportSource {
  const problems = names.map((name) => ({ name, text: text ?? problemText(name) }));
  const axes = Object.entries(vary).map(([name, values]) => ({ kind: "parameter" as const, name, values }));
  const combinations = axes.reduce<{ kind: "parameter"; name: string; value: number }[][]>(
    (all, { kind, name, values }) => all.flatMap((varied) => values.map((value) => [...varied, { kind, name, value }])),
    [[]],
  );
  const id = randomUUID();
  const runs = problems
    .flatMap((problem) => methods.flatMap((method) => combinations.map((varied) => ({ ...problem, method, varied }))))
    .map(({ name, text, method, varied }, position) => {
      const parameters = Object.fromEntries(varied.map(({ name, value }) => [name, value]));
      return runOf(name, { text, method, parameters }, { sweep: { id, position, varied } });
    });
  const plan = { problems, methods, axes, parameters: {}, options: {} };
  return sourceOf(runs, { id, name: `Sweep of ${names[0]}`, kind: "sweep", createdAt: TIME, plan });
}

export async function exported(settings: ExportSettings, source: ExportSource) {
  return buffer((await createExport(settings, source)).chunks);
}
