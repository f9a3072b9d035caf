/** `forall solve` on a small problem: the whole process, from its launch to its exit. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { EXAMPLE, launch, OUT } from "../main/product.ts";
import { heading, median, peakMegabytes, REPORT_MEMORY, row, scratchFolder, timed } from "./measure.ts";

const ROUNDS = 11;

async function measure(label: string, words: readonly string[], target = "") {
  const [times, peaks]: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    const { value, ms } = await timed(() => launch(process.execPath, [...REPORT_MEMORY, ...words]).ended);
    assert.equal(value.status, 0, value.stderr);
    times.push(ms);
    peaks.push(peakMegabytes(value.stderr));
  }
  row(label, `${median(times).toFixed(0)} ms`, `${Math.max(...peaks).toFixed(0)} MB`, target);
}

const solve = [join(OUT, "forall.cjs"), "solve", EXAMPLE];
heading("Example 4.5", `Median of ${ROUNDS}`, "Peak memory", "Target");
await measure("`forall solve`", [...solve, "--data", scratchFolder()], "400 ms, 150 MB");
await measure("`forall solve --no-save --json`", [...solve, "--no-save", "--json"]);
await measure("Node with nothing to do", ["--eval", ""]);
