/** A history of 100,000 runs, through the browser shell's API as the window uses it. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { SORT_KEYS } from "../../db/records.ts";
import { CLI, launch, serve } from "../main/product.ts";
import { heading, median, peakMegabytes, REPORT_MEMORY, row, scratchFolder, timed } from "./measure.ts";
import { seedHistory } from "./seed-history.ts";

const RUNS = 100_000;
const FILTERS = [
  { problems: ["watson-3 7"] },
  { methods: ["smoothing"], statuses: ["solved"] },
  { verdicts: ["violated"] },
  { tags: ["thesis"] },
  { starred: true },
  { since: new Date(Date.now() - 30 * 86_400_000).toISOString() },
  { search: "trial 12" },
  { search: "absent" },
];

const folder = scratchFolder();
seedHistory(folder, RUNS);
const server = await serve(folder, REPORT_MEMORY);

async function slowest(queries: readonly object[]) {
  const times = [];
  for (const query of queries) {
    const rounds = [];
    for (let round = 0; round < 3; round++) rounds.push((await timed(() => server.call("runs.list", query))).ms);
    times.push(median(rounds));
  }
  return `${Math.max(...times).toFixed(0)} ms`;
}

/** Downloads the CSV, and meanwhile times the calls that a window would make. */
async function exportWhileBrowsing() {
  let [lines, over] = [0, false];
  const download = timed(async () => {
    const { body } = await server.post("export", { format: "csv" });
    for await (const chunk of body!) for (let at = -1; (at = chunk.indexOf(0x0a, at + 1)) >= 0;) lines++;
  }).finally(() => (over = true));
  const waits = [];
  while (!over) {
    waits.push((await timed(() => server.call("runs.list"))).ms);
    await setTimeout(100);
  }
  assert.equal(lines, RUNS + 1);
  return { seconds: (await download).ms / 1000, waits };
}

async function command(...words: string[]) {
  const { value, ms } = await timed(() => launch(process.execPath, [...REPORT_MEMORY, CLI, ...words]).ended);
  assert.equal(value.status, 0, value.stderr);
  return `${(ms / 1000).toFixed(1)} s, ${peakMegabytes(value.stderr).toFixed(0)} MB`;
}

// The window has made its first calls by the time that it asks for the history.
await server.call("sweeps.outline", { problems: [{ name: "first", text: "var x" }], vary: [] });

heading("With 100,000 stored runs", "Measured", "Target");
const opening = await timed(() => Promise.all([server.call("runs.list"), server.call("runs.facets")]));
assert.equal(opening.value[0].total, RUNS);
row("Opening: the first page, the count and the filters' choices", `${opening.ms.toFixed(0)} ms`, "200 ms");
const sorts = SORT_KEYS.flatMap((key) => [true, false].map((descending) => ({ sort: { key, descending } })));
row("Sorting, by the slowest column", await slowest(sorts), "200 ms");
row(
  "The last page, sorted by objective",
  await slowest([{ sort: { key: "objective", descending: true }, offset: RUNS - 100 }]),
  "200 ms",
);
row("Filtering, by the slowest filter", await slowest(FILTERS.map((filter) => ({ filter }))), "200 ms");

const { seconds, waits } = await exportWhileBrowsing();
const memory = peakMegabytes((await server.stop()).stderr);
row(
  "CSV of all runs from the window; the server's peak memory",
  `${seconds.toFixed(1)} s, ${memory.toFixed(0)} MB`,
  "300 MB",
);
row(
  "A page of the history during that export",
  `median ${median(waits).toFixed(0)} ms, worst ${Math.max(...waits).toFixed(0)} ms`,
  "",
);

const archive = join(folder, "all.forall");
row(
  "`forall export --format csv`",
  await command("export", "--out", join(folder, "all.csv"), "--data", folder),
  "300 MB",
);
row("`forall export --format archive`", await command("export", "--out", archive, "--data", folder), "");
row("`forall import` of that archive", await command("import", archive, "--data", scratchFolder()), "");
