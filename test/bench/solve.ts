// The default method on every test problem, as the command line meets it: a new process for each problem.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { OUT } from "../main/product.ts";
import expected from "../problems/expected.json" with { type: "json" };
import { heading, median, row } from "./measure.ts";

const RUNS = 7;
const time = (milliseconds) => Number(milliseconds.toPrecision(milliseconds < 100 ? 2 : 3));
const medians = [];

heading("Problem", "Verdict", "First solve (ms)", "Compile (ms)", "Solve (ms)", "Proof (ms)");
for (const [name, reference] of Object.entries(expected)) {
  if (!("objective" in reference)) continue;
  const files = Array(RUNS).fill(join(import.meta.dirname, "../problems", `${name}.sip`));
  const words = [join(OUT, "forall.cjs"), "solve", ...files, "--json", "--no-save", "--jobs", "1"];
  const results = execFileSync(process.execPath, words, { encoding: "utf8", maxBuffer: 1e8 })
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const parts = ["compileMs", "solveMs", "proofMs"].map((part) => median(results.map(({ timing }) => timing[part])));
  medians.push(parts);
  row(name, results[0].feasibility.verdict, time(results[0].timing.solveMs), ...parts.map(time));
}
row("Median of all", "", "", ...[0, 1, 2].map((part) => time(median(medians.map((parts) => parts[part])))));
