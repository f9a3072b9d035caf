import type { NamedVariables, VariableValue } from "../solver/model/problem.ts";
import { entriesOf } from "../solver/views/report/variables.ts";
import type { Connection } from "./connection.ts";
import { missing, parseStored } from "./errors.ts";
import type { Owner } from "./owners.ts";
import { settlePlaces } from "./places.ts";
import {
  countRuns,
  type Shard,
  type Sweep,
  type SweepPlan,
  type SweepRecord,
  type SweepRow,
  type SweepSummary,
} from "./records.ts";
import { IS_FINISHED, type RunRow, SELECTED, toSummary } from "./run-rows.ts";

const OWN_RUNS = "FROM runs WHERE sweep_id = sweeps.id AND runs.deleted_at IS NULL";
const SUMMARY = `id, name, kind, created_at AS createdAt, total,
  (SELECT count(DISTINCT position) ${OWN_RUNS} AND ${IS_FINISHED}) AS finished,
  (SELECT count(DISTINCT position) ${OWN_RUNS} AND status = 'solved') AS solved,
  EXISTS (SELECT 1 FROM claims WHERE sweep_id = sweeps.id) AS claimed`;

type SummaryRow = Omit<SweepSummary, "state"> & { readonly claimed: number };

function withState({ claimed, ...sweep }: SummaryRow): SweepSummary {
  if (claimed) return { ...sweep, state: "running" };
  return { ...sweep, state: sweep.finished < sweep.total ? "unfinished" : "finished" };
}

/** A sweep of a large problem could not hold every entry of every run at once. */
const MOST_ENTRIES = 2000;

/** The first entries of each array: of a matrix, its first rows. */
function leading(variables: NamedVariables): NamedVariables {
  function cut(value: VariableValue): VariableValue {
    if (!Array.isArray(value)) return value;
    const rows = Math.ceil(MOST_ENTRIES / entriesOf(value[0] ?? 0).length);
    return value.slice(0, rows).map(cut);
  }
  return Object.fromEntries(Object.entries(variables).map(([name, value]) => [name, cut(value)]));
}

export class Sweeps {
  readonly #db: Connection;
  readonly #owner: Owner;

  constructor(db: Connection, owner: Owner) {
    this.#db = db;
    this.#owner = owner;
  }

  list(): SweepSummary[] {
    const sql = `SELECT ${SUMMARY} FROM sweeps WHERE deleted_at IS NULL ORDER BY created_at DESC, rowid DESC`;
    return this.#db.all<SummaryRow>(sql).map(withState);
  }

  get(id: string): Sweep {
    const row = this.#db.get<SummaryRow>(`SELECT ${SUMMARY} FROM sweeps WHERE id = ? AND deleted_at IS NULL`, id);
    if (row === undefined) throw missing("sweep", id);
    return { ...withState(row), ...this.record(id) };
  }

  record(id: string): SweepRecord {
    const row = this.#db.get<Omit<SweepRecord, "plan"> & { plan: string }>(
      "SELECT id, name, kind, created_at AS createdAt, plan FROM sweeps WHERE id = ?",
      id,
    );
    if (row === undefined) throw missing("sweep", id);
    const plan = parseStored<SweepPlan>(row.plan, `The sweep "${row.name}"`);
    const problems = plan.problems.map((source) => {
      const [name = source.name] = this.#db.column<string>(
        "SELECT name FROM problems WHERE id = ?",
        source.problemId ?? null,
      );
      return { ...source, name };
    });
    return { ...row, plan: { ...plan, problems } };
  }

  presence(id: string): "absent" | "deleted" | "present" {
    const [deleted] = this.#db.column<number>("SELECT deleted_at IS NOT NULL FROM sweeps WHERE id = ?", id);
    if (deleted === undefined) return "absent";
    return deleted ? "deleted" : "present";
  }

  /** One that is there already stays as it is, but is no longer deleted. */
  add(sweep: SweepRecord): void {
    this.#db.run(
      `INSERT INTO sweeps (id, name, kind, total, created_at, plan) VALUES (:id, :name, :kind, :total, :createdAt, :plan)
       ON CONFLICT (id) DO UPDATE SET deleted_at = NULL`,
      { ...sweep, total: countRuns(sweep.plan), plan: JSON.stringify(sweep.plan) },
    );
  }

  rename(id: string, name: string): void {
    this.#db.run("UPDATE sweeps SET name = ? WHERE id = ?", name, this.record(id).id);
  }

  delete(id: string): void {
    const now = new Date().toISOString();
    this.#db.transaction(() => {
      this.#db.run("UPDATE sweeps SET deleted_at = ? WHERE id = ? AND deleted_at IS NULL", now, id);
      this.#db.run("UPDATE runs SET deleted_at = ? WHERE sweep_id = ? AND deleted_at IS NULL", now, id);
    });
  }

  /** With the runs that were deleted with it, and no others. */
  restore(id: string): void {
    this.#db.transaction(() => {
      this.#db.run(
        "UPDATE runs SET deleted_at = NULL WHERE sweep_id = :id AND deleted_at = (SELECT deleted_at FROM sweeps WHERE id = :id)",
        { id },
      );
      this.#db.run("UPDATE sweeps SET deleted_at = NULL WHERE id = ?", this.record(id).id);
      settlePlaces(this.#db, id, { keepStopped: true });
    });
  }

  rows(id: string, offset: number, limit: number): SweepRow[] {
    const rows = this.#db.all<RunRow & { figures: string | null }>(
      `SELECT ${SELECTED}, iif(json_valid(result), json_extract(result, '$.variables', '$.blocks', '$.diagnosis.stationarity'), NULL) AS figures
       FROM runs JOIN run_details USING (serial) WHERE sweep_id = ? AND deleted_at IS NULL
       ORDER BY position LIMIT ? OFFSET ?`,
      id,
      limit,
      offset,
    );
    return rows.flatMap(({ figures, ...row }) => {
      const { sweep, ...run } = toSummary(row);
      const [variables, blocks, stationarity] = JSON.parse(figures ?? "[null, [], null]");
      return sweep === null
        ? []
        : [{ ...run, sweep, variables: variables && leading(variables), blocks, stationarity }];
    });
  }

  /** The finished positions of a shard, and whether each is solved. */
  finished(id: string, { number, count }: Shard): Map<number, boolean> {
    const rows = this.#db.all<{ position: number; solved: number }>(
      `SELECT position, max(status = 'solved') AS solved FROM runs
       WHERE sweep_id = ? AND deleted_at IS NULL AND ${IS_FINISHED} AND position % ? = ? GROUP BY position`,
      id,
      count,
      number - 1,
    );
    return new Map(rows.map(({ position, solved }) => [position, solved === 1]));
  }

  /** Whether some process is running a shard that may overlap this one. */
  isClaimed(id: string, { number, count }: Shard): boolean {
    const sql = "SELECT count(*) FROM claims WHERE sweep_id = ? AND (shard_number = ? OR shard_count <> ?)";
    return this.#db.number(sql, id, number, count) > 0;
  }

  claim(id: string, { number, count }: Shard): void {
    const sql = "INSERT INTO claims (sweep_id, shard_number, shard_count, owner) VALUES (?, ?, ?, ?)";
    this.#db.run(sql, id, number, count, this.#owner.acquire());
  }

  /** A process may find its own claim still there, where a full disk kept it from giving that up. */
  unclaim(id: string): void {
    this.#db.run("DELETE FROM claims WHERE sweep_id = ? AND owner = ?", id, this.#owner.acquire());
  }

  /** Clears away the runs whose place another run has taken. */
  dropSuperseded(id: string): void {
    settlePlaces(this.#db, id);
  }
}
