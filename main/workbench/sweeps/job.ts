import { setMaxListeners } from "node:events";
import { StorageError } from "../../../db/errors.ts";
import { countRuns, type Run, type Shard, type SweepRecord } from "../../../db/records.ts";
import type { Pool } from "../../jobs/pool.ts";
import type { Reading } from "../../jobs/protocol.ts";
import { executeRun } from "../execute.ts";
import type { Recorder } from "../recorder.ts";
import type { SweepProgress } from "../types.ts";
import { shardPositions } from "./claim.ts";
import { problemAt, runAt } from "./plan.ts";

interface ClaimedShard {
  readonly sweep: SweepRecord;
  readonly shard: Shard;
  /** One a problem. */
  readonly readings: readonly Reading[];
}

/** Runs what is left of a claimed shard, on all of a pool's workers. */
export class SweepJob {
  /** The positions still to run, in the order in which they start. */
  readonly pending: readonly number[];
  readonly #claimed: ClaimedShard;
  readonly #pool: Pool;
  readonly #recorder: Recorder;
  readonly #controller = new AbortController();
  readonly #began = performance.now();
  readonly #finishedBefore: number;
  #finishedNow = 0;
  #failed: number;

  constructor(claimed: ClaimedShard, pool: Pool, recorder: Recorder) {
    this.#claimed = claimed;
    this.#pool = pool;
    this.#recorder = recorder;
    const { sweep, shard } = claimed;
    const finished = recorder.store.sweeps.finished(sweep.id, shard);
    this.pending = shardPositions(countRuns(sweep.plan), shard).filter((position) => !finished.has(position));
    this.#finishedBefore = finished.size;
    this.#failed = [...finished.values()].filter((solved) => !solved).length;
    setMaxListeners(0, this.#controller.signal);
  }

  progress(): SweepProgress {
    const { id, name } = this.#claimed.sweep;
    const secondsEach = (performance.now() - this.#began) / 1000 / this.#finishedNow;
    return {
      id,
      name,
      total: this.#finishedBefore + this.pending.length,
      finished: this.#finishedBefore + this.#finishedNow,
      failed: this.#failed,
      secondsLeft: this.#finishedNow === 0 ? null : secondsEach * (this.pending.length - this.#finishedNow),
    };
  }

  /** Calls `onRun` for each run once it is stored. Stops early where runs cannot be stored; it can be resumed. */
  async run(onRun: (run: Run) => void): Promise<void> {
    const positions = this.pending.values();
    const lane = async (): Promise<void> => {
      for (const position of positions) {
        if (this.#controller.signal.aborted) return;
        await this.#runOne(position, onRun);
      }
    };
    // With two lanes a worker, one run is always waiting, and no worker idles while a result is being stored.
    await Promise.all(Array.from({ length: 2 * this.#pool.size }, lane));
    this.#release();
  }

  cancel(): void {
    this.#controller.abort();
  }

  async #runOne(position: number, onRun: (run: Run) => void): Promise<void> {
    const { sweep, readings } = this.#claimed;
    let started = false;
    const run = await executeRun(this.#pool, runAt(sweep, position), {
      textOptions: readings[problemAt(sweep.plan, position)].options,
      signal: this.#controller.signal,
      onStart: (begun) => {
        started = true;
        this.#recorder.save(begun);
      },
    });
    if (!started) return;
    this.#recorder.save(run);
    if (this.#recorder.fault !== null) this.cancel();
    if (run.status !== "cancelled") this.#finishedNow++;
    if (run.status !== "cancelled" && run.status !== "solved") this.#failed++;
    onRun(run);
  }

  #release(): void {
    const { sweeps } = this.#recorder.store;
    try {
      sweeps.dropSuperseded(this.#claimed.sweep.id);
      sweeps.unclaim(this.#claimed.sweep.id);
    } catch (error) {
      // The claim lapses with this process.
      if (!(error instanceof StorageError)) throw error;
    }
  }
}
