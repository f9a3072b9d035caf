/** The report of a sweep. */
import { countRuns, type SweepPlace, type SweepPlan, type SweepRecord } from "../../../../db/records.ts";
import { besidePaper } from "../../../../solver/views/experiments/paper-table.ts";
import { formatLevel } from "../../../../solver/views/experiments/series.ts";
import type { PlottedRow } from "../../../../solver/views/experiments/sweep-table.ts";
import {
  formatCount,
  formatDuration,
  formatNumber,
  formatResidual,
  MISSING,
} from "../../../../solver/numeric/format.ts";
import { listNames } from "../../../../solver/model/naming.ts";
import { flattenVariables } from "../../../../solver/views/report/variables.ts";
import { withPauses, type ExportSource } from "../../source.ts";
import { facts, note, section, subheading, table, type Block, type Column, type Report } from "../blocks.ts";
import { attachmentsOf, commandBlocks, ProblemFiles, sweepCommand, textListing } from "./repeat.ts";
import {
  failures,
  formatTime,
  profiles,
  RESULT_COLUMNS,
  RESULT_KEY,
  summarise,
  tally,
  type Summary,
} from "./run-table.ts";
import { sweepCharts } from "./sweep-charts.ts";

type Row = Summary & PlottedRow & { readonly sweep: SweepPlace };

const MOST_ROWS = 1000;
const MOST_PLOTTED_VARIABLES = 4;

async function rowsOf(source: ExportSource): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const run of withPauses(source.runs())) {
    if (run.sweep === null) continue;
    const { variables = {}, blocks = [] } = run.result ?? {};
    const isSmall = flattenVariables(variables).length <= MOST_PLOTTED_VARIABLES;
    rows.push({
      ...summarise(run),
      sweep: run.sweep,
      variables: isSmall ? variables : null,
      blocks: isSmall ? blocks : [],
      stationarity: null,
    });
  }
  return rows.sort((a, b) => a.sweep.position - b.sweep.position);
}

function paperTable(rows: readonly Row[]): Block[] {
  const reproductions = besidePaper(rows);
  const lines = reproductions.flatMap(({ example, printedError, runs }) => [
    {
      example: `${example.example} ${example.title}`,
      by: "the paper",
      status: MISSING,
      objective: example.objective,
      error: printedError,
      iterationCount: example.iterations,
      totalMs: 1000 * example.seconds,
    },
    ...runs.map(({ run, error }) => ({ ...run, example: "", by: run.method, error })),
  ]);
  return [
    ...table(lines, [
      { heading: "Example", cell: ({ example }) => example },
      { heading: "By", cell: ({ by }) => by },
      { heading: "Status", cell: ({ status }) => status },
      { heading: "Objective", numeric: true, cell: ({ objective }) => formatNumber(objective) },
      { heading: "Error", numeric: true, cell: ({ error }) => formatResidual(error) },
      { heading: "Iter.", numeric: true, cell: ({ iterationCount }) => formatNumber(iterationCount) },
      { heading: "Time", numeric: true, cell: ({ totalMs }) => formatDuration(totalMs) },
    ]),
    note(
      "The paper is Xu, Wu and Ye (2013), and its times are those that it prints. The error is the distance from the true optimum.",
    ),
    ...reproductions.flatMap(({ example }) =>
      example.note === undefined ? [] : [note(`Example ${example.example}: ${example.note}`)],
    ),
  ];
}

function runsTable({ problems, methods, axes }: SweepPlan, rows: readonly Row[]): Block[] {
  const varied = axes.map(({ name }, i): Column<Row> => ({
    heading: name,
    numeric: true,
    cell: ({ sweep }) => formatLevel(sweep.varied[i].value),
  }));
  return [
    ...(rows.length > MOST_ROWS
      ? [note(`The first ${MOST_ROWS} of ${formatCount(rows.length, "run")}. The CSV export has all.`)]
      : []),
    ...table(rows.slice(0, MOST_ROWS), [
      { heading: "Run", cell: numberOf },
      { heading: "Problem", cell: ({ problem }) => (problems.length > 1 ? problem : "") },
      { heading: "Method", cell: ({ method }) => (methods.length > 1 ? method : "") },
      ...varied,
      ...RESULT_COLUMNS,
    ]),
    RESULT_KEY,
  ];
}

function numberOf({ sweep }: Row): string {
  return `#${sweep.position + 1}`;
}

function describePlan({ problems, methods, axes, parameters, options }: SweepPlan, missing: number): Block {
  const fixed = [...Object.entries(parameters), ...Object.entries(options)];
  const describe = (levels: string[]): string =>
    levels.length > 12
      ? `${levels.slice(0, 3).join(", ")}, …, ${levels[levels.length - 1]} (${formatCount(levels.length, "value")})`
      : levels.join(", ");
  return facts(
    [problems.length > 1 ? "Problems" : "Problem", listNames(problems.map(({ name }) => name))],
    [methods.length > 1 ? "Methods" : "Method", methods.join(", ")],
    ...axes.map(
      ({ kind, name, values }) => [`Varied ${kind}`, `${name} = ${describe(values.map(formatLevel))}`] as const,
    ),
    ["Fixed", fixed.map(([name, value]) => `${name} = ${formatLevel(value)}`).join(", ")],
    ["Not in this report", missing > 0 ? `${formatCount(missing, "run")} of the plan` : null],
  );
}

export async function sweepReport({ name, kind, createdAt, plan }: SweepRecord, source: ExportSource): Promise<Report> {
  const rows = await rowsOf(source);
  const total = countRuns(plan);
  const files = new ProblemFiles(source);
  const command = sweepCommand(plan, files).map((text) => ({ text }));
  return {
    title: name,
    subtitle: `A sweep of ${formatCount(total, "run")}, ${formatTime(createdAt)}`,
    blocks: [
      tally(rows),
      describePlan(plan, total - new Set(rows.map(({ sweep }) => sweep.position)).size),
      ...section("Beside the paper", kind === "paper" ? paperTable(rows) : []),
      ...section("Results", sweepCharts(plan, rows, total)),
      ...section("Performance profiles", profiles(rows)),
      ...section("Runs that were not solved", failures(rows, numberOf)),
      ...section("Runs", runsTable(plan, rows)),
      ...section(
        files.all.length === 1 ? "Problem" : "Problems",
        files.all.flatMap((file) => [subheading(file.name), ...textListing(file)]),
      ),
      ...section("To repeat this sweep", commandBlocks(command, rows, files)),
    ],
    attachments: attachmentsOf(command, files),
  };
}
