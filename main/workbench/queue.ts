import { randomUUID } from "node:crypto";
import type { Run, RunRequest } from "../../db/records.ts";
import { isOptionName } from "../../solver/model/options.ts";
import type { Pool } from "../jobs/pool.ts";
import type { Reading } from "../jobs/protocol.ts";
import { type Changes, LONG_POLL_MS, within } from "./changes.ts";
import { checkRequest, executeRun } from "./execute.ts";
import type { Recorder } from "./recorder.ts";
import type { QueuedRun, RunOrder } from "./types.ts";

interface Entry {
  view: QueuedRun;
  readonly controller: AbortController;
  /** Null where the request is refused. */
  readonly ended: PromiseWithResolvers<Run | null>;
}

/** What the queue and the sweeps work with. */
export interface Services {
  readonly solvers: Pool;
  /** Workers that no long job occupies. */
  readonly readers: Pool;
  readonly recorder: Recorder;
  readonly changes: Changes;
}

/** The runs that the user has started one at a time. They go before the waiting runs of sweeps. */
export class RunQueue {
  readonly #services: Services;
  readonly #entries = new Map<string, Entry>();

  constructor(services: Services) {
    this.#services = services;
  }

  list(): QueuedRun[] {
    return [...this.#entries.values()].map(({ view }) => view);
  }

  /** Rejects for bad input. The run is listed, and can be cancelled, from when its text is being read. */
  async start(order: RunOrder): Promise<string> {
    const { problem, problemId = null, request } = order;
    const id = randomUUID();
    const entry: Entry = {
      view: {
        id,
        problem,
        problemId,
        method: request.method ?? "auto",
        state: "reading",
        startedAt: null,
        progress: null,
      },
      controller: new AbortController(),
      ended: Promise.withResolvers(),
    };
    this.#entries.set(id, entry);
    this.#services.changes.note();
    try {
      entry.ended.resolve(this.#execute(entry, order, await this.#read(entry, request)));
      return id;
    } catch (error) {
      this.#entries.delete(id);
      this.#services.changes.note();
      entry.ended.resolve(null);
      throw error;
    }
  }

  /** With every option spelled out, since a later version may have other defaults. */
  repeat(id: string): Promise<string> {
    const { problem, problemId, request, result } = this.#services.recorder.get(id);
    const used = result && Object.fromEntries(Object.entries(result.options).filter(([name]) => isOptionName(name)));
    return this.start({
      problem,
      problemId: problemId ?? undefined,
      request: { ...request, options: used ?? request.options },
    });
  }

  /** Null where the run has not ended within one poll. */
  async wait(id: string): Promise<Run | null> {
    const { recorder, changes } = this.#services;
    const entry = this.#entries.get(id);
    if (entry !== undefined) return within(LONG_POLL_MS, entry.ended.promise);
    // One that is running belongs to a sweep, or to another process.
    if (recorder.summary(id).status === "running") await changes.wait(changes.version);
    const run = recorder.get(id);
    return run.status === "running" ? null : run;
  }

  async cancel(id: string): Promise<void> {
    const entry = this.#entries.get(id);
    if (entry === undefined) return;
    this.#update(entry, { state: "cancelling" });
    entry.controller.abort();
    await entry.ended.promise;
  }

  /** Last first, so that no waiting run is handed the worker of a cancelled one. */
  async cancelAll(): Promise<void> {
    await Promise.all([...this.#entries.keys()].reverse().map((id) => this.cancel(id)));
  }

  /** A worker that reads a text and then solves it reads only once. Where all are busy, a refusal must not wait for them. */
  async #read(entry: Entry, request: RunRequest): Promise<Pick<Reading, "options" | "unread">> {
    const { solvers, readers } = this.#services;
    const { signal } = entry.controller;
    const reading = await checkRequest(solvers.hasRoom ? solvers : readers, request, signal).catch((error: unknown) => {
      if (!signal.aborted) throw error;
    });
    if (reading === undefined || signal.aborted) return { options: {} };
    this.#update(entry, { state: "waiting" });
    return reading;
  }

  async #execute(
    entry: Entry,
    order: RunOrder,
    { options, unread }: Pick<Reading, "options" | "unread">,
  ): Promise<Run> {
    const { solvers, recorder, changes } = this.#services;
    const save = (run: Run): void => {
      recorder.save(run);
      changes.noteHistory();
    };
    const run = await executeRun(
      solvers,
      { ...order, id: entry.view.id },
      {
        textOptions: options,
        unread,
        urgent: true,
        signal: entry.controller.signal,
        onProgress: (progress) => this.#update(entry, { progress }),
        onStart: (started) => {
          this.#update(entry, { state: "running", startedAt: started.startedAt });
          save(started);
        },
      },
    );
    this.#entries.delete(run.id);
    save(run);
    return run;
  }

  #update(entry: Entry, change: Partial<QueuedRun>): void {
    entry.view = { ...entry.view, ...change };
    this.#services.changes.note();
  }
}
