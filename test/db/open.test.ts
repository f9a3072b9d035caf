import Database from "better-sqlite3";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { MIGRATIONS } from "../../db/migrations.ts";
import { openDatabase } from "../../db/open.ts";
import { Store } from "../../db/store.ts";
import { temporaryFolder } from "../main/support.ts";
import { openStore, sampleRun } from "./sample.ts";

function filledDatabase() {
  const folder = temporaryFolder();
  const store = Store.open(folder);
  for (let count = 0; count < 200; count++) store.runs.save(sampleRun());
  store.close();
  return join(folder, "forall.db");
}

function query(file: string, sql: string) {
  const db = new Database(file);
  const value = db.prepare(sql).pluck().get();
  db.close();
  return value;
}

describe("migrations", () => {
  test("back the file up first, and run once", () => {
    const file = filledDatabase();
    const later = [...MIGRATIONS, "ALTER TABLE runs ADD COLUMN colour TEXT"];
    openDatabase(file, later).close();
    openDatabase(file, later).close();
    expect(query(file, "PRAGMA user_version")).toBe(later.length);

    const backups = readdirSync(join(file, "..")).filter((name) => name !== "forall.db");
    expect(backups).toEqual([expect.stringMatching(/\.backup$/)]);
    const backup = openDatabase(join(file, "..", backups[0]));
    expect(backup.number("SELECT count(*) FROM runs")).toBe(200);
    backup.close();
  });

  test("that fail halfway leave the old version whole", () => {
    const file = filledDatabase();
    expect(() => openDatabase(file, [...MIGRATIONS, "DELETE FROM runs; NO SUCH STATEMENT"])).toThrow(/syntax/);
    expect(query(file, "PRAGMA user_version")).toBe(MIGRATIONS.length);
    expect(query(file, "SELECT count(*) FROM runs")).toBe(200);
  });
});

describe("a file that cannot be used is refused, and left as it was", () => {
  const edit = (change: (bytes: Buffer) => Uint8Array | string) => (file: string) =>
    writeFileSync(file, change(readFileSync(file)));
  const run = (sql: string) => (file: string) => new Database(file).exec(sql).close();
  test.each([
    ["a text", edit(() => "Dear diary, ".repeat(100)), /is damaged/],
    ["cut short", edit((bytes) => bytes.subarray(0, bytes.length / 2)), /is damaged/],
    ["cut short by 100 bytes", edit((bytes) => bytes.subarray(0, -100)), /is damaged/],
    ["cut to one byte", edit((bytes) => bytes.subarray(0, 1)), /is damaged/],
    [
      "overwritten in the middle",
      edit((bytes) => bytes.fill(0x55, bytes.length / 2, bytes.length / 2 + 9000)),
      /is damaged/,
    ],
    ["from a newer version", run("PRAGMA user_version = 999"), /newer version/],
    ["another program's", run("PRAGMA application_id = 0; PRAGMA user_version = 0"), /not a Forall database/],
  ])("%s", (_, spoil, message) => {
    const file = filledDatabase();
    spoil(file);
    const before = readFileSync(file);
    expect(() => Store.open(join(file, ".."))).toThrow(message);
    expect(readFileSync(file).equals(before)).toBe(true);
  });
});

test("the log that a crash left is not folded into a damaged file", () => {
  const original = filledDatabase();
  openStore(join(original, "..")).runs.save(sampleRun());
  const file = join(temporaryFolder(), "forall.db");
  const damaged = readFileSync(original);
  writeFileSync(file, damaged.fill(0x55, damaged.length / 2));
  copyFileSync(`${original}-wal`, `${file}-wal`);
  expect(() => Store.open(join(file, ".."))).toThrow(/is damaged/);
  expect(readFileSync(file).equals(damaged)).toBe(true);
  expect(readFileSync(`${file}-wal`).equals(readFileSync(`${original}-wal`))).toBe(true);
});

test("a data folder that is a file is refused", () => {
  expect(() => Store.open(filledDatabase())).toThrow(/is no folder/);
});

test("a run is interrupted once its owner has gone, and no sooner", () => {
  const folder = temporaryFolder();
  const owner = Store.open(folder);
  const run = sampleRun({ status: "running" });
  owner.runs.save(run);

  const other = openStore(folder);
  expect(other.changedElsewhere()).toBe(false);
  expect(other.runs.get(run.id).status).toBe("running");
  owner.close();
  expect(other.changedElsewhere()).toBe(true);
  expect(other.runs.get(run.id).status).toBe("interrupted");
});

test("what was deleted a month ago is purged, with the texts that only it used", () => {
  const folder = temporaryFolder();
  const store = openStore(folder);
  const [old, recent] = [sampleRun({ request: { text: "old" } }), sampleRun({ request: { text: "recent" } })];
  for (const run of [old, recent]) store.runs.save(run);
  store.runs.delete([old.id, recent.id]);
  store.db.run(
    "UPDATE runs SET deleted_at = ? WHERE id = ?",
    new Date(Date.now() - 31 * 86_400_000).toISOString(),
    old.id,
  );

  const reopened = openStore(folder);
  expect([reopened.runs.has(old.id), reopened.runs.has(recent.id)]).toEqual([false, true]);
  expect(reopened.db.column("SELECT text FROM texts")).toEqual(["recent"]);
});
