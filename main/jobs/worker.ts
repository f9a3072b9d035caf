/** The entry of a worker thread: the only place where the solver runs. */
import { readInTime } from "../../solver/reading.ts";
import "./engine.ts";
import { parentPort, workerData } from "node:worker_threads";
import { InputError, Source } from "../../solver/language/errors.ts";
import { parseStatements } from "../../solver/language/syntax/parse.ts";
import { SettingError } from "../../solver/model/options.ts";
import type { Observer } from "../../solver/result.ts";
import { solve } from "../../solver/solve.ts";
import type { Job, JobAnswer, JobKind, JobRequest, Progress, Reading, Reply, WorkerData } from "./protocol.ts";

const PROGRESS_INTERVAL_MS = 50;

const { cancelled } = workerData as WorkerData;

function reply(message: Reply): void {
  parentPort?.postMessage(message);
}

function createObserver(): Observer {
  let reportedAt = performance.now();
  let progress: Progress = { iteration: 0, objective: 0, violation: 0 };
  const update = (news: Partial<Progress>): void => {
    progress = { ...progress, ...news };
    if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
    reportedAt = performance.now();
    reply({ type: "progress", progress });
  };
  return {
    isCancelled: () => Atomics.load(cancelled, 0) !== 0,
    onIteration: ({ objective, violation }, iteration) => update({ iteration, objective, violation }),
    onSearch: (search) => update({ search }),
  };
}

function read(request: JobRequest<"read">): Reading {
  const outcome = readInTime(request, {}, performance.now());
  const { blocks, options } = outcome;
  if (!("status" in outcome)) return { parameterNames: outcome.parameters.map(({ name }) => name), blocks, options };
  const { declared } = parseStatements(new Source(request.text));
  const parameterNames = [...declared.values()].filter(({ keyword }) => keyword === "param").map(({ name }) => name);
  return { parameterNames, blocks, options, unread: outcome };
}

async function answer({ kind, request }: Job): Promise<JobAnswer<JobKind>> {
  switch (kind) {
    case "read":
      return read(request);
    case "solve":
      return { ...solve(request, createObserver()), ...(request.data && { data: request.data }) };
    case "verify":
      return {
        ...(await import("../../solver/verify.ts")).verify(request, createObserver()),
        ...(request.data && { data: request.data }),
      };
    case "preview":
      return (await import("../../solver/language/data/preview.ts")).previewSheet(request.content);
    case "inspect":
      return (await import("../../solver/views/inspect/inspect.ts")).inspect(request);
    case "code":
      return (await import("../../solver/views/code/code.ts")).writeCode(request);
  }
}

function refusal(error: unknown): Reply {
  if (error instanceof InputError) return { type: "bad-text", errors: error.errors };
  if (error instanceof SettingError) return { type: "bad-setting", message: error.message };
  return { type: "failure", message: `The solver failed: ${String(error)}` };
}

parentPort?.on("message", async (job: Job) => {
  try {
    reply({ type: "answer", answer: await answer(job) });
  } catch (error) {
    reply(refusal(error));
  }
});
