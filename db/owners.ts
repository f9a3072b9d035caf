/**
 * A process that has runs under way holds a lock on a file of its own, which the system releases however the
 * process ends. Unlike a process id, the lock is not fooled by reuse, zombies or containers.
 */
import Database from "better-sqlite3";
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Connection } from "./connection.ts";
import { explain } from "./errors.ts";

/** A younger file that is not locked may be about to be. */
const ABANDONED_AFTER_MS = 60_000;

function isLocked(file: string): boolean {
  let probe: Database.Database | undefined;
  try {
    probe = new Database(file, { readonly: true, timeout: 0 });
    probe.pragma("schema_version");
    return false;
  } catch {
    return existsSync(file);
  } finally {
    probe?.close();
  }
}

export class Owner {
  readonly #id = randomUUID();
  readonly #db: Connection;
  readonly #folder: string;
  #lock: Database.Database | null = null;

  constructor(db: Connection) {
    this.#db = db;
    this.#folder = `${db.file}-owners`;
  }

  /** The name under which this process owns runs and shards. */
  acquire(): string {
    if (this.#lock !== null || this.#db.file === "") return this.#id;
    try {
      mkdirSync(this.#folder, { recursive: true });
      this.#lock = new Database(join(this.#folder, this.#id)).exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    } catch (error) {
      throw explain(error, this.#db.file);
    }
    return this.#id;
  }

  release(): void {
    if (this.#lock === null) return;
    this.#lock.close();
    this.#lock = null;
    this.#removeLockFile(this.#id);
  }

  /** Marks the runs of dead processes as interrupted and frees their shards. Returns whether there were any. */
  recover(): boolean {
    const dead = this.#db
      .column<string>("SELECT owner FROM runs WHERE owner IS NOT NULL UNION SELECT owner FROM claims")
      .filter((owner) => owner !== this.#id && !isLocked(join(this.#folder, owner)));
    for (const owner of dead) {
      this.#db.transaction(() => {
        this.#db.run(
          "UPDATE runs SET status = 'interrupted', message = ?, owner = NULL WHERE owner = ?",
          "The process ended before the run did.",
          owner,
        );
        this.#db.run("DELETE FROM claims WHERE owner = ?", owner);
      });
    }
    return dead.length > 0;
  }

  removeAbandonedLocks(): void {
    if (this.#db.file === "" || !existsSync(this.#folder)) return;
    for (const name of readdirSync(this.#folder)) {
      const file = join(this.#folder, name);
      const age = Date.now() - (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Infinity);
      if (age > ABANDONED_AFTER_MS && !isLocked(file)) this.#removeLockFile(name);
    }
  }

  #removeLockFile(name: string): void {
    try {
      rmSync(join(this.#folder, name), { force: true });
    } catch {
      // An empty file that stays behind does no harm.
    }
  }
}
