import { existsSync, mkdirSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { Connection } from "./connection.ts";
import { explain, StorageError } from "./errors.ts";
import { MIGRATIONS } from "./migrations.ts";

/** "FALL", in the file's header. */
export const APPLICATION_ID = 0x46414c4c;
/** A larger file would take too long to check at every start. Its damage shows when a query meets it. */
const LARGEST_CHECKED_BYTES = 8e6;
const SMALLEST_PAGE_BYTES = 512;
export const LARGEST_PAGE_BYTES = 65_536;
const SWITCH_ATTEMPTS = 200;

const versionOf = (db: Connection): number => db.number("PRAGMA user_version");

const sizeOf = (file: string): number => statSync(file, { throwIfNoEntry: false })?.size ?? 0;

/** SQLite takes the stump of a file for a new database, and removes its log. */
function refuseStump(file: string): void {
  // The log first: a process that is creating the file just now writes the first page before any log.
  const logged = sizeOf(`${file}-wal`) > 0;
  const size = sizeOf(file);
  if (size < SMALLEST_PAGE_BYTES && (size > 0 || logged)) throw new StorageError("damaged", file);
}

/** SQLite reads the missing end of a page as zeros. But where there is a log, that may hold the page. */
function isCutWithinPage(db: Connection): boolean {
  return sizeOf(db.file) % db.number("PRAGMA page_size") !== 0 && sizeOf(`${db.file}-wal`) === 0;
}

function refuseUnusable(db: Connection, latest: number, thorough: boolean): void {
  // One statement, since another process may be creating the tables just now.
  const [header] = db.all<{ id: number; version: number; tables: number }>(
    `SELECT application_id AS id, user_version AS version, (SELECT count(*) FROM sqlite_schema) AS tables
     FROM pragma_application_id, pragma_user_version`,
  );
  if (header.version > latest) throw new StorageError("newer", db.file);
  if (header.id !== APPLICATION_ID && header.tables > 0) throw new StorageError("foreign", db.file);
  if (isCutWithinPage(db)) throw new StorageError("damaged", db.file);
  if (header.tables === 0 || (!thorough && sizeOf(db.file) > LARGEST_CHECKED_BYTES)) return;
  if (db.column("PRAGMA quick_check(1)")[0] !== "ok") throw new StorageError("damaged", db.file);
}

/** A file that is refused must stay as it was, but a connection that may write folds the log into it as it closes. */
function examine(file: string, latest: number, thorough: boolean): void {
  refuseStump(file);
  const db = new Connection(file, { readonly: existsSync(`${file}-wal`) });
  try {
    refuseUnusable(db, latest, thorough);
  } finally {
    db.close();
  }
}

/** SQLite does not wait for the lock here, and two processes may well meet on a new file. */
function switchToWal(db: Connection): void {
  for (let attempt = 1; ; attempt++) {
    try {
      return db.script("PRAGMA journal_mode = WAL");
    } catch (error) {
      if (!(error instanceof StorageError && error.fault === "busy") || attempt === SWITCH_ATTEMPTS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10 + 20 * Math.random());
    }
  }
}

function backUp(db: Connection, version: number): void {
  const backup = `${db.file}.v${version}-${new Date().toISOString().replace(/\D/g, "")}.backup`;
  const partial = `${backup}.${process.pid}.part`;
  try {
    db.run("VACUUM INTO ?", partial);
    renameSync(partial, backup);
  } finally {
    rmSync(partial, { force: true });
  }
}

function migrate(db: Connection, migrations: readonly string[]): void {
  const found = versionOf(db);
  if (found > 0 && found < migrations.length) backUp(db, found);
  for (let version = found; version < migrations.length; version++) {
    db.transaction(() => {
      if (versionOf(db) > version) return;
      db.script(migrations[version]);
      db.script(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${version + 1}`);
    });
  }
}

export interface Opening {
  /** Checks the file for damage however large it is. */
  readonly thorough?: boolean;
}

/** Opens or creates the file, and brings it up to date. Throws a StorageError for one that cannot be used. */
export function openDatabase(file: string, migrations = MIGRATIONS, { thorough = false }: Opening = {}): Connection {
  let db: Connection | undefined;
  try {
    if (file !== "") mkdirSync(dirname(file), { recursive: true });
    if (existsSync(file)) examine(file, migrations.length, thorough);
    db = new Connection(file);
    switchToWal(db);
    // With WAL, a commit then survives any crash of the process without waiting for the disk.
    db.script("PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 16000000");
    migrate(db, migrations);
    return db;
  } catch (error) {
    db?.close();
    throw explain(error, file);
  }
}
