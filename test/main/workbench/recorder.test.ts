import { expect, test } from "vitest";
import { withResult } from "../../../main/workbench/execute.ts";
import { Recorder } from "../../../main/workbench/recorder.ts";
import { solve } from "../../../solver/solve.ts";
import { openStore, sampleRun } from "../../db/sample.ts";
import { TEXT } from "../support.ts";

test("a run that a full disk refuses can still be read, and is written once there is room", () => {
  const store = openStore();
  const recorder = new Recorder(store);
  const run = sampleRun({ request: { text: "#".repeat(100_000) } });
  store.db.script("PRAGMA max_page_count = 1");
  recorder.save(run);
  expect(recorder.fault?.message).toMatch(/is full/);
  expect(recorder.get(run.id)).toEqual(run);
  expect(() => recorder.write(() => store.problems.create("draft", run.request.text))).toThrow(/is full/);
  expect(store.history.count()).toBe(0);

  store.db.script("PRAGMA max_page_count = 1000000");
  recorder.retry();
  expect(recorder.fault).toBeNull();
  expect(store.runs.get(run.id).request).toEqual(run.request);
});

test("a run whose iterations are too many to write keeps its result", () => {
  const recorder = new Recorder(openStore());
  const result = solve({ text: TEXT });
  const [last] = result.iterations.slice(-1);
  const endless = {
    ...last,
    toJSON: () => "x".repeat(2 ** 31),
  };
  const run = withResult(sampleRun(), { ...result, iterations: [endless, last] });
  recorder.save(run);
  expect(recorder.store.runs.get(run.id)).toMatchObject({
    message: expect.stringContaining("only the last is kept"),
    result: { variables: result.variables, iterations: [last] },
  });
});
