/** The first solve of a new process beside a later one: all of `timing`, from reading the text to the last proof. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { OUT, problemFile } from "../main/product.ts";
import expected from "../problems/expected.json" with { type: "json" };
import { heading, median, NODES, row } from "./measure.ts";

const PROCESSES = 3;
const RUNS = 7;

const geometricMean = (values: number[]) => Math.exp(values.reduce((sum, ms) => sum + Math.log(ms), 0) / values.length);
const time = (milliseconds: number) => Number(milliseconds.toPrecision(milliseconds < 100 ? 2 : 3));

/** The first and the median of the runs of one process. */
function solveRepeatedly(node: string, name: string) {
  const files = Array(RUNS).fill(problemFile(name));
  const words = [join(OUT, "forall.cjs"), "solve", ...files, "--json", "--no-save", "--jobs", "1"];
  const lines = execFileSync(node, words, { encoding: "utf8", maxBuffer: 1e8 }).trim().split("\n");
  const times = lines.map((line) => Object.values<number>(JSON.parse(line).timing).reduce((sum, ms) => sum + ms));
  return [times[0], median(times)];
}

function measure(node: string, name: string) {
  const processes = Array.from({ length: PROCESSES }, () => solveRepeatedly(node, name));
  return [0, 1].map((k) => median(processes.map((times) => times[k])));
}

heading("Problem", ...NODES.flatMap(({ version }) => [`First, Node ${version} (ms)`, "Later (ms)"]));
const table: number[][] = [];
for (const [name, reference] of Object.entries(expected)) {
  if (!("objective" in reference)) continue;
  const times = NODES.flatMap(({ node }) => measure(node, name));
  table.push(times);
  row(name, ...times.map(time));
}
row("Geometric mean", ...table[0].map((_, k) => time(geometricMean(table.map((times) => times[k])))));
