import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { type JobControl, Pool } from "../../../main/jobs/pool.ts";
import { JobCancelled } from "../../../main/jobs/protocol.ts";
import { executeRun } from "../../../main/workbench/execute.ts";

function openPool(size = 1, file = join(import.meta.dirname, "unruly-worker.cjs")) {
  const pool = new Pool({ file, heapLimitMb: 32 }, size);
  onTestFinished(() => pool.close());
  return { pool, ask: (text: string, control?: JobControl) => pool.run("solve", { text }, control) };
}

test("workers stay, and are no more than the pool's size", async () => {
  const { ask } = openPool(2);
  const threads = await Promise.all(Array.from({ length: 20 }, () => ask("answer")));
  expect(new Set(threads).size).toBe(2);
});

test.each([
  ["exit", {}, /crashed with exit code 3/],
  ["throw", {}, /crashed: out of the blue/],
  ["hoard", {}, /ran out of memory/],
  ["hang", { deadlineMs: 200 }, /gave no answer/],
])("a worker that does %s is replaced, and the next job runs", async (behaviour, control, message) => {
  const { ask } = openPool();
  const before = await ask("answer");
  const [failing, next] = [ask(behaviour, control), ask("answer")];
  await expect(failing).rejects.toThrow(message);
  expect(await next).toBeGreaterThan(Number(before));
});

test("a crash is a run with the status error", async () => {
  const run = await executeRun(
    openPool().pool,
    { problem: "p", request: { text: "exit" } },
    { textOptions: {}, onStart() {} },
  );
  expect(run).toMatchObject({ status: "error", message: expect.stringContaining("crashed"), result: null });
});

test("a worker that cannot load fails its jobs", async () => {
  await expect(openPool(1, join(import.meta.dirname, "absent.cjs")).ask("answer")).rejects.toThrow(/crashed/);
});

test("a job that heeds a cancel answers, and keeps its worker", async () => {
  // With the clock stopped, a busy machine cannot make the worker miss its moment of grace.
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const { ask } = openPool();
  const controller = new AbortController();
  const thread = await ask("obey", { signal: controller.signal, onProgress: () => controller.abort() });
  expect(await ask("answer")).toBe(thread);
});

test("a cancel ends a job that is deaf to it, and one that has not begun", async () => {
  const { ask } = openPool();
  const [deaf, waiting] = [new AbortController(), new AbortController()];
  const onStart = vi.fn();
  const jobs = [ask("hang", { signal: deaf.signal }), ask("answer", { signal: waiting.signal, onStart })];
  waiting.abort();
  deaf.abort();
  await Promise.all(jobs.map((job) => expect(job).rejects.toThrow(JobCancelled)));
  expect(onStart).not.toHaveBeenCalled();
  expect(await ask("answer")).toBeTypeOf("number");
});

test("urgent jobs go first, in their own order", async () => {
  const { ask } = openPool();
  const started: string[] = [];
  await Promise.all(
    ["a", "b", "C", "d", "E"].map((name) => ask("answer", { urgent: name < "a", onStart: () => started.push(name) })),
  );
  expect(started.join("")).toBe("aCEbd");
});
