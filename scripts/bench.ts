/** Runs the named benchmarks of test/bench, or all of them, one after another. Each prints Markdown. */
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";

const BENCHMARKS = [
  "solve",
  "first-call",
  "paper",
  "growth",
  "data",
  "large",
  "global",
  "fixed-point",
  "precision",
  "process",
  "sweep",
  "reading",
  "large-views",
  "limits",
  "durability",
  "history",
  "history-window",
  "window",
  "slider",
];

const wanted = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS;
const unknown = wanted.find((name) => !BENCHMARKS.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". The benchmarks are ${BENCHMARKS.join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, ${process.platform}, Node ${process.versions.node}`);
for (const name of wanted) {
  console.log(`\n## ${name}\n`);
  const { status } = spawnSync(process.execPath, [`test/bench/${name}.ts`], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
