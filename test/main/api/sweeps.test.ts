import { expect, test } from "vitest";
import type { SweepRequest } from "../../../main/api/contract.ts";
import { ENDLESS, eventually, openTestApp, TEXT } from "../support.ts";

const over = (name: string, values: string, text = TEXT): SweepRequest => ({
  problems: [{ name: "example", text }],
  vary: [{ kind: "parameter", name, values }],
});

test("a sweep's rows carry the varied values and the variables", async () => {
  const { call, swept } = openTestApp({ workers: 2 });
  const request = { ...over("c", "1:3"), methods: ["auto", "exchange"] } as const;
  expect(await call("sweeps.outline", request)).toMatchObject({ total: 6, axes: [{ values: [1, 2, 3] }] });
  const { id } = await call("sweeps.start", request);
  await swept(id);
  const { rows } = await call("sweeps.rows", { id });
  expect(rows.map(({ method, sweep }) => `${method} ${sweep.varied[0].value}`)).toEqual([
    "auto 1",
    "auto 2",
    "auto 3",
    "exchange 1",
    "exchange 2",
    "exchange 3",
  ]);
  for (const { sweep, objective, variables } of rows) {
    const c = Number(sweep.varied[0].value);
    expect([objective, variables?.x2]).toEqual([expect.closeTo(2 * c, 5), expect.closeTo(Math.log(c), 4)]);
  }
  expect((await call("sweeps.start", request)).id).not.toBe(id);
});

test("a run that fails is a row, and the sweep goes on", async () => {
  const { call, swept } = openTestApp();
  const { id } = await call(
    "sweeps.start",
    over("n", "2,0.5,3", "param n = 1\nvar x[1:n]\nminimize sum((x[i] - i)^2, i = 1:n)"),
  );
  await swept(id);
  expect((await call("sweeps.rows", { id })).rows.map(({ status }) => status)).toEqual(["solved", "error", "solved"]);
  expect(await call("sweeps.list")).toMatchObject([{ total: 3, finished: 3, solved: 2, name: "example over n" }]);
  await expect(call("sweeps.start", over("d", "1"))).rejects.toThrow("no parameter d to vary. It has c.");
});

test("a cancelled sweep resumes after a restart, without repeating what was finished", async () => {
  const first = openTestApp();
  const problems = [
    { name: "quick", text: TEXT },
    { name: "endless", text: ENDLESS },
  ];
  const { id } = await first.call("sweeps.start", { problems, vary: [] });
  await eventually(async () => (await first.call("activity.wait")).sweeps).toMatchObject([
    { id, finished: 1, total: 2, secondsLeft: expect.any(Number) },
  ]);
  await first.call("sweeps.cancel", { id });
  const [quick, cancelled] = (await first.call("sweeps.rows", { id })).rows;
  await first.call("runs.annotate", { ids: [cancelled.id], note: "worth keeping" });
  await first.close();

  const { call } = openTestApp({ dataFolder: first.dataFolder });
  expect(await call("sweeps.get", { id })).toMatchObject({ state: "unfinished", finished: 1 });
  expect((await call("sweeps.resume", { id })).state).toBe("running");
  await call("sweeps.cancel", { id });
  const { rows } = await call("sweeps.rows", { id });
  expect(rows).toMatchObject([{ id: quick.id }, { status: "cancelled", note: "" }]);
  expect(await call("runs.get", { id: cancelled.id })).toMatchObject({ note: "worth keeping", sweep: null });
});

test("a deleted sweep comes back with the runs that it had", async () => {
  const { call, swept } = openTestApp();
  const { id } = await call("sweeps.start", over("c", "1:3"));
  await swept(id);
  await call("sweeps.delete", { id });
  expect([await call("sweeps.list"), await call("runs.ids")]).toEqual([[], []]);
  await call("sweeps.restore", { id });
  expect(await call("sweeps.list")).toMatchObject([{ id, finished: 3 }]);
});

test("the paper's sweep is its five examples by three methods", async () => {
  const { call } = openTestApp();
  const sweep = await call("sweeps.paper");
  expect(sweep).toMatchObject({ kind: "paper", total: 15, plan: { methods: ["spg", "smoothing", "auto"] } });
});

test("an archive carries everything to another history, whole or not at all, and once", async () => {
  const source = openTestApp();
  const problem = await source.call("problems.create", { name: "p", text: "a draft" });
  const single = await source.solve({}, { problemId: problem.id });
  await source.call("runs.annotate", { ids: [single.id], note: "=1+1", tags: ["x"] });
  await source.swept((await source.call("sweeps.start", over("c", "1:3"))).id);
  const response = await source.send("export", '{"format":"archive"}');
  expect(response.headers.get("Content-Disposition")).toMatch(/^attachment; filename=".*\.forall"/);
  const archive = new Uint8Array(await response.arrayBuffer());

  const target = openTestApp();
  const upload = async (bytes: Uint8Array<ArrayBuffer>) => (await target.send("import", bytes)).json();
  expect((await upload(archive.slice(0, -10))).error.message).toMatch(/damaged/);
  expect([await target.call("runs.ids"), await target.call("problems.list")]).toEqual([[], []]);

  expect(await upload(archive)).toEqual({ runs: 4, sweeps: 1, problems: 1, knownRuns: 0 });
  expect(await upload(archive)).toEqual({ runs: 0, sweeps: 0, problems: 0, knownRuns: 4 });
  for (const id of await source.call("runs.ids"))
    expect(await target.call("runs.get", { id })).toEqual(await source.call("runs.get", { id }));
  for (const name of ["problems.get", "problems.revisions"] as const)
    expect(await target.call(name, problem)).toEqual(await source.call(name, problem));
  expect(await target.call("sweeps.list")).toEqual(await source.call("sweeps.list"));

  await target.call("runs.delete", { ids: [single.id] });
  expect(await upload(archive)).toMatchObject({ runs: 1, knownRuns: 3 });
});
