// spg and smoothing on the paper's five examples, and how many of the test problems smoothing solves by itself.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PAPER_EXAMPLES } from "../../solver/views/report/paper.ts";
import { solve } from "../../solver/solve.ts";
import expected from "../problems/expected.json" with { type: "json" };
import { heading, median, row } from "./measure.ts";

const textOf = (file) => readFileSync(join(import.meta.dirname, "../problems", file), "utf8");
/** How many runs are timed, after as many that warm up. */
const RUNS = { smoothing: 15, spg: 1 };

heading(
  "Example",
  "Method",
  "Status",
  "Objective",
  "Error",
  "Iterations",
  "Inner steps",
  "ρ",
  "λ",
  "Warm (ms)",
  "Paper (s)",
);
for (const [method, runs] of Object.entries(RUNS)) {
  for (const { example, file, optimum, seconds } of PAPER_EXAMPLES) {
    const results = Array.from({ length: 2 * runs }, () => solve({ text: textOf(file), method })).slice(runs);
    const { status, objective, iterations } = results[0];
    const { rho, lambda } = iterations.at(-1);
    row(
      example,
      method,
      status,
      objective.toPrecision(9),
      Math.abs(objective - optimum).toExponential(0),
      iterations.length,
      iterations.reduce((sum, { innerSteps }) => sum + innerSteps, 0),
      rho.toExponential(0),
      lambda.join(", "),
      median(results.map(({ timing }) => timing.solveMs)).toFixed(1),
      seconds,
    );
  }
}

function isRight({ status, objective, feasibility }, { objective: optimum, local }) {
  const close =
    local === undefined ? Math.abs(objective - optimum) <= 1e-6 * Math.abs(optimum) + 2e-8 : objective <= local;
  return status === "solved" && close && feasibility.worst <= 2e-8;
}

const withOptima = Object.entries(expected).filter(([, { objective }]) => objective !== undefined);
const runs = withOptima.map(([name, reference]) => {
  const result = solve({ text: textOf(`${name}.sip`), method: "smoothing" });
  return { name, right: isRight(result, reference), ms: result.timing.solveMs };
});
const missed = runs.filter(({ right }) => !right).map(({ name }) => name);
const slowest = runs.reduce((most, run) => (run.ms > most.ms ? run : most));

console.log();
heading("Solved by smoothing", "Missed", "Median (ms)", "Slowest (ms)");
row(
  `${runs.length - missed.length} of ${runs.length}`,
  missed.join(", ") || "none",
  median(runs.map(({ ms }) => ms)).toFixed(0),
  `${slowest.ms.toFixed(0)} (${slowest.name})`,
);
