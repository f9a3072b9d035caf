import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openTestApp, temporaryFolder, TEXT } from "../support.ts";

test("problems are created, found, renamed, deleted and restored", async () => {
  const { call } = openTestApp();
  const names = async (search?: string) => (await call("problems.list", { search })).map(({ name }) => name).sort();
  const { id } = await call("problems.create", { name: "Filter", text: "# Überschwingen" });
  await call("problems.create", { name: " Filter ", text: "" });
  await call("problems.create", { name: "Filter copy", text: "# Überschwingen" });
  expect(await names()).toEqual(["Filter", "Filter (2)", "Filter copy"]);
  expect(await names("ÜBER copy")).toEqual(["Filter copy"]);

  const name = "<script>'; DROP TABLE problems";
  await call("problems.rename", { id, name });
  await expect(call("problems.rename", { id, name: " " })).rejects.toThrow("The name must not be empty.");
  await call("problems.delete", { id });
  expect(await names()).not.toContain(name);
  await expect(call("problems.get", { id })).rejects.toMatchObject({ kind: "missing" });
  expect(await call("problems.restore", { id })).toMatchObject({ name, text: "# Überschwingen" });
  await expect(call("problems.saveDraft", { id: "none", text: "" })).rejects.toMatchObject({ kind: "missing" });
});

test("drafts, revisions, runs and preferences outlast a restart", async () => {
  const first = openTestApp();
  const { id } = await first.call("problems.create", { name: "p", text: "" });
  const changed = TEXT.replace("1.5", "2");
  for (const text of [TEXT, TEXT, changed]) await first.solve({ text }, { problemId: id });
  await first.call("problems.saveDraft", { id, text: "half a thou" });
  await first.call("preferences.set", { key: "__proto__", value: { theme: "dark" } });
  await first.close();

  const { call } = openTestApp({ dataFolder: first.dataFolder });
  expect((await call("problems.get", { id })).text).toBe("half a thou");
  expect(await call("problems.revisions", { id })).toMatchObject([
    { number: 2, text: changed },
    { number: 1, text: TEXT },
  ]);
  expect((await call("runs.list", { filter: { problemId: id } })).total).toBe(3);
  expect(Object.entries(await call("preferences.get"))).toEqual([["__proto__", { theme: "dark" }]]);
});

test("the gallery comes with its texts", async () => {
  const gallery = await openTestApp().call("gallery.list");
  expect(gallery.length).toBeGreaterThanOrEqual(20);
  for (const { text } of gallery) expect(text).toMatch(/^var /m);
});

test("with a damaged database the window says so, and can still solve and export", async () => {
  const dataFolder = temporaryFolder();
  const file = join(dataFolder, "forall.db");
  writeFileSync(file, "rubbish ".repeat(100));
  const { call, solve, send, close } = openTestApp({ dataFolder });
  expect((await call("activity.wait")).storageFault).toMatch(/damaged.*nothing that you do here is kept/);
  const run = await solve();
  expect(run.objective).toBeCloseTo(3, 6);
  expect(await (await send("export", '{"format":"csv"}')).text()).toContain(run.id);
  await close();
  expect(readFileSync(file, "utf8")).toBe("rubbish ".repeat(100));
});

test("bad requests are told what is wrong", async () => {
  const { send } = openTestApp();
  const failure = async (path: string, body: string) => {
    const response = await send(path, body);
    return `${response.status} ${Object.values((await response.json()).error).join(" ")}`;
  };
  expect(await failure("constructor", "{}")).toMatch(/^404 missing/);
  expect(await failure("runs.get", "{")).toMatch(/^400 setting .*not JSON/);
  expect(await failure("runs.list", '{"sort":{"key":"1; DROP TABLE runs","descending":true}}')).toMatch(
    /^400 setting sort.key/,
  );
  expect(await failure("problems.create", JSON.stringify({ name: "p", text: "#".repeat(9e6) }))).toMatch(
    /^413 limit .*limit of 8 MB/,
  );
});
