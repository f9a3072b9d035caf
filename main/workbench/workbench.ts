import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import type { Run } from "../../db/records.ts";
import type { Store } from "../../db/store.ts";
import type { InspectRequest } from "../../solver/views/inspect/types.ts";
import { Pool } from "../jobs/pool.ts";
import { Changes } from "./changes.ts";
import { inspected } from "./inspected.ts";
import { openStoreOrStandIn } from "./open-store.ts";
import { paperSweep } from "./gallery.ts";
import { defaultDataFolder, workerFile } from "./places.ts";
import { Previews } from "./previews.ts";
import { RunQueue, type Services } from "./queue.ts";
import { Recorder } from "./recorder.ts";
import { SweepRunner } from "./sweeps/runner.ts";
import type { Activity, Inspected } from "./types.ts";

const WATCH_INTERVAL_MS = 1000;
/** One to draw a picture, and one to read the next problem meanwhile. */
const READERS = 2;

export interface WorkbenchSettings {
  /** The folder that the build writes: `worker.cjs`, `renderer` and `examples`. */
  readonly resources: string;
  readonly dataFolder?: string;
  /** How many runs are solved at once; by default, one a core. */
  readonly workers?: number;
}

/** Everything that the window can do, for as long as it is open. */
export class Workbench implements Services {
  readonly resources: string;
  readonly dataFolder: string;
  readonly changes = new Changes();
  readonly store: Store;
  readonly recorder: Recorder;
  readonly solvers: Pool;
  readonly readers: Pool;
  readonly queue: RunQueue;
  readonly sweeps: SweepRunner;
  readonly previews: Previews;
  readonly #previewer: Pool;
  readonly #standingFault: string | null;
  readonly #watch: NodeJS.Timeout;

  constructor({ resources, dataFolder = defaultDataFolder(), workers = availableParallelism() }: WorkbenchSettings) {
    this.resources = resources;
    this.dataFolder = resolve(dataFolder);
    const threads = { file: workerFile(resources) };
    this.solvers = new Pool(threads, workers);
    this.readers = new Pool(threads, READERS);
    this.#previewer = new Pool(threads, 1);

    const { store, fault } = openStoreOrStandIn(this.dataFolder);
    this.store = store;
    this.#standingFault =
      fault &&
      `${fault.message} Until Forall is restarted, nothing that you do here is kept: copy or export what you need.`;
    this.recorder = new Recorder(store, () => this.changes.noteHistory());

    for (const pool of [this.solvers, this.readers, this.#previewer]) pool.readData = this.recorder.readData;
    this.queue = new RunQueue(this);
    this.sweeps = new SweepRunner(this);
    this.previews = new Previews(this.#previewer);
    this.#watch = setInterval(() => this.#lookAround(), WATCH_INTERVAL_MS).unref();
    this.readers.warm();
    this.solvers.warm();
  }

  /** Why work is not being saved, or null. */
  get storageFault(): string | null {
    return this.#standingFault ?? this.recorder.fault?.message ?? this.recorder.describeDamage();
  }

  async activity(after?: number): Promise<Activity> {
    await this.changes.wait(after);
    const { version, historyVersion } = this.changes;
    return {
      version,
      historyVersion,
      runs: this.queue.list(),
      sweeps: this.sweeps.list(),
      storageFault: this.storageFault,
    };
  }

  /** A write that changes what the history shows. */
  changeHistory<Value>(work: (store: Store) => Value): Value {
    const value = this.recorder.write(() => work(this.store));
    this.changes.noteHistory();
    return value;
  }

  keep(run: Run): Run {
    this.recorder.save(run);
    this.changes.noteHistory();
    return run;
  }

  inspect(request: InspectRequest): Promise<Inspected> {
    // A result is on the screen, so a slider may move next.
    void this.previews.warm(() => paperSweep(this.resources).problems.map(({ text }) => text));
    return inspected(this.readers, request);
  }

  /** Cancels what is under way, and stores it. */
  async close(): Promise<void> {
    clearInterval(this.#watch);
    await Promise.all([this.sweeps.cancelAll(), this.queue.cancelAll()]);
    await Promise.all([this.solvers, this.readers, this.#previewer].map((pool) => pool.close()));
    this.changes.release();
    this.recorder.retry();
    this.store.close();
  }

  #lookAround(): void {
    if (this.store.changedElsewhere()) this.changes.noteHistory();
    this.recorder.retry();
  }
}
