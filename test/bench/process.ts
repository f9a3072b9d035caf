/** `forall solve` on a small problem: the whole process, from its launch to its exit, beside Node with nothing to do. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { EXAMPLE, OUT } from "../main/product.ts";
import { heading, median, NODES, peakMegabytes, REPORT_MEMORY, row, scratchFolder } from "./measure.ts";

const ROUNDS = 21;

function run(node: string, words: readonly string[]) {
  const began = performance.now();
  const { status, stderr } = spawnSync(node, words, { encoding: "utf8" });
  assert.equal(status, 0, stderr);
  return { ms: performance.now() - began, stderr };
}

const solve = [join(OUT, "forall.cjs"), "solve", EXAMPLE];
const COMMANDS = Object.entries({
  "`node -e 0`": ["-e", "0"],
  "`forall solve --no-save --json`": [...solve, "--no-save", "--json"],
  "`forall solve`": [...solve, "--data", scratchFolder()],
});

heading("Example 4.5", "Node", `Median of ${ROUNDS}`, "Beside `node -e 0` (target 2.5×)", "Peak memory");
for (const { node, version } of NODES) {
  // The commands take turns, so that a change in the machine's load falls on all alike.
  const rounds = Array.from({ length: ROUNDS }, () => COMMANDS.map(([, words]) => run(node, words).ms));
  const times = COMMANDS.map((_, k) => median(rounds.map((round) => round[k])));
  COMMANDS.forEach(([label, words], k) => {
    const peak = peakMegabytes(run(node, [...REPORT_MEMORY, ...words]).stderr);
    row(label, version, `${times[k].toFixed(0)} ms`, `${(times[k] / times[0]).toFixed(1)}×`, `${peak.toFixed(0)} MB`);
  });
}
