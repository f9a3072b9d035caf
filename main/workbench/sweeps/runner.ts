import { countRuns, type Sweep, type SweepRecord } from "../../../db/records.ts";
import type { Reading } from "../../jobs/protocol.ts";
import type { Services } from "../queue.ts";
import type { SweepOutline, SweepProgress, SweepRequest } from "../types.ts";
import { claimLike, claimWhole, refuseIfRunning, WHOLE } from "./claim.ts";
import { SweepJob } from "./job.ts";
import { describePlan, planSweep, readProblems } from "./plan.ts";

/** The sweeps that the window has started. */
export class SweepRunner {
  readonly #services: Services;
  readonly #running = new Map<string, { readonly job: SweepJob; readonly ended: Promise<void> }>();

  constructor(services: Services) {
    this.#services = services;
  }

  list(): SweepProgress[] {
    return [...this.#running.values()].map(({ job }) => job.progress());
  }

  async outline(request: SweepRequest): Promise<SweepOutline> {
    const plan = planSweep(request);
    await readProblems(this.#services.readers, plan);
    return { total: countRuns(plan), axes: plan.axes };
  }

  async start(request: SweepRequest, kind: SweepRecord["kind"] = "sweep"): Promise<Sweep> {
    const { readers, recorder } = this.#services;
    const plan = planSweep(request);
    const readings = await readProblems(readers, plan);
    const draft = { name: request.name?.trim() || describePlan(plan), kind, plan };
    return this.#launch(
      recorder.write(() => claimLike(recorder.store, draft, WHOLE, false)),
      readings,
    );
  }

  async resume(id: string): Promise<Sweep> {
    const { readers, recorder } = this.#services;
    const sweep = recorder.store.sweeps.get(id);
    const readings = await readProblems(readers, sweep.plan);
    if (this.#running.has(id)) return recorder.store.sweeps.get(id);
    recorder.write(() => {
      recorder.store.sweeps.unclaim(id);
      claimWhole(recorder.store, id);
    });
    return this.#launch(sweep, readings);
  }

  /** Throws for a sweep that another process is running. */
  async cancel(id: string): Promise<void> {
    const { recorder, changes } = this.#services;
    const running = this.#running.get(id);
    running?.job.cancel();
    if (running !== undefined) return running.ended;
    recorder.write(() => recorder.store.sweeps.unclaim(id));
    changes.noteHistory();
    refuseIfRunning(recorder.store, id);
  }

  async cancelAll(): Promise<void> {
    await Promise.all([...this.#running.keys()].map((id) => this.cancel(id)));
  }

  #launch(sweep: SweepRecord, readings: readonly Reading[]): Sweep {
    const { solvers, recorder, changes } = this.#services;
    const job = new SweepJob({ sweep, shard: WHOLE, readings }, solvers, recorder);
    const ended = job
      .run(() => changes.noteHistorySoon())
      .finally(() => {
        this.#running.delete(sweep.id);
        changes.noteHistory();
      });
    this.#running.set(sweep.id, { job, ended });
    changes.noteHistory();
    return recorder.store.sweeps.get(sweep.id);
  }
}
