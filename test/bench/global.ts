// The global search on the nonconvex test problems, each in a new process, and how its time grows with the variables.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { OUT } from "../main/product.ts";
import expected from "../problems/global/expected.json" with { type: "json" };
import { heading, row, scratchFolder } from "./measure.ts";

function solve(file, ...flags) {
  const words = [join(OUT, "forall.cjs"), "solve", file, "--json", "--no-save", ...flags];
  const result = JSON.parse(spawnSync(process.execPath, words, { encoding: "utf8", maxBuffer: 1e8 }).stdout);
  return { ...result, ms: (result.timing.compileMs + result.timing.solveMs + result.timing.proofMs).toFixed(0) };
}

heading("Problem", "Default finds the best", "Its certificate", "With --global", "Boxes", "Whole job (ms)");
for (const [name, reference] of Object.entries(expected)) {
  const file = join(import.meta.dirname, "../problems/global", `${name}.sip`);
  const [plain, searched] = [solve(file), solve(file, "--global")];
  const isBest =
    "objective" in reference
      ? Math.abs(plain.objective - reference.objective) <= 1e-5 * Math.abs(reference.objective)
      : plain.status === reference.status;
  const outcome = `${searched.status}, ${searched.certificate.verdict}`;
  row(name, isBest ? "yes" : "no", plain.certificate.verdict, outcome, searched.search?.boxes ?? 0, searched.ms);
}

console.log();
const file = join(scratchFolder(), "wells.sip");
heading("Variables with two wells each", "Status", "Gap", "Boxes", "Whole job (ms)");
for (let n = 2; n <= 10; n++) {
  writeFileSync(
    file,
    `var x[1:${n}] in [-2, 2] start 1
    minimize sum((x[i]^2 - 1)^2 + 0.1*i*x[i], i = 1:${n})
    sum(x[i]*cos(i*y), i = 1:${n}) >= -1.5 for y in [0, pi]`,
  );
  const { status, certificate, search, ms } = solve(file, "--global");
  row(n, status, certificate.gap.toPrecision(1), search.boxes, ms);
}
