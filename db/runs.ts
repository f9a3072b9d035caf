import type { Result } from "../solver/result.ts";
import type { Connection } from "./connection.ts";
import { missing, parseStored } from "./errors.ts";
import type { Owner } from "./owners.ts";
import type { Annotation, Run, RunSummary } from "./records.ts";
import { annotationFields, COLUMNS, refile, type RunRow, SELECTED, summarised, toRow, toSummary } from "./run-rows.ts";
import { settlePlaces } from "./places.ts";
import { keepText } from "./texts.ts";

const OUTCOME = [
  "status",
  "message",
  "sense",
  "objective",
  "verdict",
  "worst",
  "bound",
  "certificate",
  "optimumBound",
  "gap",
  "settingList",
  "iterationCount",
  "solveMs",
  "totalMs",
  "finishedAt",
] as const;

// The user may annotate or delete a run while it goes on, so the second write sets its outcome alone.
const SAVE = `
  INSERT INTO runs (${Object.values(COLUMNS).join(", ")}, search_text, owner)
  VALUES (${Object.keys(COLUMNS)
    .map((field) => `:${field}`)
    .join(", ")}, '', :owner)
  ON CONFLICT (id) DO UPDATE SET owner = :owner, ${OUTCOME.map((field) => `${COLUMNS[field]} = :${field}`).join(", ")}
  RETURNING serial`;

interface DetailedRow extends RunRow {
  readonly text: string;
  readonly request: string;
  readonly result: string | null;
  readonly iterations: string | null;
}

/** Runs, one at a time. */
export class Runs {
  readonly #db: Connection;
  readonly #owner: Owner;

  constructor(db: Connection, owner: Owner) {
    this.#db = db;
    this.#owner = owner;
  }

  /** Writes a new run, or the outcome of one that is there. A `running` one belongs to this process. */
  save(run: Run): void {
    const { request, result, ...summary } = summarised(run);
    const owner = summary.status === "running" ? this.#owner.acquire() : null;
    const { text, ...settings } = request;
    this.#db.transaction(() => {
      const serial = this.#db.number(SAVE, { ...toRow(summary), textHash: keepText(this.#db, text), owner });
      refile(this.#db, "serial = ?", serial);
      this.#db.run(
        "INSERT OR REPLACE INTO run_details (serial, request, result, iterations) VALUES (?, ?, ?, ?)",
        serial,
        JSON.stringify(settings),
        result && JSON.stringify({ ...result, iterations: [] }),
        result && JSON.stringify(result.iterations),
      );
    });
  }

  /** Iterations are most of a run's size, and can be left out. */
  get(id: string, { withIterations = true } = {}): Run {
    const found = this.#db.get<DetailedRow>(
      `SELECT ${SELECTED}, text, request, result, ${withIterations ? "iterations" : "NULL AS iterations"}
       FROM runs JOIN run_details USING (serial) JOIN texts ON hash = text_hash WHERE id = ? AND deleted_at IS NULL`,
      id,
    );
    if (found === undefined) throw missing("run", id);
    const { text, request, result, iterations, ...row } = found;
    const what = `The run ${id}`;
    return {
      ...toSummary(row),
      request: { text, ...parseStored<object>(request, what) },
      result:
        result === null
          ? null
          : { ...parseStored<Result>(result, what), iterations: parseStored(iterations ?? "[]", what) },
    };
  }

  /** Deleted or not. */
  has(id: string): boolean {
    return this.#db.number("SELECT count(*) FROM runs WHERE id = ?", id) > 0;
  }

  summary(id: string): RunSummary {
    return this.find(id, "deleted_at IS NULL");
  }

  /** At most two ids, which is enough to tell whether the prefix names one run. */
  idsStartingWith(prefix: string): string[] {
    return this.#db.column<string>(
      "SELECT id FROM runs WHERE id >= :prefix AND id < :prefix || char(1114111) AND +deleted_at IS NULL LIMIT 2",
      { prefix },
    );
  }

  /** A deleted run is found too: a note that arrives late must be there when the deletion is undone. */
  annotate(ids: readonly string[], change: (before: Annotation) => Partial<Annotation>): void {
    this.#db.transaction(() => {
      for (const id of ids) {
        const run = this.find(id);
        this.#db.run("UPDATE runs SET name = :name, note = :note, tags = :tags, starred = :starred WHERE id = :id", {
          id,
          ...annotationFields({ ...run, ...change(run) }),
        });
        refile(this.#db, "id = ?", id);
      }
    });
  }

  delete(ids: readonly string[]): void {
    this.#db.run(
      "UPDATE runs SET deleted_at = ? WHERE id IN (SELECT value FROM json_each(?)) AND +deleted_at IS NULL",
      new Date().toISOString(),
      JSON.stringify(ids),
    );
  }

  /** A run brings back its sweep, if that was deleted too. Where its place there is taken, it stands outside. */
  restore(ids: readonly string[]): void {
    const chosen = "id IN (SELECT value FROM json_each(?))";
    const list = JSON.stringify(ids);
    this.#db.transaction(() => {
      this.#db.run(`UPDATE runs SET deleted_at = NULL WHERE ${chosen}`, list);
      this.#db.run(`UPDATE sweeps SET deleted_at = NULL WHERE id IN (SELECT sweep_id FROM runs WHERE ${chosen})`, list);
      const sweeps = this.#db.column<string>(
        `SELECT DISTINCT sweep_id FROM runs WHERE ${chosen} AND sweep_id IS NOT NULL`,
        list,
      );
      for (const id of sweeps) settlePlaces(this.#db, id, { keepStopped: true });
    });
  }

  /** Deleted or not, by default. */
  find(id: string, condition = "TRUE"): RunSummary {
    const row = this.#db.get<RunRow>(`SELECT ${SELECTED} FROM runs WHERE id = ? AND ${condition}`, id);
    if (row === undefined) throw missing("run", id);
    return toSummary(row);
  }
}
