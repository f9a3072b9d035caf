import { once } from "node:events";
import { expect, test } from "vitest";
import { Latest } from "../../../main/workbench/latest.ts";

test("work in hand is finished, and of what follows only the latest is done", async () => {
  const latest = new Latest(60_000);
  const done: number[] = [];
  const answers = await Promise.all([1, 2, 3, 4].map((number) => latest.run(async () => (done.push(number), number))));
  expect(answers).toEqual([1, null, null, 4]);
  expect(done).toEqual([1, 4]);
  expect(await latest.run(async () => 5)).toBe(5);
});

test("overtaken work that takes too long is aborted", async () => {
  const latest = new Latest(10);
  expect(await Promise.all([latest.run((signal) => once(signal, "abort")), latest.run(async () => "new")])).toEqual([
    null,
    "new",
  ]);
});

test("a failure does not block what waits", async () => {
  const latest = new Latest(60_000);
  const [failing, next] = [latest.run(() => Promise.reject(new Error("no"))), latest.run(async () => "yes")];
  await expect(failing).rejects.toThrow("no");
  expect(await next).toBe("yes");
});
