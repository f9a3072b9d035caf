import { missing } from "./errors.ts";
import type { BinEntry } from "./records.ts";
import type { Store } from "./store.ts";

const KEPT_MS = 30 * 86_400_000;

/** Runs that were deleted at the same moment as their sweep belong to its entry. */
const LOOSE_RUNS = `FROM runs WHERE deleted_at IS NOT NULL
  AND NOT EXISTS (SELECT 1 FROM sweeps WHERE id = runs.sweep_id AND deleted_at = runs.deleted_at)`;

const ENTRIES = `
  SELECT 'problem' AS kind, id, name, 0 AS runs, deleted_at AS deletedAt FROM problems WHERE deleted_at IS NOT NULL
  UNION ALL
  SELECT 'sweep', id, name, (SELECT count(*) FROM runs WHERE sweep_id = sweeps.id AND deleted_at = sweeps.deleted_at), deleted_at
  FROM sweeps WHERE deleted_at IS NOT NULL
  UNION ALL
  SELECT 'runs', min(id), substr(replace(group_concat(DISTINCT iif(name = '', problem, name) || char(10)), char(10) || ',', ', '), 1, 300),
    count(*), deleted_at ${LOOSE_RUNS} GROUP BY deleted_at
  ORDER BY deletedAt DESC`;

/** What was deleted, for as long as that can be undone. */
export class Bin {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Last deleted first. */
  list(): BinEntry[] {
    return this.#store.db.all<Omit<BinEntry, "keptUntil">>(ENTRIES).map((entry) => ({
      ...entry,
      name: entry.name.trimEnd(),
      keptUntil: new Date(Date.parse(entry.deletedAt) + KEPT_MS).toISOString(),
    }));
  }

  restore({ kind, id }: Pick<BinEntry, "kind" | "id">): void {
    const { db, problems, sweeps, runs } = this.#store;
    if (kind === "problem") return void problems.restore(id);
    if (kind === "sweep") return sweeps.restore(id);
    if (!runs.has(id)) throw missing("run", id);
    runs.restore(db.column(`SELECT id ${LOOSE_RUNS} AND deleted_at = (SELECT deleted_at FROM runs WHERE id = ?)`, id));
  }

  /** Removes for good what was deleted too long ago. */
  purge(): void {
    const { db } = this.#store;
    const before = new Date(Date.now() - KEPT_MS).toISOString();
    this.#store.dataFiles.purge(before);
    const due = ["runs", "sweeps", "problems"].filter((table) =>
      db.number(`SELECT EXISTS (SELECT 1 FROM ${table} WHERE deleted_at < ?)`, before),
    );
    if (due.length === 0) return;
    db.transaction(() => {
      for (const table of due) db.run(`DELETE FROM ${table} WHERE deleted_at < ?`, before);
      db.run("DELETE FROM texts WHERE hash NOT IN (SELECT text_hash FROM runs UNION SELECT text_hash FROM revisions)");
    });
  }
}
