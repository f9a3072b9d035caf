import Database from "better-sqlite3";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { CLI, EXAMPLE, forall, launch } from "../product.ts";
import { temporaryFolder } from "../support.ts";
import { concurrencyTrial, killTrial } from "../trials.ts";

const ANSWER = [{ status: "solved", objective: expect.closeTo(3, 6) }];

async function historyWithOneRun() {
  const folder = temporaryFolder();
  const { records } = await forall("solve", EXAMPLE, "--json", "--data", folder);
  return { folder, file: join(folder, "forall.db"), id: records[0].id };
}

test("a sweep that is killed loses no finished run, and resumes", async () => {
  const { kills, reported } = await killTrial(temporaryFolder(), 3, 400);
  expect(kills).toBeGreaterThan(0);
  expect(reported).toBeGreaterThan(0);
});

test("the window and two sweeps write at once", async () => {
  const { fromWindow, stored } = await concurrencyTrial(temporaryFolder(), 150);
  expect(stored).toBe(300 + fromWindow);
});

test("with a database from a newer version, the answer is printed and the file is untouched", async () => {
  const { folder, file } = await historyWithOneRun();
  new Database(file).exec("PRAGMA user_version = 999").close();
  const before = readFileSync(file);
  const refused = { status: 2, stderr: expect.stringContaining("newer version") };
  expect(await forall("solve", EXAMPLE, "--json", "--data", folder)).toMatchObject({ ...refused, records: ANSWER });
  expect(await forall("runs", "--data", folder)).toMatchObject(refused);
  expect(readFileSync(file).equals(before)).toBe(true);
});

describe.runIf(process.platform === "linux")("on Linux", () => {
  test("a disk that fills stops a sweep with a message, and it resumes when there is room", async () => {
    const { folder } = await historyWithOneRun();
    const words = ["sweep", EXAMPLE, "--vary", "c=log:1:3:60", "--json", "--data", folder];
    // Writes past 400 KB fail, as they would on a full disk.
    const stopped = await launch("sh", ["-c", 'ulimit -f 800; exec "$@"', "sh", process.execPath, CLI, ...words]).ended;
    expect(stopped).toMatchObject({ status: 2, stderr: expect.stringContaining("is full") });
    expect(stopped.records[0].objective).toBeCloseTo(2, 6);

    expect((await forall(...words)).status).toBe(0);
    expect((await forall("sweeps", "--json", "--data", folder)).records).toMatchObject([
      { state: "finished", solved: 60 },
    ]);
  });

  test("in a read-only folder the answer is printed, and the history can be read", async () => {
    const { folder, file, id } = await historyWithOneRun();
    const before = readFileSync(file);
    chmodSync(folder, 0o555);
    onTestFinished(() => chmodSync(folder, 0o755));
    // Root may write anywhere, unless it gives that right up.
    const [command, ...prefix] = [
      ...(process.getuid?.() === 0 ? ["setpriv", "--bounding-set=-dac_override"] : []),
      process.execPath,
      CLI,
    ];
    const restricted = (...words: string[]) => launch(command, [...prefix, ...words, "--json", "--data", folder]).ended;
    expect(await restricted("solve", EXAMPLE)).toMatchObject({
      status: 2,
      records: ANSWER,
      stderr: expect.stringContaining("read-only"),
    });
    expect(await restricted("runs")).toMatchObject({ status: 0, records: [{ id }] });
    expect(readFileSync(file).equals(before)).toBe(true);
  });
});
