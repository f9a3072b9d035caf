/** The entry of a worker thread. */
import { parentPort, workerData } from "node:worker_threads";
import type { Observer } from "../../solver/result.ts";
import { loadBundle } from "./bundle.ts";
import type { Job, Progress, Reply, Solver, WorkerData } from "./protocol.ts";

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

const solver = loadBundle<Solver>(import.meta.dirname, "solver.cjs").exports;
parentPort?.on("message", async (job: Job) => reply(await solver.answer(job, createObserver())));
