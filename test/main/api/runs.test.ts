import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { subjectOf } from "../../../solver/views/report/subject.ts";
import { ENDLESS, eventually, openTestApp, TEXT } from "../support.ts";

test("a run is stored whole, annotated, deleted and restored, and the window hears of each change", async () => {
  const { call, solve } = openTestApp();
  const run = await solve({ parameters: { c: 2 }, options: { seed: 5 } });
  expect(run).toMatchObject({
    status: "solved",
    verdict: "proved",
    objective: expect.closeTo(4, 6),
    overrides: { c: 2 },
  });
  expect(run.result?.iterations.length).toBe(run.iterationCount);

  const ids = [run.id];
  const before = await call("activity.wait");
  const poll = call("activity.wait", { after: before.version });
  await call("runs.annotate", { ids, name: "best", tags: ["a", "b"], starred: true });
  expect((await poll).historyVersion).toBeGreaterThan(before.historyVersion);
  await call("runs.tag", { ids, add: ["c", "a"], remove: ["b"] });
  await call("runs.delete", { ids });
  expect(await call("runs.list")).toEqual({ total: 0, runs: [] });
  await expect(call("runs.get", { id: run.id })).rejects.toMatchObject({ kind: "missing" });
  await call("runs.restore", { ids });
  expect(await call("runs.get", { id: run.id })).toEqual({ ...run, name: "best", tags: ["a", "c"], starred: true });
});

test("a repeated run gives the same numbers", async () => {
  const { call, solve, ended } = openTestApp();
  const first = await solve({ method: "smoothing", start: { x1: 2 }, options: { starts: 3, seed: 9 } });
  const second = await ended((await call("runs.repeat", { id: first.id })).id);
  expect(second.id).not.toBe(first.id);
  expect(second.result?.options).toEqual(first.result?.options);
  expect(second.result?.iterations.map(({ x }) => x)).toEqual(first.result?.iterations.map(({ x }) => x));
});

test("a parameter may be named __proto__", async () => {
  const run = await openTestApp().solve({
    text: "param __proto__ = 1\nvar x\nminimize x\nx >= __proto__",
    parameters: JSON.parse('{"__proto__":7}'),
  });
  expect(run.objective).toBeCloseTo(7, 6);
});

test("bad input is refused, and leaves no run", async () => {
  const { call, solve } = openTestApp();
  await expect(solve({ text: "var x\nminimize z" })).rejects.toMatchObject({
    kind: "input",
    errors: [{ line: 2, column: 10 }],
  });
  await expect(solve({ options: { starts: 0 } })).rejects.toMatchObject({ kind: "setting" });
  await expect(solve({ parameters: { d: 1 } })).rejects.toMatchObject({ kind: "setting" });
  expect((await call("runs.list")).total).toBe(0);
  expect((await call("activity.wait")).runs).toEqual([]);
});

test("while a long run holds the only solver, others wait, previews and pictures answer, and cancel works", async () => {
  const { call, ended } = openTestApp();
  const order = (text: string) => call("runs.start", { problem: "p", request: { text } });
  const [long, dropped, last] = [await order(ENDLESS), await order(TEXT), await order(TEXT)];
  await eventually(async () => (await call("activity.wait")).runs).toMatchObject([
    { id: long.id, state: "running", progress: { iteration: expect.any(Number) } },
    { id: dropped.id, state: "waiting" },
    { id: last.id, state: "waiting" },
  ]);
  expect((await call("runs.list")).runs).toMatchObject([{ id: long.id, status: "running" }]);

  const preview = await call("previews.solve", { request: { text: TEXT } });
  const request = { kind: "constraints" as const, ...subjectOf(TEXT, preview!.result) };
  expect(await call("inspect", { requests: [{ ...request, constraints: [7] }, request] })).toMatchObject([
    { fault: expect.stringContaining("no constraint 7") },
    { answer: [{ worst: { index: [1], value: expect.closeTo(0, 6) } }] },
  ]);

  await call("runs.cancel", dropped);
  await call("runs.cancel", long);
  const statuses = await Promise.all([long, dropped, last].map(async ({ id }) => (await ended(id)).status));
  expect(statuses).toEqual(["cancelled", "cancelled", "solved"]);
});

test.each(["free", "busy"])(
  "a run can be cancelled while its text is being read, with the solver %s",
  async (solver) => {
    const { call, ended } = openTestApp();
    const order = (text: string) => call("runs.start", { problem: "p", request: { text } });
    if (solver === "busy") await order(ENDLESS);
    const starting = order(
      "var x[1:100000]\nminimize sum(x)\nx[i] >= t*sin(i) + cos(i*t) for i = 1:100000, t in [0, 1]",
    );
    let reading;
    while (!reading) reading = (await call("activity.wait")).runs.find(({ state }) => state === "reading");
    await call("runs.cancel", { id: reading.id });
    expect(await starting).toEqual({ id: reading.id });
    expect(await ended(reading.id)).toMatchObject({ status: "cancelled", result: null });
    if (solver === "free") expect((await ended((await order(TEXT)).id)).status).toBe("solved");
  },
);

test("a problem with no objective has none in the history or its CSV", async () => {
  const { call, solve, fetch } = openTestApp();
  const { id } = await solve({ text: "var x\nx >= 1 + y for y in [0, 1]" });
  const [listed] = (await call("runs.list")).runs;
  expect(listed).toMatchObject({ id, status: "solved", verdict: "proved", objective: null });
  expect(listed.certificate).toBeUndefined();
  const body = JSON.stringify({ format: "csv" });
  const csv = await (await fetch(new Request("http://forall/api/export", { method: "POST", body }))).text();
  expect(parse(csv, { columns: true })).toMatchObject([{ objective: "", optimum_low: "", optimum_high: "", gap: "" }]);
});

test("closing stores what was under way as cancelled", async () => {
  const first = openTestApp();
  const { id } = await first.call("runs.start", { problem: "p", request: { text: ENDLESS } });
  await first.close();
  expect((await openTestApp({ dataFolder: first.dataFolder }).call("runs.get", { id })).status).toBe("cancelled");
});

test("a preview brings the pictures that were asked for, of its own answer", async () => {
  const { call } = openTestApp();
  const request = { text: TEXT, parameters: { c: 4 } };
  const questions = [{ kind: "constraints" as const, constraints: [7] }, { kind: "constraints" as const }];
  const { result, pictures } = (await call("previews.solve", { request, questions }))!;
  const [apart] = await call("inspect", { requests: [{ ...subjectOf(TEXT, result), ...questions[1] }] });
  expect(apart).toHaveProperty("answer");
  expect(pictures).toMatchObject([
    { fault: expect.stringContaining("no constraint 7") },
    { ...apart, ms: expect.any(Number) },
  ]);
});

test("previews start from the last answer, drop stale requests, and are stored only when kept", async () => {
  const { call } = openTestApp();
  const preview = (c: number) => call("previews.solve", { request: { text: TEXT, parameters: { c } } });
  const first = await preview(1);
  const second = await preview(1.1);
  expect(second?.request.start).toEqual(first?.result.variables);

  const burst = await Promise.all([2, 3, 4, 5].map(preview));
  expect(burst.slice(1)).toMatchObject([null, null, { result: { objective: expect.closeTo(10, 5) } }]);
  expect((await call("runs.list")).total).toBe(0);

  const kept = await call("previews.keep", { id: second!.id, problem: "p" });
  expect(kept).toMatchObject({ problem: "p", request: second?.request, result: second?.result });
  expect((await call("runs.list")).total).toBe(1);
});
