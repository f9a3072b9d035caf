/** The report that compares runs. A few stand side by side in full; more are a table. */
import type { AxisValue, Run } from "../../../../db/records.ts";
import { compareSettings } from "../../../../solver/views/experiments/setting-differences.ts";
import { foldUnchanged, lineDifferences } from "../../../../solver/views/experiments/text-differences.ts";
import { formatCount, formatNumber, formatTensor, MISSING } from "../../../../solver/numeric/format.ts";
import { listNames } from "../../../../solver/model/naming.ts";
import { flattenVariables } from "../../../../solver/views/report/variables.ts";
import { settingName, settingsOf, VaryingSettings } from "../../run-settings.ts";
import { ExportError } from "../../settings.ts";
import { withPauses, type ExportSource } from "../../source.ts";
import {
  charts,
  facts,
  note,
  section,
  subheading,
  table,
  type Attachment,
  type Block,
  type Chart,
  type Column,
  type ListingLine,
  type Report,
} from "../blocks.ts";
import { chartAxis, curveSeries, picturesOf } from "./constraints.ts";
import { convergenceCharts, type LabelledResult } from "./convergence.ts";
import { attachmentsOf, commandBlocks, ProblemFiles, solveCommand, textListing } from "./repeat.ts";
import { failures, profiles, RESULT_COLUMNS, RESULT_KEY, summarise, tally, type Summary } from "./run-table.ts";

interface Row extends Summary {
  readonly number: string;
  readonly settings: ReadonlyMap<string, AxisValue>;
  readonly command: readonly string[];
}

const MOST_RUNS = 2000;
const MOST_SIDE_BY_SIDE = 6;
const MOST_CHARTS = 6;
const LONGEST_SETTING = 120;

const numberOf = (position: number): string => `#${position + 1}`;

function briefly(value: AxisValue): string {
  const text = typeof value === "boolean" ? String(value) : formatTensor(value, 9);
  return text.length > LONGEST_SETTING ? `${text.slice(0, LONGEST_SETTING)}…` : text;
}

function legendOf(runs: readonly Run[], position: number): string {
  const { name, problem, method } = runs[position];
  const oneProblem = runs.every((run) => run.problem === problem);
  return `${numberOf(position)} ${name || (oneProblem ? method : `${problem}, ${method}`)}`;
}

function byRun<Row>(runs: readonly Run[], cell: (row: Row, position: number) => string): Column<Row>[] {
  return runs.map((_, position) => ({
    heading: numberOf(position),
    numeric: true,
    cell: (row) => cell(row, position),
  }));
}

function settingDifferences(runs: readonly Run[]): Block[] {
  const rows = compareSettings(runs.map((run) => ({ ...summarise(run), start: run.request.start })));
  // A run with no result has no record of its defaults, which makes no difference.
  const differing = rows.filter(
    ({ values }) =>
      new Set(values.filter((value, i) => value !== null || runs[i].result !== null).map(String)).size > 1,
  );
  return table(differing, [
    { heading: "Setting", cell: ({ kind, name }) => `${kind} ${name}` },
    ...byRun<(typeof rows)[number]>(runs, ({ values }, i) => {
      const value = values[i];
      return value === null ? MISSING : briefly(value);
    }),
  ]);
}

function variables(runs: readonly Run[]): Block[] {
  const values = runs.map(
    ({ result }) =>
      new Map(flattenVariables(result?.variables ?? {}, result?.blocks).map(({ label, value }) => [label, value])),
  );
  const labels = [...new Set(values.flatMap((own) => [...own.keys()]))];
  return table(labels, [
    { heading: "Variable", cell: (label) => label },
    ...byRun<string>(runs, (label, i) => formatNumber(values[i].get(label))),
  ]);
}

/** Constraints of one index are overlaid where their problems, labels and axes are the same. */
async function constraintOverlays(runs: readonly Run[], source: ExportSource): Promise<Block[]> {
  const overlays = new Map<string, Chart>();
  const faults: Block[] = [];
  const oneProblem = runs.every(({ problem }) => problem === runs[0].problem);
  for (const [position, run] of runs.entries()) {
    const pictures = await picturesOf(run, source);
    if (typeof pictures === "string") faults.push(note(`${numberOf(position)}: ${pictures}`));
    else {
      for (const { label, curves } of pictures.filter(({ axes }) => axes.length === 1)) {
        const key = JSON.stringify([run.problem, label, curves[0].axis]);
        const series = [
          ...(overlays.get(key)?.series ?? []),
          curveSeries(legendOf(runs, position), curves[0], position),
        ];
        const title = oneProblem ? label : `${run.problem}: ${label}`;
        overlays.set(key, {
          title,
          x: chartAxis(curves[0].axis),
          y: { label: "constraint value" },
          zeroLine: true,
          series,
        });
      }
    }
  }
  const cut =
    overlays.size > MOST_CHARTS
      ? [note(`The first ${MOST_CHARTS} of ${overlays.size} constraints with one index.`)]
      : [];
  return [...cut, ...charts([...overlays.values()].slice(0, MOST_CHARTS)), ...faults];
}

async function sideBySide(runs: readonly Run[], source: ExportSource): Promise<Block[]> {
  const results = runs.flatMap(({ result }, colour): LabelledResult[] =>
    result ? [{ label: legendOf(runs, colour), result, colour }] : [],
  );
  return [
    ...section("Settings that differ", settingDifferences(runs)),
    ...section("Variables", variables(runs)),
    ...section(
      "Convergence",
      charts([...convergenceCharts(results, "iteration"), ...convergenceCharts(results, "time")]),
    ),
    ...section("Constraints", await constraintOverlays(runs, source)),
  ];
}

function differences(before: Attachment, after: Attachment): Block[] {
  const lines = foldUnchanged(lineDifferences(before.text, after.text)).map((line): ListingLine => {
    if (line.kind === "gap") return { text: `… ${formatCount(line.count, "unchanged line")}` };
    if (line.kind === "same") return { mark: `${line.after}  `, text: line.text };
    return line.kind === "added"
      ? { mark: `${line.after} +`, text: line.text, tone: "good" }
      : { mark: `${line.before} −`, text: line.text, tone: "bad" };
  });
  return [subheading(`${after.name}, as it differs from ${before.name}`), { kind: "listing", lines }];
}

/** A further text under a problem's name is shown by how it differs from the first. */
function problemTexts(files: ProblemFiles): Block[] {
  return files.byProblem.flatMap(([first, ...others]) => [
    subheading(first.name),
    ...textListing(first),
    ...others.flatMap((other) => differences(first, other)),
  ]);
}

function describeSettings(settings: Row["settings"], varying: VaryingSettings): string {
  const shown = [...settings].filter(([key]) => varying.keys.has(key));
  return shown.map(([key, value]) => `${settingName(key)}\u00a0=\u00a0${briefly(value)}`).join(", ");
}

export async function comparisonReport(source: ExportSource): Promise<Report> {
  if (source.count > MOST_RUNS) {
    throw new ExportError(
      `A PDF compares at most ${MOST_RUNS} runs, and ${source.count} pass that limit. Choose fewer, or export CSV.`,
    );
  }
  const files = new ProblemFiles();
  const varying = new VaryingSettings();
  const rows: Row[] = [];
  for await (const run of withPauses(source.runs())) {
    rows.push({
      ...summarise(run),
      number: numberOf(rows.length),
      settings: settingsOf(run),
      command: solveCommand(run, files),
    });
    varying.add(run);
  }
  const problems = [...new Set(rows.map(({ problem }) => problem))];
  const results = table(rows, [
    { heading: "Run", cell: ({ number }) => number },
    { heading: "Problem", cell: ({ problem }) => (problems.length > 1 ? problem : "") },
    { heading: "Name", cell: ({ name }) => name },
    { heading: "Method", cell: ({ method }) => method },
    { heading: "Settings", cell: ({ settings }) => describeSettings(settings, varying) },
    ...RESULT_COLUMNS,
  ]);
  const notes = rows.filter((row) => row.note !== "").map((row) => [row.number, row.note] as const);
  const commands = rows.flatMap(({ number, command }) =>
    command.map((text, i) => ({ text, mark: i === 0 ? number : "" })),
  );
  return {
    title: `Comparison of ${formatCount(rows.length, "run")}`,
    subtitle: listNames(problems),
    blocks: [
      tally(rows),
      ...section("Results", [...results, RESULT_KEY]),
      ...section(
        "Runs that were not solved",
        failures(rows, ({ number }) => number),
      ),
      ...section("Notes", notes.length === 0 ? [] : [facts(...notes)]),
      ...section("Performance profiles", profiles(rows)),
      ...(source.count <= MOST_SIDE_BY_SIDE ? await sideBySide([...source.runs()], source) : []),
      ...section(files.all.length === 1 ? "Problem" : "Problems", problemTexts(files)),
      ...section("To repeat these runs", commandBlocks(commands, rows)),
    ],
    attachments: attachmentsOf(commands, files),
  };
}
