/** The CPU time that showing a large result takes: in the editor, the pictures, the summary and the exports. */
import { summariseRun } from "../../main/shells/cli/summary.ts";
import { analyse } from "../../renderer/editor/analysis.ts";
import { inspect } from "../../solver/views/inspect/inspect.ts";
import { subjectOf } from "../../solver/views/report/subject.ts";
import { exported, runOf, sourceOf } from "../main/export/samples.ts";
import { heading, row } from "./measure.ts";

const size = Number(process.argv[2] ?? 100_000);
const text = `var x[1:${size}]\nminimize sum(x)/${size}\nx[i] >= t + sin(i/5000) for i = 1:${size}, t in [0, 1]`;

async function measure<Value>(label: string, work: () => Value) {
  const before = process.cpuUsage();
  const value = await work();
  const { user, system } = process.cpuUsage(before);
  row(label, `${((user + system) / 1000).toFixed(0)} ms`);
  return value;
}

heading(`${size.toLocaleString("en")} variables and constraints`, "CPU time");
const run = await measure("Solving, for comparison", () => runOf("large", { text }));
const subject = subjectOf(text, run.result!);
await measure("The editor's analysis", () => analyse(text));
await measure("The summary", () => summariseRun(run));
await measure("Looking for figures", () => inspect({ ...subject, kind: "figures" }));
await measure("The overview of the constraints", () => inspect({ ...subject, kind: "overview" }));
await measure("One constraint", () => inspect({ ...subject, kind: "constraints", constraints: [7] }));
await measure("The region", () => inspect({ ...subject, kind: "region" }));
await measure("CSV of the variables", () => exported({ format: "csv", table: "variables" }, sourceOf([run])));
await measure("CSV of the iterations", () => exported({ format: "csv", table: "iterations" }, sourceOf([run])));
await measure("CSV of the curves", () => exported({ format: "csv", table: "curves" }, sourceOf([run])));
await measure("PDF", () => exported({ format: "pdf" }, sourceOf([run])));
