import { StorageError } from "../../db/errors.ts";
import type { Run, RunSummary } from "../../db/records.ts";
import type { Store } from "../../db/store.ts";

/** Writes to the store. While that fails it holds finished runs in memory, so that no result is lost. */
export class Recorder {
  readonly store: Store;
  /** Why the last write failed, or null where it went through. */
  fault: StorageError | null = null;
  readonly #unsaved = new Map<string, Run>();
  readonly #onFaultChange: () => void;

  constructor(store: Store, onFaultChange: () => void = () => {}) {
    this.store = store;
    this.#onFaultChange = onFaultChange;
  }

  /** Any write of the user's. Its success is the sign that the runs held back can be written too. */
  write<Value>(work: () => Value): Value {
    try {
      const value = work();
      this.#flush();
      return value;
    } catch (error) {
      if (error instanceof StorageError) this.#setFault(error);
      throw error;
    }
  }

  /** Does not throw for a fault of the storage: see `fault`. */
  save(run: Run): void {
    this.#unsaved.set(run.id, run);
    this.#flush();
  }

  get(id: string, parts?: { withIterations: boolean }): Run {
    return this.#unsaved.get(id) ?? this.store.runs.get(id, parts);
  }

  summary(id: string): RunSummary {
    return this.#unsaved.get(id) ?? this.store.runs.summary(id);
  }

  retry(): void {
    if (this.#unsaved.size > 0) this.#flush();
  }

  #flush(): void {
    try {
      for (const run of this.#unsaved.values()) {
        this.store.db.transaction(() => {
          if (run.problemId !== null && run.sweep === null) this.#keepRevision(run.problemId, run);
          this.store.runs.save(run);
        });
        this.#unsaved.delete(run.id);
      }
      this.#setFault(null);
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      this.#setFault(error);
    }
  }

  /** At the run's first write only: by its second, a later text may have been solved. */
  #keepRevision(problemId: string, run: Run): void {
    if (!this.store.runs.has(run.id)) this.store.problems.addRevision(problemId, run.request.text);
  }

  #setFault(fault: StorageError | null): void {
    const changed = fault?.message !== this.fault?.message;
    this.fault = fault;
    if (changed) this.#onFaultChange();
  }
}
