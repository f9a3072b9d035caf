import Database from "better-sqlite3";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Store } from "../../../db/store.ts";
import { sampleRun } from "../../db/sample.ts";
import { OUT } from "../product.ts";
import { openTestApp, temporaryFolder } from "../support.ts";

const RUNS = 200;

const forall = (data: string, ...words: string[]) =>
  spawnSync(process.execPath, [join(OUT, "cli.cjs"), ...words, "--data", data], { encoding: "utf8" });

function filledFolder() {
  const folder = temporaryFolder();
  const store = Store.open(folder);
  store.problems.create("kept", "var x");
  for (let count = 0; count < RUNS; count++) store.runs.save(sampleRun({ note: `note ${count}` }));
  store.close();
  return folder;
}

const edit = (change: (bytes: Buffer) => Uint8Array) => (file: string) =>
  writeFileSync(file, change(readFileSync(file)));
const run = (sql: string) => (file: string) => new Database(file).exec(sql).close();
function wipePage(bytes: Buffer) {
  const page = 4096 * Math.floor(bytes.indexOf("note 100") / 4096);
  return bytes.fill(0x55, page, page + 4096);
}

test.each([
  ["cut short by 100 bytes", edit((bytes) => bytes.subarray(0, -100)), RUNS - 20],
  ["cut short by two pages", edit((bytes) => bytes.subarray(0, -8192)), RUNS - 50],
  ["with a page overwritten", edit(wipePage), RUNS - 30],
  ["with one damaged request", run("UPDATE run_details SET request = '{\"met' WHERE serial = 7"), RUNS - 1],
  ["with one damaged row", run("UPDATE runs SET tags = '[\"a' WHERE serial = 7"), RUNS - 1],
])("a database %s is said to be damaged, and the rest of it is backed up", async (_, spoil, least) => {
  const folder = filledFolder();
  const [file, archive] = [join(folder, "forall.db"), join(folder, "rest.forall")];
  spoil(file);
  const before = readFileSync(file);
  const { status, stderr } = forall(folder, "export", "--out", archive);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining("is damaged") });
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(readFileSync(file).equals(before)).toBe(true);

  const report = await (await openTestApp().send("import", readFileSync(archive))).json();
  expect(report.problems).toBe(1);
  expect(report.runs).toBeGreaterThanOrEqual(least);
  const { runs } = await openTestApp({ dataFolder: folder }).call("runs.list", { limit: RUNS });
  expect(runs.length).toBeGreaterThanOrEqual(least);
});

test("the command line lists the bin, and restores from it", () => {
  const folder = filledFolder();
  const store = Store.open(folder);
  store.runs.delete(store.history.ids({ limit: 3 }));
  store.close();
  const entry = JSON.parse(forall(folder, "bin", "--json").stdout);
  expect(entry).toMatchObject({ kind: "runs", runs: 3, name: "sample" });
  expect(forall(folder, "restore", "nothing").status).toBe(2);
  expect(forall(folder, "restore", entry.id.slice(0, 8)).status).toBe(0);
  expect(forall(folder, "bin").stderr).toContain("empty");
});
