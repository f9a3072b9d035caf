import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Store } from "../../../db/store.ts";
import { subjectOf } from "../../../solver/views/report/subject.ts";
import { forall } from "../product.ts";
import { openTestApp, temporaryFolder } from "../support.ts";

/** Its optimum is k times the largest entry. */
const TEXT = 'data D = csv("y.csv")\nparam k = 1\nvar a\nminimize a\na >= k*t*max(D.y) for t in [0, 1]';

test("a run from the command line keeps its data, through an archive, after the file has gone", async () => {
  const folder = temporaryFolder();
  const [problem, other, archive] = ["fit.sip", "other.csv", "all.forall"].map((name) => join(folder, name));
  writeFileSync(problem, TEXT);
  writeFileSync(join(folder, "y.csv"), "y\n1\n2\n");
  writeFileSync(other, "y\n7,5\n");
  const objectives = async (...words) =>
    (await forall(...words, "--json", "--data", folder)).records.map(({ objective }) => objective);
  expect(await objectives("sweep", problem, "--vary", "k=1,2")).toEqual([2, 4]);
  expect(await objectives("solve", problem, "--set", `D=${other}`)).toEqual([7.5]);
  expect(await objectives("verify", problem, "--at", "a=3")).toEqual([3]);
  rmSync(join(folder, "y.csv"));
  expect((await forall("solve", problem, "--no-save")).stderr).toMatch(
    /fit\.sip:1:14: .*y\.csv: There is no such file/,
  );
  await forall("export", "--out", archive, "--data", folder);

  const dataFolder = temporaryFolder();
  await forall("import", archive, "--data", dataFolder);
  const { call, ended } = openTestApp({ dataFolder });
  const { runs } = await call("runs.list");
  expect(runs).toHaveLength(3);
  for (const { id, objective } of runs)
    expect((await ended((await call("runs.repeat", { id })).id)).objective).toBe(objective);
});

test("the API takes files with a request, draws with them, and never reads the disk", async () => {
  const { call, solve, dataFolder } = openTestApp();
  const path = join(dataFolder, "y.csv");
  writeFileSync(path, "y\n1\n");
  await expect(solve({ text: TEXT.replace("y.csv", path) })).rejects.toMatchObject({ kind: "input" });
  const { objective, result } = await solve({ text: TEXT, files: { "y.csv": "y\n3\n" } });
  expect(objective).toBe(3);
  expect(await call("inspect", { requests: [{ kind: "overview", ...subjectOf(TEXT, result) }] })).toMatchObject([
    { answer: {} },
  ]);
});

test("a file goes once nothing has named it for long", async () => {
  const { call, solve, send, close, dataFolder } = openTestApp();
  const upload = async (text) => (await (await send("data", text)).json()).hash;
  const [attached, used, loose] = [await upload("y\n1\n"), await upload("y\n2\n"), await upload("y\n3\n")];
  const { id } = await call("problems.create", { name: "fit", text: TEXT });
  await call("problems.attach", { id, file: "y.csv", hash: attached });
  await solve({ text: TEXT, data: [{ name: "D", file: "y.csv", hash: used }] });
  await close();
  const store = Store.open(dataFolder);
  store.dataFiles.purge("9999");
  expect([attached, used, loose].map((hash) => store.dataFiles.has(hash))).toEqual([true, true, false]);
  store.close();
});
