import { onTestFinished } from "vitest";
import type { Run } from "../../db/records.ts";
import { Store } from "../../db/store.ts";
import { beginRun } from "../../main/workbench/execute.ts";
import { temporaryFolder } from "../main/support.ts";

export function sampleRun(fields: Partial<Run> = {}): Run {
  return { ...beginRun({ problem: "sample", request: { text: "var x\nminimize x^2" } }), status: "error", ...fields };
}

export function openStore(folder = temporaryFolder()) {
  const store = Store.open(folder);
  onTestFinished(() => store.close());
  return store;
}
