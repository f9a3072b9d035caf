/** One sweep on one worker and on two: the whole process, with every run stored. */
import assert from "node:assert/strict";
import { EXAMPLE, forall, launch } from "../main/product.ts";
import { heading, median, row, scratchFolder, timed } from "./measure.ts";

/** Each worker spends about a second optimising its code, which weighs on a shorter sweep. */
const RUNS = 500;
/** A little above the 50 ms for which the target is stated. */
const RUN_MS = 60;
const ROUNDS = 5;
const LOOP = "const m = new Map(); for (let i = 0; i < 1e8; i++) if (i % 8 === 0) m.set(i & 65535, [i, Math.sqrt(i)]);";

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

/** What the machine's second core is worth just now: a plain loop in one process, and then in two at once. */
async function control() {
  const loop = () => launch(process.execPath, ["--single-threaded", "--eval", LOOP]).ended;
  const [one, two] = [await timed(loop), await timed(() => Promise.all([loop(), loop()]))];
  return (2 * one.ms) / two.ms;
}

// Further starting points make a run as long as is wanted, on any machine. Runs get quicker as a sweep goes on, so the
// last trial has the full length.
let starts = 20;
for (const count of [80, RUNS]) starts = Math.ceil((starts * RUN_MS) / (await sweep(1, starts, count)).runMs);

heading(`A sweep of ${RUNS} runs`, "Median run", "One worker", "Two workers", "Speed-up", "Target", "A plain loop");
for (let round = 1; round <= ROUNDS; round++) {
  const [one, two] = [await sweep(1, starts, RUNS), await sweep(2, starts, RUNS)];
  const seconds = [one, two].map(({ ms }) => `${(ms / 1000).toFixed(1)} s`);
  const [gain, machine] = [one.ms / two.ms, await control()].map((ratio) => `${ratio.toFixed(2)}×`);
  row(`Round ${round}`, `${one.runMs.toFixed(0)} ms`, ...seconds, gain, "1.7×", machine);
}
