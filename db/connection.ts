import Database from "better-sqlite3";
import { explain, StorageError } from "./errors.ts";
import { SQL_FUNCTIONS } from "./functions.ts";

/** Writes take milliseconds, but the merge of a large archive holds the lock for many seconds. */
const BUSY_TIMEOUT_MS = 60_000;
/** Filters make statements of many shapes. */
const MOST_STATEMENTS = 200;

/** An SQLite connection that reuses its statements, and explains faults of the disk or the file. */
export class Connection {
  readonly file: string;
  readonly #database: Database.Database;
  readonly #statements = new Map<string, Database.Statement>();
  #damage: StorageError | null = null;

  /** The empty name gives a private database that vanishes when it is closed. */
  constructor(file: string, { readonly = false } = {}) {
    this.file = file;
    this.#database = this.#guard(() => new Database(file, { readonly, timeout: BUSY_TIMEOUT_MS }));
    for (const [name, apply] of Object.entries(SQL_FUNCTIONS)) this.#database.function(name, apply);
  }

  /** Returns how many rows changed. */
  run(sql: string, ...values: unknown[]): number {
    if (this.#damage) throw this.#damage;
    return this.#guard(() => this.#prepare(sql).run(...values).changes);
  }

  get<Row>(sql: string, ...values: unknown[]): Row | undefined {
    return this.#guard(() => this.#prepare(sql).get(...values) as Row | undefined);
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.#guard(() => this.#prepare(sql).all(...values) as Row[]);
  }

  /** The first column of every row. */
  column<Value>(sql: string, ...values: unknown[]): Value[] {
    return this.#guard(() => this.#prepare(sql, true).all(...values) as Value[]);
  }

  /** The answer of a query that always gives one number. */
  number(sql: string, ...values: unknown[]): number {
    return this.column<number>(sql, ...values)[0];
  }

  script(sql: string): void {
    this.#guard(() => this.#database.exec(sql));
  }

  /** Takes the write lock first: a transaction that starts by reading fails at once if another process writes. */
  transaction<Value>(work: () => Value): Value {
    if (this.#damage) throw this.#damage;
    if (this.#database.inTransaction) return work();
    return this.#guard(() => this.#database.transaction(work).immediate());
  }

  close(): void {
    this.#database.close();
  }

  #prepare(sql: string, pluck = false): Database.Statement {
    let statement = this.#statements.get(sql);
    if (statement === undefined) {
      if (this.#statements.size >= MOST_STATEMENTS) this.#statements.clear();
      statement = this.#database.prepare(sql);
      this.#statements.set(sql, statement);
    }
    return statement.reader ? statement.pluck(pluck) : statement;
  }

  #guard<Value>(work: () => Value): Value {
    try {
      return work();
    } catch (error) {
      const explained = explain(error, this.file || "the temporary database");
      // What can still be read is worth more than anything that we might add.
      if (explained instanceof StorageError && explained.fault === "damaged") this.#damage = explained;
      throw explained;
    }
  }
}
