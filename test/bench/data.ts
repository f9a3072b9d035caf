// How a fit's time and memory grow with the rows of its data, from reading the file to the proof.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { OUT } from "../main/product.ts";
import { FITS, readings } from "../solver/long-data.ts";
import { heading, peakMegabytes, REPORT_MEMORY, row, scratchFolder } from "./measure.ts";

const SIZES = [1e4, 1e5, 1e6];
const folder = scratchFolder();
for (const size of SIZES) writeFileSync(join(folder, `${size}.csv`), readings(size));

heading("Fit", "Certificate", ...SIZES.map((size) => `${size.toLocaleString("en")} rows`));
for (const [name, text] of Object.entries(FITS)) {
  const runs = SIZES.map((size) => {
    const file = join(folder, "fit.sip");
    writeFileSync(file, text.replace("readings.csv", `${size}.csv`));
    const words = [...REPORT_MEMORY, join(OUT, "forall.cjs"), "solve", file, "--json", "--no-save"];
    const { stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8", maxBuffer: 1e9 });
    const { status, certificate, timing } = JSON.parse(stdout);
    const seconds = (timing.compileMs + timing.solveMs + timing.proofMs) / 1000;
    const cost = `${seconds.toFixed(2)} s, ${peakMegabytes(stderr).toFixed(0)} MB`;
    return { verdict: certificate.verdict, cost: status === "solved" ? cost : `${cost} (${status})` };
  });
  row(name, [...new Set(runs.map(({ verdict }) => verdict))].join(", "), ...runs.map(({ cost }) => cost));
}
