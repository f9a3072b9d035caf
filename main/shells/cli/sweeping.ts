/** Running a sweep in the foreground. */
import type { Run, Shard } from "../../../db/records.ts";
import { Store } from "../../../db/store.ts";
import { formatCount } from "../../../solver/numeric/format.ts";
import type { Reading } from "../../jobs/protocol.ts";
import { Recorder } from "../../workbench/recorder.ts";
import { claimLike, type SweepDraft, WHOLE } from "../../workbench/sweeps/claim.ts";
import { SweepJob } from "../../workbench/sweeps/job.ts";
import { type Context, EXIT, stopSignal } from "./context.ts";
import type { RunningFlags } from "./flags.ts";
import { inOrder } from "./in-order.ts";
import { runAsJson } from "./json.ts";
import { printJson, progressBar, warn, withProgress } from "./terminal.ts";

export interface SweepingFlags extends RunningFlags {
  readonly shard?: Shard;
  readonly resume?: boolean;
}

interface Sweeping {
  readonly draft: SweepDraft;
  readonly readings: readonly Reading[];
  /** Prints a run for people. Runs come in the order of their positions. */
  readonly printRow: (run: Run) => void;
}

async function follow(job: SweepJob, emit: (run: Run) => void): Promise<void> {
  stopSignal().addEventListener("abort", () => job.cancel());
  const output = inOrder(job.pending, emit);
  const describe = (): string => {
    const { finished, total, secondsLeft } = job.progress();
    return progressBar(finished, total, secondsLeft);
  };
  await withProgress(
    describe,
    job.run((run) => output.add(run.sweep?.position ?? 0, run)),
  );
  output.flush();
}

function conclude(job: SweepJob, { fault }: Recorder, { json, save }: SweepingFlags): number {
  const { id, total, finished, failed } = job.progress();
  const kept = save ? ` "forall runs --sweep ${id.slice(0, 8)}" lists them.` : "";
  if (fault !== null) warn(`The last runs were not saved to the history. ${fault.message}`);
  if (finished < total)
    warn(
      `Stopped after ${finished} of ${formatCount(total, "run")}.${save ? " The same command resumes the sweep." : ""}`,
    );
  else if (!json) warn(`Solved ${finished - failed} of ${formatCount(total, "run")}.${kept}`);
  if (fault !== null) return EXIT.refused;
  return finished === total && failed === 0 ? EXIT.solved : EXIT.unsolved;
}

export async function runSweep(
  { pool, shelf, dataFolder }: Context,
  { draft, readings, printRow }: Sweeping,
  flags: SweepingFlags,
): Promise<number> {
  const { shard = WHOLE, resume = false } = flags;
  const store = flags.save ? Store.open(dataFolder) : Store.temporary();
  try {
    const recorder = new Recorder(store, undefined, shelf);
    pool.readData = recorder.readData;
    const sweep = claimLike(store, draft, shard, resume);
    pool.size = flags.jobs;
    const job = new SweepJob({ sweep, shard, readings }, pool, recorder);
    const { finished, total } = job.progress();
    if (finished > 0)
      warn(`Resuming the sweep ${sweep.id.slice(0, 8)}: ${finished} of ${formatCount(total, "run")} finished before.`);
    await follow(job, flags.json ? (run) => printJson(runAsJson(run)) : printRow);
    return conclude(job, recorder, flags);
  } finally {
    store.close();
  }
}
