import type { Connection } from "./connection.ts";
import { MissingError } from "./errors.ts";
import { hashText } from "./texts.ts";

/** The hashes that the runs, sweeps and problems name, deleted ones included. */
const NEEDED = `
  SELECT hash FROM attachments
  UNION SELECT value ->> 'hash' FROM run_details, json_each(iif(json_valid(request), request, '{}'), '$.data')
  UNION SELECT value FROM sweeps, json_tree(iif(json_valid(plan), plan, '{}'), '$.problems') WHERE key = 'hash'`;

/** The contents of data files, by their hash. */
export class DataFiles {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  /** Returns the hash. */
  keep(bytes: Uint8Array): string {
    const hash = hashText(bytes);
    this.#db.run(
      `INSERT INTO data_files (hash, needed_at, bytes) VALUES (?, ?, ?)
       ON CONFLICT (hash) DO UPDATE SET needed_at = excluded.needed_at, bytes = excluded.bytes`,
      hash,
      new Date().toISOString(),
      Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
    );
    return hash;
  }

  has(hash: string): boolean {
    return this.#db.number("SELECT count(*) FROM data_files WHERE hash = ?", hash) > 0;
  }

  /** Bytes that have changed on the disk would give a wrong answer, so they count as lost. */
  get(hash: string): Uint8Array {
    const [bytes] = this.#db.column<Uint8Array>("SELECT bytes FROM data_files WHERE hash = ?", hash);
    if (bytes !== undefined && hashText(bytes) === hash) return bytes;
    throw new MissingError(
      `The data file with the hash ${hash} is not in the history, or is damaged. Attach it again.`,
    );
  }

  /** Removes the files that were last needed before a time. One that is still named counts as needed now. */
  purge(before: string): void {
    const db = this.#db;
    if (!db.number("SELECT EXISTS (SELECT 1 FROM data_files WHERE needed_at < ?)", before)) return;
    db.transaction(() => {
      db.run(`DELETE FROM data_files WHERE needed_at < ? AND hash NOT IN (${NEEDED})`, before);
      db.run("UPDATE data_files SET needed_at = ? WHERE needed_at < ?", new Date().toISOString(), before);
    });
  }
}
