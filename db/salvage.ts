/** Reads what is left of a damaged database into a sound one, a row at a time. */
import Database from "better-sqlite3";
import { statSync, truncateSync } from "node:fs";
import type { Connection } from "./connection.ts";
import { MIGRATIONS } from "./migrations.ts";
import { APPLICATION_ID, LARGEST_PAGE_BYTES, openDatabase } from "./open.ts";

/** A page holds a few hundred rows at most. After this many unreadable ones in a row, the steps double. */
const SINGLE_STEPS = 2000;
const LAST_ROWID = 2 ** 40;

const soundJson = (...columns: string[]): string =>
  columns.map((column) => `json_valid(coalesce(${column}, '0'))`).join(" AND ");

/** What cannot be used without a row that was lost, or holds damaged JSON. */
const DROP_INCOMPLETE = `
  DELETE FROM claims;
  DELETE FROM preferences WHERE NOT json_valid(value);
  DELETE FROM sweeps WHERE NOT json_valid(plan);
  DELETE FROM revisions WHERE text_hash NOT IN (SELECT hash FROM texts) OR problem_id NOT IN (SELECT id FROM problems);
  DELETE FROM run_details WHERE NOT (${soundJson("request", "result", "iterations")});
  DELETE FROM runs WHERE NOT (${soundJson("tags", "overrides", "varied")})
    OR serial NOT IN (SELECT serial FROM run_details) OR text_hash NOT IN (SELECT hash FROM texts);
  DELETE FROM run_details WHERE serial NOT IN (SELECT serial FROM runs);
  UPDATE runs SET sweep_id = NULL, position = NULL, varied = NULL WHERE sweep_id NOT IN (SELECT id FROM sweeps);`;

/** Steps over the rows that cannot be read. */
function* readableRows(damaged: Database.Database, table: string, columns: string): Generator<unknown[]> {
  const next = damaged.prepare(`SELECT rowid, ${columns} FROM ${table} WHERE rowid >= ? ORDER BY rowid LIMIT 1`).raw();
  for (let [from, failures] = [0, 0]; from < LAST_ROWID;) {
    let row: unknown[] | undefined;
    try {
      row = next.get(from) as unknown[] | undefined;
    } catch (error) {
      if (!(error instanceof Database.SqliteError)) throw error;
      from += 2 ** Math.max(0, ++failures - SINGLE_STEPS);
      continue;
    }
    if (row === undefined) return;
    [from, failures] = [Math.max(from, Number(row[0])) + 1, 0];
    yield row.slice(1);
  }
}

function copyTable(damaged: Database.Database, sound: Connection, table: string): void {
  const names = sound.column<string>("SELECT name FROM pragma_table_info(?)", table);
  const insert = `INSERT OR IGNORE INTO ${table} (${names.join()}) VALUES (${names.map(() => "?").join()})`;
  for (const row of readableRows(damaged, table, names.join())) {
    try {
      sound.run(insert, ...row);
    } catch (error) {
      if (!(error instanceof Database.SqliteError && error.code.startsWith("SQLITE_CONSTRAINT"))) throw error;
    }
  }
}

/** Changes `damagedCopy`, and makes `file` in the same version of the format. Throws where nothing can be read. */
export function salvage(damagedCopy: string, file: string): void {
  // A file that was cut within a page gets the rest of that page back, blank.
  truncateSync(damagedCopy, Math.ceil(statSync(damagedCopy).size / LARGEST_PAGE_BYTES) * LARGEST_PAGE_BYTES);
  const damaged = new Database(damagedCopy).unsafeMode();
  let sound: Connection | undefined;
  try {
    // SQLite then overlooks that the file is shorter than its header says.
    damaged.pragma("writable_schema = ON");
    const [id, version] = ["application_id", "user_version"].map((name) =>
      Number(damaged.pragma(name, { simple: true })),
    );
    if (id !== APPLICATION_ID || version < 1 || version > MIGRATIONS.length) throw new Error("The header is lost.");
    const target = (sound = openDatabase(file, MIGRATIONS.slice(0, version)));
    target.script("PRAGMA foreign_keys = OFF");
    target.transaction(() => {
      const tables = target.column<string>("SELECT name FROM sqlite_schema WHERE type = 'table'");
      for (const table of tables) copyTable(damaged, target, table);
      target.script(DROP_INCOMPLETE);
    });
  } finally {
    damaged.close();
    sound?.close();
  }
}
