// Large sparse problems: the cost of ten times the size, and the interior-point method beside HiGHS's simplex method.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readLarge } from "../../solver/drive/large/model.ts";
import { Clock } from "../../solver/drive/run.ts";
import { readProblem } from "../../solver/language/read.ts";
import { resolveOptions } from "../../solver/model/options.ts";
import { SparseNormalEquations } from "../../solver/numeric/normal-equations.ts";
import { orderColumns } from "../../solver/numeric/ordering.ts";
import { createRandom } from "../../solver/numeric/random.ts";
import { SparseSolver } from "../../solver/subsolve/sparse.ts";
import { OUT } from "../main/product.ts";
import { heading, peakMegabytes, REPORT_MEMORY, row, scratchFolder } from "./measure.ts";

function readings(count: number) {
  const random = createRandom(1);
  const times = Array.from({ length: count }, (_, k) => (10 * k) / (count - 1));
  return `t,v\n${times.map((t) => `${t.toFixed(6)},${(t + Math.sin(2 * t) + random() - random()).toFixed(5)}`).join("\n")}\n`;
}

const absoluteErrors = () => `data D = csv("readings.csv") ; var c[1:30]
  let s(t) = bspline(c, 3, linspace(0, 10, 28), t)
  minimize norm(s(D.t) - D.v, 1) ; s'(t) >= 0 for t in [0, 10]`;

const polyline = (n: number) => `var x[1:${n}] ; minimize sum(x)/${n}
  (1 - t)*x[i - 1] + t*x[i] >= 2 + sin(0.3*(i + t)) + (i + t)/${n} for i = 2:${n}, t in [0, 1]`;

/** Rows that join variables far apart, so that no order keeps the factor sparse. */
const scattered = (n: number) => `var x[1:${n}] in [0, 10] ; minimize sum((2 + sin(i))*x[i], i = 1:${n})
  x[i] + x[mod(i*i, ${n}) + 1] + y*x[mod(7919*i, ${n}) + 1] + x[mod(104729*i + 5, ${n}) + 1]/2 >= 1 + cos(i) for i = 1:${n}, y in [0.5, 1]`;

if (process.argv[2] !== "choice") {
  const file = join(scratchFolder(), "problem.sip");
  const words = [...REPORT_MEMORY, join(OUT, "forall.cjs"), "solve", file, "--json", "--no-save"];
  heading("A polyline above a wave", "Status", "Certificate", "Whole job (s)", "Peak memory (MB)");
  for (const size of [10_000, 100_000]) {
    writeFileSync(file, polyline(size));
    const { stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8", maxBuffer: 1e9 });
    const { status, certificate, timing } = JSON.parse(stdout);
    const whole = (timing.compileMs + timing.solveMs + timing.proofMs) / 1000;
    row(`${size} pieces`, status, certificate.verdict, whole.toFixed(1), peakMegabytes(stderr).toFixed(0));
  }
  console.log();
}

heading("First linear program", "Size", "Multiplications in a factor", "Interior point (CPU ms)", "HiGHS (CPU ms)");
for (const [name, text, size] of [
  ["Polyline", polyline, 10_000],
  ["Absolute errors", absoluteErrors, 5000],
  ["Scattered", scattered, 500],
  ["Scattered", scattered, 1500],
  ["Scattered", scattered, 3000],
] as const) {
  const problem = readProblem(text(size), {}, { files: { "readings.csv": readings(size) }, writesOut: true });
  const { program } = readLarge(new Clock(resolveOptions({ timeLimit: 600 }), {}, performance.now()), problem);
  const { work } = new SparseNormalEquations(
    program.rows,
    orderColumns(program.rows, program.size, () => false),
  );
  const times = (["interior", "simplex"] as const).map((choice) => {
    const solver = new SparseSolver(program, () => 0, choice);
    const began = process.cpuUsage();
    const { status } = solver.solve({ gap: (objective) => 1e-8 * Math.abs(objective), excess: 1e-10 }, () => false);
    solver.dispose();
    return status === "optimal" ? (process.cpuUsage(began).user / 1000).toFixed(0) : status;
  });
  row(name, size, work.toExponential(1), ...times);
}
