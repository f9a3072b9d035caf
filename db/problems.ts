import { randomUUID } from "node:crypto";
import type { Connection } from "./connection.ts";
import { missing } from "./errors.ts";
import type { Attachment, ProblemRecord, ProblemSummary, Revision } from "./records.ts";
import { refile } from "./run-rows.ts";
import { fold, hashText, keepText, searchWords } from "./texts.ts";

const SUMMARY = "id, name, created_at AS createdAt, updated_at AS updatedAt";

const now = (): string => new Date().toISOString();

/** The library. */
export class Problems {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  list(search = ""): ProblemSummary[] {
    const words = searchWords(search);
    const problems = this.#db.all<ProblemSummary>(
      `SELECT ${SUMMARY} FROM problems WHERE deleted_at IS NULL ORDER BY updated_at DESC, rowid DESC`,
    );
    if (words.length === 0) return problems;
    return problems.filter(({ id, name }) => {
      const content = fold(`${name}\n${this.get(id).text}`);
      return words.every((word) => content.includes(word));
    });
  }

  get(id: string): ProblemRecord {
    return this.find(id, "deleted_at IS NULL");
  }

  create(name: string, text: string): ProblemRecord {
    const time = now();
    return this.#insert({ id: randomUUID(), name, text, createdAt: time, updatedAt: time });
  }

  /** Its runs take the new name too. */
  rename(id: string, name: string): ProblemSummary {
    this.#db.transaction(() => {
      this.#db.run("UPDATE problems SET name = ? WHERE id = ?", this.#freeName(name, id), id);
      refile(this.#db, "problem_id = ?", id);
    });
    return this.#summary(id);
  }

  saveDraft(id: string, text: string): ProblemSummary {
    this.#db.run("UPDATE problems SET text = :text, updated_at = :now WHERE id = :id AND text <> :text", {
      id,
      text,
      now: now(),
    });
    return this.#summary(id);
  }

  /** Takes the place of any file of that name. A null hash takes the file away. */
  attach(id: string, file: string, hash: string | null): ProblemRecord {
    return this.#db.transaction(() => {
      this.#db.run("DELETE FROM attachments WHERE problem_id = ? AND file = ?", this.find(id).id, file);
      if (hash !== null)
        this.#db.run("INSERT INTO attachments (problem_id, file, hash) VALUES (?, ?, ?)", id, file, hash);
      return this.find(id);
    });
  }

  delete(id: string): void {
    this.#db.run("UPDATE problems SET deleted_at = ? WHERE id = ?", now(), this.find(id).id);
  }

  restore(id: string): ProblemRecord {
    return this.#db.transaction(() => {
      this.#db.run("UPDATE problems SET deleted_at = NULL WHERE id = ?", id);
      this.rename(id, this.find(id).name);
      return this.get(id);
    });
  }

  /** Newest first. */
  revisions(id: string): Revision[] {
    return this.#db.all<Revision>(
      `SELECT number, text, created_at AS createdAt FROM revisions JOIN texts ON hash = text_hash
       WHERE problem_id = ? ORDER BY number DESC`,
      id,
    );
  }

  /** Does nothing where the text is the latest revision already, or there is no such problem. */
  addRevision(id: string, text: string, createdAt = now()): void {
    this.#db.transaction(() => {
      const latest = this.#db.get<{ number: number; hash: string }>(
        "SELECT number, text_hash AS hash FROM revisions WHERE problem_id = ? ORDER BY number DESC LIMIT 1",
        id,
      );
      if (latest?.hash === hashText(text)) return;
      this.#db.run(
        "INSERT INTO revisions (problem_id, number, text_hash, created_at) SELECT id, ?, ?, ? FROM problems WHERE id = ?",
        (latest?.number ?? 0) + 1,
        keepText(this.#db, text),
        createdAt,
        id,
      );
    });
  }

  /** Makes a revision of a text that would otherwise be lost. */
  keepText(id: string, text: string): void {
    const sql = "SELECT count(*) FROM revisions WHERE problem_id = ? AND text_hash = ?";
    if (this.#db.number(sql, this.find(id).id, hashText(text)) === 0) this.addRevision(id, text);
  }

  /**
   * Takes in a problem from elsewhere, and returns whether the library has grown. One that is here already keeps
   * its draft, and gains as revisions the texts that it has not seen.
   */
  merge(problem: ProblemRecord, revisions: readonly Revision[]): boolean {
    const oldestFirst = revisions.toSorted((a, b) => a.number - b.number);
    const [deleted] = this.#db.column<number>("SELECT deleted_at IS NOT NULL FROM problems WHERE id = ?", problem.id);
    if (deleted === undefined) {
      this.#insert(problem);
      this.#addAttachments(problem);
      for (const { text, createdAt } of oldestFirst) this.addRevision(problem.id, text, createdAt);
      return true;
    }
    const own = this.restore(problem.id);
    this.#addAttachments(problem);
    const seen = new Set([own, ...this.revisions(own.id)].map(({ text }) => text));
    const newerDraft = problem.updatedAt > own.updatedAt ? [{ text: problem.text, createdAt: problem.updatedAt }] : [];
    for (const { text, createdAt } of [...oldestFirst, ...newerDraft]) {
      if (!seen.has(text)) this.addRevision(own.id, text, createdAt);
    }
    return deleted === 1;
  }

  /** By default a deleted problem is found too: a draft that arrives late must be there when the deletion is undone. */
  find(id: string, condition = "TRUE"): ProblemRecord {
    const problem = this.#db.get<ProblemRecord>(
      `SELECT ${SUMMARY}, text FROM problems WHERE id = ? AND ${condition}`,
      id,
    );
    if (problem === undefined) throw missing("problem", id);
    const attachments = this.#db.all<Attachment>(
      "SELECT file, hash FROM attachments WHERE problem_id = ? ORDER BY file",
      id,
    );
    return attachments.length > 0 ? { ...problem, attachments } : problem;
  }

  /** A file of the same name that is here already stays. */
  #addAttachments({ id, attachments = [] }: ProblemRecord): void {
    for (const { file, hash } of attachments)
      this.#db.run("INSERT OR IGNORE INTO attachments (problem_id, file, hash) VALUES (?, ?, ?)", id, file, hash);
  }

  #summary(id: string): ProblemSummary {
    const { name, createdAt, updatedAt } = this.find(id);
    return { id, name, createdAt, updatedAt };
  }

  #insert(problem: ProblemRecord): ProblemRecord {
    return this.#db.transaction(() => {
      const named = { ...problem, name: this.#freeName(problem.name, problem.id) };
      this.#db.run(
        "INSERT INTO problems (id, name, text, created_at, updated_at) VALUES (:id, :name, :text, :createdAt, :updatedAt)",
        named,
      );
      refile(this.#db, "problem_id = ?", problem.id);
      return named;
    });
  }

  /** Runs are filed by name, so no two problems share one. */
  #freeName(wanted: string, id: string): string {
    const taken = new Set(this.#db.column("SELECT name FROM problems WHERE deleted_at IS NULL AND id <> ?", id));
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = `${wanted} (${number})`;
    return name;
  }
}
