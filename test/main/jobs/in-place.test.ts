import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { expect, onTestFinished, test, vi } from "vitest";
import { inPlace } from "../../../main/jobs/in-place.ts";
import { Pool } from "../../../main/jobs/pool.ts";
import { TextError } from "../../../main/jobs/protocol.ts";
import { answer } from "../../../main/jobs/solving.ts";
import { EXAMPLE, OUT } from "../product.ts";

const text = readFileSync(EXAMPLE, "utf8");
const AMPLE_MS = 100_000;

function openPool(patienceMs: number, worker: string) {
  const pool = new Pool({ file: join(OUT, worker) }, 1);
  pool.shortcut = inPlace(patienceMs);
  onTestFinished(() => pool.close());
  return pool;
}

test("a small problem is read, refused or solved with no worker", async () => {
  const pool = openPool(AMPLE_MS, "no-such-worker.cjs");
  await expect(pool.run("read", { text: "minimize" })).rejects.toThrow(TextError);
  await pool.run("read", { text });
  expect((await pool.run("solve", { text })).objective).toBeCloseTo(3, 6);
});

test("a solve takes over the reading of its own inputs only, and counts its time", () => {
  answer({ kind: "read", request: { text } });
  const other = answer({ kind: "solve", request: { text, parameters: { c: 2 } } });
  expect(other.answer.objective).toBeCloseTo(4, 6);

  const now = vi.spyOn(performance, "now").mockReturnValueOnce(performance.now() - 5000);
  answer({ kind: "read", request: { text } });
  now.mockRestore();
  expect(answer({ kind: "solve", request: { text } }).answer.timing.compileMs).toBeGreaterThan(5000);
});

test("a fit in a float format is waited for longer", async () => {
  const shortcut = inPlace(AMPLE_MS);
  const request = { text: readFileSync(join(OUT, "examples/exp-float32.sip"), "utf8") };
  const run = vi.spyOn(Script.prototype, "runInThisContext");
  onTestFinished(() => run.mockRestore());
  shortcut({ kind: "read", request });
  expect(shortcut({ kind: "solve", request })).toMatchObject({ answer: { status: "solved" } });
  expect(run.mock.lastCall![0]).toEqual({ timeout: expect.toSatisfy((ms) => ms > AMPLE_MS), breakOnSigint: true });
});

// This one is last, since it leaves this thread's solver in the middle of its work.
test("work that lasts is done by a worker, is started once, and counts what was given up", async () => {
  const [onStart, patienceMs] = [vi.fn(), 2];
  const pool = openPool(patienceMs, "worker.cjs");
  const handedOn = vi.spyOn(pool, "shortcut");
  const long = readFileSync(join(OUT, "examples/reemtsen-surface.sip"), "utf8");
  const { status, timing } = await pool.run("solve", { text: long }, { onStart });
  expect([status, onStart.mock.calls.length]).toEqual(["solved", 1]);
  expect(timing.compileMs).toBeGreaterThan(handedOn.mock.results[0].value.spentMs);
});
