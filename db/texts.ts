import { hash } from "node:crypto";
import type { Connection } from "./connection.ts";

export function hashText(text: string | Uint8Array): string {
  return hash("sha256", text).slice(0, 32);
}

/** Keeps one copy of a text, however many runs and revisions point to it. Returns its hash. */
export function keepText(db: Connection, text: string): string {
  const key = hashText(text);
  if (!db.number("SELECT EXISTS (SELECT 1 FROM texts WHERE hash = ?)", key)) {
    db.run("INSERT INTO texts (hash, text) VALUES (?, ?)", key, text);
  }
  return key;
}

/** Text as searches compare it. SQLite's own `lower` knows only ASCII. */
export function fold(text: string): string {
  return text.normalize("NFKC").toLowerCase();
}

export function searchWords(search: string): string[] {
  return [...new Set(fold(search).match(/\S+/g))];
}
