/** The entry of a worker thread. */
import { parentPort, workerData } from "node:worker_threads";
import type { Observer } from "../../solver/result.ts";
import { loadBundle } from "./bundle.ts";
import type { Answering, Job, Progress, Reply, SolvingKind, ViewingKind, WorkerData } from "./protocol.ts";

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

const solving = loadBundle<Answering<SolvingKind>>(import.meta.dirname, "solver.cjs").exports;
let viewing: Answering<ViewingKind> | undefined;

parentPort?.on("message", (job: Job) => {
  if (job.kind === "read" || job.kind === "solve") return reply(solving.answer(job, createObserver()));
  viewing ??= loadBundle<Answering<ViewingKind>>(import.meta.dirname, "views.cjs").exports;
  reply(viewing.answer(job, createObserver()));
});
