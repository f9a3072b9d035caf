/** The report that compares runs. A few stand side by side in full; more are a table. */
import type { AxisValue, Run } from "../../../../db/records.ts";
import { compareSettings } from "../../../../solver/views/experiments/setting-differences.ts";
import { CONSTRAINT_LABEL, overlayCurves } from "../../../../solver/views/charts/constraints.ts";
import type { VariableValue } from "../../../../solver/model/problem.ts";
import { formatCount, formatNumber, formatTensor, MISSING } from "../../../../solver/numeric/format.ts";
import { listNames } from "../../../../solver/model/naming.ts";
import { flattenVariables } from "../../../../solver/views/report/variables.ts";
import { settingName, settingsOf, VaryingSettings } from "../../run-settings.ts";
import { ExportError } from "../../settings.ts";
import { withPauses, type ExportSource } from "../../source.ts";
import { charts, facts, note, section, table, type Block, type Chart, type Column, type Report } from "../blocks.ts";
import { picturesOf } from "./constraints.ts";
import { comparedConvergence, type LabelledResult } from "./convergence.ts";
import { attachmentsOf, commandBlocks, ProblemFiles, solveCommand } from "./repeat.ts";
import { failures, profiles, RESULT_COLUMNS, RESULT_KEY, summarise, tally, type Summary } from "./run-table.ts";
import { problemTexts, type TextUse } from "./texts.ts";

interface Row extends Summary, TextUse {
  readonly settings: ReadonlyMap<string, AxisValue>;
  readonly command: readonly string[];
}
import { printable } from "./variables.ts";

const MOST_RUNS = 2000;
const MOST_SIDE_BY_SIDE = 6;
const MOST_CHARTS = 6;
const LONGEST_SETTING = 120;

const numberOf = (position: number): string => `#${position + 1}`;

function briefly(value: VariableValue | boolean | string): string {
  const text = typeof value === "boolean" || typeof value === "string" ? String(value) : formatTensor(value, 9);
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
  const rows = compareSettings(
    runs.map((run) => ({ ...summarise(run), start: run.request.start, data: run.request.data })),
  );
  // A run with no result has no record of its defaults, which makes no difference.
  const differing = rows.filter(
    ({ values }) =>
      new Set(
        values.filter((value, i) => value !== null || runs[i].result !== null).map((value) => JSON.stringify(value)),
      ).size > 1,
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
  const { shown, remark } = printable([...new Set(values.flatMap((own) => [...own.keys()]))]);
  return [
    ...remark,
    ...table(shown, [
      { heading: "Variable", cell: (label) => label },
      ...byRun<string>(runs, (label, i) => formatNumber(values[i].get(label))),
    ]),
  ];
}

async function constraintOverlays(runs: readonly Run[], source: ExportSource): Promise<Block[]> {
  const pictured = [];
  const faults: Block[] = [];
  for (const [colour, run] of runs.entries()) {
    const pictures = await picturesOf(run, source);
    if (typeof pictures === "string") faults.push(note(`${numberOf(colour)}: ${pictures}`));
    else pictured.push({ look: { label: legendOf(runs, colour), colour }, pictures });
  }
  const all = overlayCurves(pictured).map(({ series, ...chart }): Chart => ({
    ...chart,
    y: { label: CONSTRAINT_LABEL },
    zeroLine: true,
    series: series.map((one) => ({ ...one, style: "line" })),
  }));
  const cut = all.length > MOST_CHARTS ? [note(`The first ${MOST_CHARTS} of ${all.length} charts.`)] : [];
  return [...cut, ...charts(all.slice(0, MOST_CHARTS)), ...faults];
}

async function sideBySide(runs: readonly Run[], source: ExportSource): Promise<Block[]> {
  const results = runs.flatMap(({ result }, colour): LabelledResult[] =>
    result ? [{ label: legendOf(runs, colour), result, colour }] : [],
  );
  return [
    ...section("Settings that differ", settingDifferences(runs)),
    ...section("Variables", variables(runs)),
    ...section("Convergence", charts(comparedConvergence(results))),
    ...section("Constraints", await constraintOverlays(runs, source)),
  ];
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
  const files = new ProblemFiles(source);
  const varying = new VaryingSettings();
  const rows: Row[] = [];
  for await (const run of withPauses(source.runs())) {
    rows.push({
      ...summarise(run),
      number: numberOf(rows.length),
      revision: run.revision,
      file: files.nameOf(run.problem, run.request.text),
      settings: settingsOf(run),
      command: solveCommand(run, files),
    });
    varying.add(run);
  }
  const problems = [...new Set(rows.map(({ problem }) => problem))];
  const results = table(rows, [
    { heading: "Run", cell: ({ number }) => number },
    { heading: "Problem", cell: ({ problem }) => (problems.length > 1 ? problem : "") },
    { heading: "Revision", numeric: true, cell: ({ revision }) => String(revision ?? "") },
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
      ...section(files.all.length === 1 ? "Problem" : "Problems", problemTexts(files.all, rows)),
      ...section("To repeat these runs", commandBlocks(commands, rows, files)),
    ],
    attachments: attachmentsOf(commands, files),
  };
}
