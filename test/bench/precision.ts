/** Coefficients in float formats with a proved error, beside Sollya's `fpminimax` and `supnorm`. Each run is a new process. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { OUT } from "../main/product.ts";
import { KERNELS, problemOf, scriptOf } from "./fits.ts";
import { heading, median, row, scratchFolder } from "./measure.ts";

const RUNS = Number(process.argv[2] ?? 3);
const SOLLYA_PATIENCE_MS = 20_000;
const path = join(scratchFolder(), "kernel.sip");
const hasSollya = spawnSync("sollya", ["--version"]).error === undefined;
if (!hasSollya) console.log("Sollya is not installed, so its columns are empty.\n");

function repeat(program: string, words: readonly string[], input = "") {
  const runs = Array.from({ length: RUNS }, () => {
    const began = performance.now();
    const { stdout } = spawnSync(program, words, { input, encoding: "utf8", timeout: SOLLYA_PATIENCE_MS });
    return { stdout, ms: performance.now() - began };
  });
  return { outputs: runs.map(({ stdout }) => stdout), ms: median(runs.map(({ ms }) => ms)) };
}

heading("Kernel", "Terms", "Format", "Error", "Over Sollya's", "Solve and proof (ms)", "Process (ms)", "Sollya (ms)");
for (const kernel of KERNELS) {
  writeFileSync(path, problemOf(kernel));
  const own = repeat(process.execPath, [join(OUT, "forall.cjs"), "solve", path, "--json", "--no-save"]);
  const results = own.outputs.map((output) => JSON.parse(output));
  const [{ objective, status, certificate, message }] = results;
  assert(status === "solved" && certificate.worstCase === "proved", `${kernel.target}: ${message}`);
  const work = median(results.map(({ timing }) => timing.compileMs + timing.solveMs + timing.proofMs));
  const peer = hasSollya ? repeat("sollya", [], scriptOf(kernel)) : null;
  const theirs = Number(peer?.outputs[0].trim().split("\n").at(-1));
  row(
    `${kernel.target} on [${kernel.interval.join(", ")}]`,
    kernel.powers.length,
    kernel.format,
    objective.toExponential(3),
    theirs > 0 ? (objective / theirs).toPrecision(5) : peer ? "Sollya fails" : "",
    work.toFixed(0),
    own.ms.toFixed(0),
    peer?.ms.toFixed(0) ?? "",
  );
}
