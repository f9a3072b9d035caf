import { chmodSync, copyFileSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Bin } from "./bin.ts";
import type { Connection } from "./connection.ts";
import { DataFiles } from "./data-files.ts";
import { StorageError } from "./errors.ts";
import { History } from "./history.ts";
import { MIGRATIONS } from "./migrations.ts";
import { openDatabase, type Opening } from "./open.ts";
import { Owner } from "./owners.ts";
import { Preferences } from "./preferences.ts";
import { Problems } from "./problems.ts";
import { Runs } from "./runs.ts";
import { salvage } from "./salvage.ts";
import { Sweeps } from "./sweeps.ts";

export const FILE_NAME = "forall.db";

/** One open database, a table at a time. */
export class Store {
  readonly db: Connection;
  readonly problems: Problems;
  readonly runs: Runs;
  readonly history: History;
  readonly sweeps: Sweeps;
  readonly preferences: Preferences;
  readonly dataFiles: DataFiles;
  readonly bin = new Bin(this);
  readonly #owner: Owner;
  readonly #scratchFolder: string | undefined;
  #dataVersion: number;

  private constructor(db: Connection, scratchFolder?: string) {
    this.db = db;
    this.#scratchFolder = scratchFolder;
    this.#owner = new Owner(db);
    this.problems = new Problems(db);
    this.runs = new Runs(db, this.#owner);
    this.history = new History(db);
    this.sweeps = new Sweeps(db, this.#owner);
    this.preferences = new Preferences(db);
    this.dataFiles = new DataFiles(db);
    this.#dataVersion = db.number("PRAGMA data_version");
  }

  /** Throws a StorageError where the folder's database cannot be used. */
  static open(folder: string, opening?: Opening): Store {
    const store = new Store(openDatabase(join(folder, FILE_NAME), MIGRATIONS, opening));
    store.#tidy(() => {
      store.#owner.recover();
      store.#owner.removeAbandonedLocks();
      store.bin.purge();
    });
    return store;
  }

  /** An empty store that needs no disk while it is small, and vanishes when it is closed. */
  static temporary(): Store {
    return new Store(openDatabase(""));
  }

  /** A store in a file that is removed when it is closed: empty, or a copy of what can be read in `original`. */
  static scratch(original?: string, { damaged = false } = {}): Store {
    const folder = mkdtempSync(join(tmpdir(), "forall-"));
    try {
      for (const name of [FILE_NAME, `${FILE_NAME}-wal`]) {
        if (original === undefined || !existsSync(join(original, name))) continue;
        copyFileSync(join(original, name), join(folder, name));
        chmodSync(join(folder, name), 0o600);
      }
      const file = join(folder, damaged ? "salvaged.db" : FILE_NAME);
      if (damaged) salvage(join(folder, FILE_NAME), file);
      const store = new Store(openDatabase(file), folder);
      store.#owner.recover();
      return store;
    } catch (error) {
      rmSync(folder, { recursive: true, force: true });
      throw error;
    }
  }

  /** Whether another process has written, or has died with runs under way, since the last call. */
  changedElsewhere(): boolean {
    const before = this.#dataVersion;
    let recovered = false;
    this.#tidy(() => {
      this.#dataVersion = this.db.number("PRAGMA data_version");
      recovered = this.#owner.recover();
    });
    return recovered || this.#dataVersion !== before;
  }

  close(): void {
    this.db.close();
    this.#owner.release();
    if (this.#scratchFolder !== undefined) rmSync(this.#scratchFolder, { recursive: true, force: true });
  }

  /** A full disk must not keep the user from reading. The first write of their own will report it. */
  #tidy(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
    }
  }
}
