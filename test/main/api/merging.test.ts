import { expect, test } from "vitest";
import type { SweepRequest } from "../../../main/api/contract.ts";
import { openTestApp, TEXT } from "../support.ts";

type App = ReturnType<typeof openTestApp>;

const REQUEST: SweepRequest = {
  problems: [{ name: "example", text: TEXT }],
  vary: [{ kind: "parameter", name: "c", values: "1:2" }],
};

async function sweep({ call, swept }: App, request = REQUEST) {
  const { id } = await call("sweeps.start", request);
  await swept(id);
  return { id, runs: (await call("sweeps.rows", { id })).rows.map((row) => row.id) };
}

const archiveOf = async ({ send }: App, choice = {}) =>
  new Uint8Array(await (await send("export", JSON.stringify({ format: "archive", ...choice }))).arrayBuffer());
const upload = async ({ send }: App, bytes: Uint8Array<ArrayBuffer>) => (await send("import", bytes)).json();

async function membership({ call }: App) {
  const sweeps = await call("sweeps.list");
  const rows = await Promise.all(sweeps.map(({ id }) => call("sweeps.rows", { id })));
  return rows.map((page) => page.rows.map((row) => row.id).join()).sort();
}

test("two sweeps of one command stay apart, whole or in shards, however often they are exchanged", async () => {
  const [here, there] = [openTestApp(), openTestApp()];
  const [mine, theirs] = [await sweep(here), await sweep(there)];
  const both = [mine.runs.join(), theirs.runs.join()].sort();
  expect(await upload(here, await archiveOf(there, { runIds: [theirs.runs[0]] }))).toMatchObject({ sweeps: 1 });
  expect(await upload(here, await archiveOf(there, { runIds: [theirs.runs[1]] }))).toMatchObject({ sweeps: 0 });
  expect(await membership(here)).toEqual(both);
  expect(await upload(there, await archiveOf(here))).toMatchObject({ runs: 2, sweeps: 1, knownRuns: 2 });
  expect(await upload(here, await archiveOf(there))).toMatchObject({ runs: 0, sweeps: 0 });
  expect([await membership(here), await membership(there)]).toEqual([both, both]);
});

test("a run that is restored after its place was filled stands outside the sweep", async () => {
  const app = openTestApp();
  const { id, runs } = await sweep(app);
  await app.call("runs.delete", { ids: [runs[0]] });
  await app.call("sweeps.resume", { id });
  await app.swept(id);
  await app.call("runs.restore", { ids: [runs[0]] });
  expect((await app.call("sweeps.rows", { id })).total).toBe(2);
  expect(await app.call("runs.get", { id: runs[0] })).toMatchObject({ status: "solved", sweep: null });
});

test("a deleted run is imported with the archive's note and tags", async () => {
  const [here, there] = [openTestApp(), openTestApp()];
  const { id } = await here.solve();
  await upload(there, await archiveOf(here));
  await there.call("runs.annotate", { ids: [id], note: "checked", tags: ["good"] });
  await here.call("runs.annotate", { ids: [id], name: "mine", note: "doubtful" });
  await here.call("runs.delete", { ids: [id] });
  await upload(here, await archiveOf(there));
  const { runs } = await here.call("runs.list", { filter: { search: "checked" } });
  expect(runs).toMatchObject([{ name: "mine", note: "checked", tags: ["good"] }]);
});

test("a problem's runs and sweeps follow its name, also those that arrive later", async () => {
  const [here, there] = [openTestApp(), openTestApp()];
  const { id: problemId } = await here.call("problems.create", { name: "old", text: TEXT });
  const { id } = await sweep(here, { ...REQUEST, problems: [{ name: "old", text: TEXT, problemId }] });
  await upload(there, await archiveOf(here));
  await there.solve({}, { problem: "old", problemId });
  await here.call("problems.rename", { id: problemId, name: "fresh" });
  await upload(here, await archiveOf(there));
  expect((await here.call("runs.facets")).problems).toEqual(["fresh"]);
  expect(await here.call("runs.ids", { filter: { search: "fresh" } })).toHaveLength(3);
  expect((await here.call("sweeps.get", { id })).plan.problems[0].name).toBe("fresh");
});

test("a preview falls back on the text's start where the last answer is outside a domain", async () => {
  const { call } = openTestApp();
  const text = "param a = 0\nvar x start 100\nminimize x - log(x - a)";
  const answers: unknown[] = [];
  for (const a of [0, 5])
    answers.push((await call("previews.solve", { request: { text, parameters: { a } } }))?.result);
  expect(answers).toMatchObject([1, 6].map((x) => ({ status: "solved", variables: { x: expect.closeTo(x, 4) } })));
});
