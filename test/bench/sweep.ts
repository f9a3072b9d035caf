/** One sweep on one worker and on two: the whole process, with every run stored. */
import assert from "node:assert/strict";
import { EXAMPLE, forall } from "../main/product.ts";
import { heading, median, row, scratchFolder, timed } from "./measure.ts";

/** Each worker spends about a second optimising its code, which weighs on a shorter sweep. */
const RUNS = 500;
/** A little above the 50 ms for which the target is stated. */
const RUN_MS = 60;
const ROUNDS = 3;

async function sweep(jobs: number, starts: number, count: number) {
  const flags = ["--vary", `c=log:1:3:${count}`, "--starts", `${starts}`, "--jobs", `${jobs}`];
  const { value, ms } = await timed(() => forall("sweep", EXAMPLE, ...flags, "--json", "--data", scratchFolder()));
  assert.equal(value.status, 0, value.stderr);
  return {
    ms,
    runMs: median(
      value.records.slice(count / 2).map(({ timing }) => timing.compileMs + timing.solveMs + timing.proofMs),
    ),
  };
}

// Further starting points make a run as long as is wanted, on any machine.
let starts = 20;
for (let round = 0; round < 2; round++) starts = Math.ceil((starts * RUN_MS) / (await sweep(1, starts, 80)).runMs);

heading(`A sweep of ${RUNS} runs`, "Median run", "One worker", "Two workers", "Speed-up", "Target");
for (let round = 1; round <= ROUNDS; round++) {
  const [one, two] = [await sweep(1, starts, RUNS), await sweep(2, starts, RUNS)];
  const seconds = [one, two].map(({ ms }) => `${(ms / 1000).toFixed(1)} s`);
  row(`Round ${round}`, `${one.runMs.toFixed(0)} ms`, ...seconds, `${(one.ms / two.ms).toFixed(2)}×`, "1.7×");
}
