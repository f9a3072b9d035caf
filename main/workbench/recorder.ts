import { isDamage, MissingError, StorageError } from "../../db/errors.ts";
import type { Run, RunSummary } from "../../db/records.ts";
import type { Store } from "../../db/store.ts";
import { DataShelf } from "./data.ts";

interface RunParts {
  readonly withIterations: boolean;
}

/** Writes to the store. While that fails it holds finished runs in memory, so that no result is lost. */
export class Recorder {
  readonly store: Store;
  /** Why the last write failed, or null where it went through. */
  fault: StorageError | null = null;
  /** Why records were passed over while many were read. */
  readonly #damage = new Set<string>();
  readonly #unsaved = new Map<string, Run>();
  readonly #onFaultChange: () => void;
  readonly shelf: DataShelf;

  constructor(store: Store, onFaultChange: () => void = () => {}, shelf = new DataShelf()) {
    this.store = store;
    this.shelf = shelf;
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

  get(id: string, parts?: RunParts): Run {
    return this.#unsaved.get(id) ?? this.store.runs.get(id, parts);
  }

  /** One query a run, so that no cursor stays open while others write. */
  *each(ids: readonly string[], parts?: RunParts): Generator<Run> {
    for (const id of ids) yield* this.ifReadable(() => this.get(id, parts));
  }

  /** One of many records, or none: damage to one must not keep the user from the rest. */
  ifReadable<Value>(read: () => Value): Value[] {
    try {
      return [read()];
    } catch (error) {
      // It has been deleted, or replaced by a resumed sweep, since it was listed.
      if (error instanceof MissingError) return [];
      if (!isDamage(error)) throw error;
      this.#damage.add(error.message);
      this.#onFaultChange();
      return [];
    }
  }

  /** What was left out of exports for its damage, or null. */
  describeDamage(): string | null {
    const [first, ...others] = this.#damage;
    if (first === undefined) return null;
    return `${first} ${others.length > 0 ? `It and ${others.length} more were` : "It was"} left out.`;
  }

  readonly readData = (hash: string): Uint8Array => this.shelf.read(hash, this.store);

  summary(id: string): RunSummary {
    return this.#unsaved.get(id) ?? this.store.runs.summary(id);
  }

  retry(): void {
    if (this.#unsaved.size > 0) this.#flush();
  }

  #flush(): void {
    try {
      this.shelf.storeIn(this.store);
      for (const run of this.#unsaved.values()) {
        this.#store(run);
        this.#unsaved.delete(run.id);
      }
      this.#setFault(null);
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      this.#setFault(error);
    }
  }

  #store(run: Run): void {
    const { db, runs, problems } = this.store;
    try {
      db.transaction(() => {
        // At the run's first write only: by its second, a later text may have been solved.
        if (run.problemId !== null && run.sweep === null && !runs.has(run.id))
          problems.addRevision(run.problemId, run.request.text);
        runs.save(run);
      });
    } catch (error) {
      // Iterations past the longest string would fail at every try, and hold up all the runs behind them.
      if (!(error instanceof RangeError) || run.result === null) throw error;
      const message = `${run.message} Its iterations were too many to store, and only the last is kept.`;
      runs.save({ ...run, message, result: { ...run.result, iterations: run.result.iterations.slice(-1) } });
    }
  }

  #setFault(fault: StorageError | null): void {
    const changed = fault?.message !== this.fault?.message;
    this.fault = fault;
    if (changed) this.#onFaultChange();
  }
}
