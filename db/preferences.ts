import type { Connection } from "./connection.ts";
import type { Json } from "./records.ts";

export class Preferences {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  all(): Record<string, Json> {
    const rows = this.#db.all<{ key: string; value: string }>("SELECT key, value FROM preferences");
    return Object.fromEntries(rows.map(({ key, value }) => [key, JSON.parse(value)]));
  }

  set(key: string, value: Json): void {
    if (value === null) this.#db.run("DELETE FROM preferences WHERE key = ?", key);
    else this.#db.run("INSERT OR REPLACE INTO preferences (key, value) VALUES (?, ?)", key, JSON.stringify(value));
  }
}
