/**
 * Writes a database and an archive of the current format into test/fixtures/history-N, where N is the database's
 * version. Run it after a build, once for each new version. Fixtures of a released version must never change.
 */
import { createWriteStream, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { MIGRATIONS } from "../db/migrations.ts";
import { Store } from "../db/store.ts";
import type { Input } from "../main/api/contract.ts";
import { createHandlers } from "../main/api/handlers.ts";
import { beginRun } from "../main/workbench/execute.ts";
import { exportRuns } from "../main/workbench/exports.ts";
import { Workbench } from "../main/workbench/workbench.ts";
import { OUT, ROOT } from "./folders.ts";

const folder = join(ROOT, "test/fixtures", `history-${MIGRATIONS.length}`);
if (existsSync(folder)) throw new Error(`${folder} is there already.`);
mkdirSync(folder, { recursive: true });

const read = (name: string): string => readFileSync(join(ROOT, "test/problems", `${name}.sip`), "utf8");
const text = read("paper-5-watson-14");

const abandoned = Store.open(folder);
abandoned.runs.save(beginRun({ problem: "abandoned", request: { text } }));
abandoned.close();

const workbench = new Workbench({ resources: OUT, dataFolder: folder });
const api = createHandlers(workbench);

async function solve(problem: string, request: Input<"runs.start">["request"], problemId?: string): Promise<string> {
  const { id } = await api["runs.start"]({ problem, problemId, request });
  const run = await api["runs.wait"]({ id });
  if (run === null || run.status === "error") throw new Error(`${problem} has no result: ${run?.message}`);
  return id;
}

const { id, name } = await api["problems.create"]({ name: "Übung <1> ∀y", text });
const first = await solve(name, { text, method: "smoothing", parameters: { c: 2 }, start: { x1: 0 } }, id);
await solve(name, { text: text.replace("1.5", "3"), options: { starts: 3, strict: true } }, id);
await api["problems.saveDraft"]({ id, text: `${text}# a draft` });
await api["runs.annotate"]({ ids: [first], name: "=first", note: "two\nlines", tags: ["a", "ρ"], starred: true });
await api["preferences.set"]({ key: "theme", value: "dark" });
for (const problem of ["infeasible", "unbounded", "paper-1-chebyshev"]) await solve(problem, { text: read(problem) });

const fit = 'data D = csv("r.csv")\nvar c complex\nminimize norm(c - D.re - j*D.im)';
await solve("fit", { text: fit, files: { "r.csv": "re;im\n1,5;2\n2,5;4\n" } });
await api["problems.attach"]({ id, file: "ü.csv", hash: workbench.store.dataFiles.keep(Buffer.from("t\n1\n")) });

await api["sweeps.start"]({ problems: [{ name, text }], vary: [{ kind: "parameter", name: "c", values: "1,2" }] });
while (workbench.sweeps.list().length > 0) await workbench.activity(workbench.changes.version);

const { chunks } = await exportRuns(workbench.recorder, workbench.readers, { format: "archive" });
await pipeline(chunks, createWriteStream(join(folder, "history.forall")));

const { problems, sweeps, history, runs } = workbench.store;
const contents = {
  problems: problems
    .list()
    .map((problem) => ({ ...problems.get(problem.id), revisions: problems.revisions(problem.id) })),
  sweeps: sweeps.list().map((sweep) => sweeps.get(sweep.id)),
  runs: history.ids({}).map((run) => runs.get(run)),
};
writeFileSync(join(folder, "contents.json"), `${JSON.stringify(contents)}\n`);
await workbench.close();
rmSync(join(folder, "forall.db-owners"), { recursive: true });
