// How the whole job's time, and the process's memory, grow with the variables, the constraints and the indices.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { OUT } from "../main/product.ts";
import { heading, peakMegabytes, REPORT_MEMORY, row, scratchFolder } from "./measure.ts";

const filter = readFileSync(join(import.meta.dirname, "../problems/fir-long.sip"), "utf8");

const FAMILIES = [
  {
    name: "Variables, linear: a filter of 2m + 1 taps",
    sizes: [50, 100, 200, 500],
    text: (m) => filter.replace("m = 162", `m = ${m}`).replace("8100", String(8000 + 25_000 / m)),
  },
  {
    name: "Variables, nonlinear: a sum of exponentials under a cosine series",
    sizes: [10, 30, 100, 300],
    text: (n) => `var x[1:${n}]
      minimize sum(exp(x[k]), k = 1:${n})
      sum(x[k]*cos((k - 1)*y), k = 1:${n}) >= abs(y - 1) for y in [0, pi]`,
  },
  {
    name: "Constraints: a disc among curves",
    sizes: [10, 100, 1000],
    text: (p) => `var a, b, r
      minimize r
      (a - y*cos(i))^2 + (b - sin(i*y/${p}) - y*sin(i))^2 <= r for i = 1:${p}, y in [0, 1]`,
  },
  {
    name: "Indices: a robust constraint over a ball",
    sizes: [2, 5, 10, 20],
    text: (m) => `var x[1:${m}] in [0, 10]
      maximize sum((1 + i/${m})*x[i], i = 1:${m})
      sum((1 + i/${m} + z[i]/3)*x[i], i = 1:${m}) <= 10 for z[1:${m}] in [-1, 1] where sum(z[i]^2, i = 1:${m}) <= 1`,
  },
];

const file = join(scratchFolder(), "problem.sip");
heading("Family", "Size", "Status", "Verdict", "Solve (ms)", "Whole job (ms)", "Peak memory (MB)");
for (const { name, sizes, text } of FAMILIES) {
  for (const size of sizes) {
    writeFileSync(file, text(size));
    const words = [...REPORT_MEMORY, join(OUT, "forall.cjs"), "solve", file, "--json", "--no-save"];
    const { stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8", maxBuffer: 1e9 });
    const { status, feasibility, timing } = JSON.parse(stdout);
    const whole = timing.compileMs + timing.solveMs + timing.proofMs;
    row(
      size === sizes[0] ? name : "",
      size,
      status,
      feasibility.verdict,
      timing.solveMs.toFixed(0),
      whole.toFixed(0),
      peakMegabytes(stderr).toFixed(0),
    );
  }
}
