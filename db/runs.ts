import type { Connection } from "./connection.ts";
import { missing } from "./errors.ts";
import type { Owner } from "./owners.ts";
import type { Annotation, Run, RunSummary } from "./records.ts";
import { annotationFields, COLUMNS, type RunRow, SELECTED, toRow, toSummary } from "./run-rows.ts";
import { keepText } from "./texts.ts";

const OUTCOME = [
  "status",
  "message",
  "sense",
  "objective",
  "verdict",
  "worst",
  "bound",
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
    .join(", ")}, :searchText, :owner)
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
  save({ request, result, ...summary }: Run): void {
    const owner = summary.status === "running" ? this.#owner.acquire() : null;
    const { text, ...settings } = request;
    this.#db.transaction(() => {
      const serial = this.#db.number(SAVE, { ...toRow(summary), textHash: keepText(this.#db, text), owner });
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
    return {
      ...toSummary(row),
      request: { text, ...JSON.parse(request) },
      result: result === null ? null : { ...JSON.parse(result), iterations: JSON.parse(iterations ?? "[]") },
    };
  }

  /** Deleted or not. */
  has(id: string): boolean {
    return this.#db.number("SELECT count(*) FROM runs WHERE id = ?", id) > 0;
  }

  summary(id: string): RunSummary {
    const row = this.#db.get<RunRow>(`SELECT ${SELECTED} FROM runs WHERE id = ? AND deleted_at IS NULL`, id);
    if (row === undefined) throw missing("run", id);
    return toSummary(row);
  }

  /** At most two ids, which is enough to tell whether the prefix names one run. */
  idsStartingWith(prefix: string): string[] {
    return this.#db.column<string>(
      "SELECT id FROM runs WHERE id >= :prefix AND id < :prefix || char(1114111) AND +deleted_at IS NULL LIMIT 2",
      { prefix },
    );
  }

  annotate(ids: readonly string[], change: (before: Annotation) => Partial<Annotation>): void {
    this.#db.transaction(() => {
      for (const id of ids) {
        const run = this.summary(id);
        this.#db.run(
          "UPDATE runs SET name = :name, note = :note, tags = :tags, starred = :starred, search_text = :searchText WHERE id = :id",
          { id, ...annotationFields(run.problem, { ...run, ...change(run) }) },
        );
      }
    });
  }

  delete(ids: readonly string[]): void {
    this.#db.run(
      "UPDATE runs SET deleted_at = ? WHERE id IN (SELECT value FROM json_each(?))",
      new Date().toISOString(),
      JSON.stringify(ids),
    );
  }

  /** A run brings back its sweep, if that was deleted too. */
  restore(ids: readonly string[]): void {
    const chosen = "id IN (SELECT value FROM json_each(?))";
    const list = JSON.stringify(ids);
    this.#db.transaction(() => {
      this.#db.run(`UPDATE runs SET deleted_at = NULL WHERE ${chosen}`, list);
      this.#db.run(`UPDATE sweeps SET deleted_at = NULL WHERE id IN (SELECT sweep_id FROM runs WHERE ${chosen})`, list);
    });
  }
}
