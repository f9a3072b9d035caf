// The time of the proof and diagnosis on each test problem: the first of seven runs, and their median.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { solve } from "../../solver/solve.ts";
import { heading, median, row } from "./measure.ts";

const folder = join(import.meta.dirname, "../problems");
const medians: number[] = [];

heading("Problem", "Verdict", "Bound", "First run (ms)", "Median (ms)");
for (const file of readdirSync(folder).filter((name) => name.endsWith(".sip"))) {
  const text = readFileSync(join(folder, file), "utf8");
  const results = Array.from({ length: 7 }, () => solve({ text }));
  const times = results.map(({ timing }) => timing.proofMs);
  const { verdict, bound } = results[0].feasibility;
  medians.push(median(times));
  row(
    file.replace(".sip", ""),
    verdict,
    bound?.toExponential(1) ?? "none",
    times[0].toFixed(2),
    median(times).toFixed(2),
  );
}
row("Median of all", "", "", "", median(medians).toFixed(2));
