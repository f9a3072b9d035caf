import type { Run, RunSummary } from "../../../../db/records.ts";
import type { VariableValue } from "../../../../solver/model/problem.ts";
import { formatDuration, formatNumber, formatResidual, MISSING } from "../../../../solver/numeric/format.ts";
import { assuranceOf } from "../../../../solver/views/report/certificate.ts";
import type { Recorder } from "../../../workbench/recorder.ts";
import { type Context, EXIT } from "../context.ts";
import type { FilterFlags } from "../flags.ts";
import { runAsJson } from "../json.ts";
import { filterOf, findRun, withHistory } from "../stored.ts";
import { describeValue, summariseRun } from "../summary.ts";
import { alignTable, type Column } from "../table.ts";
import { print, printChunks, printJson, warn } from "../terminal.ts";

interface Flags extends FilterFlags {
  readonly json?: boolean;
  readonly limit?: number;
}

const NUMERIC = ["Objective", "Time", "Finished", "Solved", "Gap", "Runs"];

export function printTable(headings: readonly string[], rows: readonly (readonly string[])[]): void {
  const columns: Column[] = headings.map((heading) => ({ heading, numeric: NUMERIC.includes(heading) }));
  print(alignTable(columns, rows).join("\n"));
}

export function localTime(time: string): string {
  const date = new Date(time);
  return new Date(date.getTime() - 60_000 * date.getTimezoneOffset()).toISOString().slice(0, 16).replace("T", " ");
}

function assignments(values: Readonly<Record<string, VariableValue | boolean>> = {}): string[] {
  return Object.entries(values).map(([name, value]) => `${name}=${describeValue(value)}`);
}

function rowOf(run: RunSummary): string[] {
  const settings = (run.settingList ?? []).map((setting) => setting.replace(" = ", "="));
  const assurance = assuranceOf(run.status, run.certificate?.verdict);
  const proof = [assurance ?? MISSING, formatResidual(run.certificate?.gap)];
  const marks = [run.starred ? "★" : "", run.name, ...settings, ...run.tags.map((tag) => `#${tag}`)];
  const outcome = [run.status, formatNumber(run.objective), run.verdict ?? MISSING, formatDuration(run.totalMs)];
  return [
    run.id.slice(0, 8),
    localTime(run.startedAt),
    run.problem,
    run.method,
    ...outcome,
    ...proof,
    marks.join(" ").replace(/\s+/g, " ").trim(),
  ];
}

/** What the text does not tell of a run: above all, the values that took the place of its own. */
function describeRecord({ id, startedAt, appVersion, sweep, request, name, tags, starred, note, result }: Run): string {
  const facts = {
    Run: `${id}${starred ? " ★" : ""}`,
    Name: name,
    Started: `${localTime(startedAt)}, by Forall ${appVersion}`,
    Engine: result?.engine,
    Sweep: sweep?.id,
    "Parameters given": assignments(request.parameters).join(", "),
    "Options given": assignments(request.options).join(", "),
    "Start given": assignments(request.start).join(", "),
    Tags: tags.join(", "),
    Note: note,
  };
  return Object.entries(facts)
    .flatMap(([label, text]) => (text ? `${label}: ${text}` : []))
    .join("\n");
}

function* jsonLines(recorder: Recorder, ids: readonly string[]): Generator<string> {
  for (const run of recorder.each(ids, { withIterations: false }))
    yield `${JSON.stringify({ ...runAsJson(run), iterations: undefined })}\n`;
}

export function listRuns({ dataFolder }: Context, flags: Flags): Promise<number> {
  return withHistory(dataFolder, async (store, recorder) => {
    const query = { filter: filterOf(store, flags), limit: flags.limit };
    if (flags.json) await printChunks(jsonLines(recorder, store.history.ids(query)));
    else if (store.history.count(query.filter) === 0) warn("There are no such runs.");
    else
      printTable(
        ["Run", "Started", "Problem", "Method", "Status", "Objective", "Verdict", "Time", "Certificate", "Gap", ""],
        store.history.page(query).map(rowOf),
      );
    return EXIT.solved;
  });
}

export function showRun({ dataFolder }: Context, prefix: string, { json }: Flags): Promise<number> {
  return withHistory(dataFolder, (store) => {
    const run = store.runs.get(findRun(store, prefix));
    const text = run.request.text.replace(/\r\n?/g, "\n").trimEnd();
    if (json) printJson({ ...runAsJson(run), request: run.request });
    else print([text, describeRecord(run), summariseRun(run)].join("\n\n"));
    return EXIT.solved;
  });
}

export function listSweeps({ dataFolder }: Context, { json }: Flags): Promise<number> {
  return withHistory(dataFolder, (store) => {
    const sweeps = store.sweeps.list();
    const rows = sweeps.map(({ id, createdAt, state, finished, total, solved, name }) => [
      id.slice(0, 8),
      localTime(createdAt),
      state,
      `${finished} of ${total}`,
      String(solved),
      name,
    ]);
    if (json) sweeps.forEach((sweep) => printJson(sweep));
    else if (rows.length === 0) warn("There are no sweeps.");
    else printTable(["Sweep", "Started", "State", "Finished", "Solved", "Name"], rows);
    return EXIT.solved;
  });
}
