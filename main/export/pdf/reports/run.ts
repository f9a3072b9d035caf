/** The report of one run: its answer first, then why to believe it, then how to get it again. */
import { ASSURANCE_LABELS, assuranceOf, stateCertificate } from "../../../../solver/views/report/certificate.ts";
import type { Run } from "../../../../db/records.ts";
import { OPTION_NAMES, OPTIONS, type OptionDeclaration } from "../../../../solver/model/options.ts";
import { suggestNextSteps } from "../../../../solver/views/report/advice.ts";
import { diagnosisFacts, diagnosisTables } from "../../../../solver/views/report/diagnosis.ts";
import {
  formatCount,
  formatDuration,
  formatNumber,
  formatResidual,
  MISSING,
} from "../../../../solver/numeric/format.ts";
import {
  captionOfObjective,
  describeFindings,
  describePoint,
  describeStatus,
  describeTiming,
  describeVerdict,
  STATUS_LABELS,
  VERDICT_LABELS,
} from "../../../../solver/views/report/outcome.ts";
import { hasManyConstraints } from "../../../../solver/views/report/subject.ts";
import type { Iteration, Result } from "../../../../solver/result.ts";
import type { ExportSource } from "../../source.ts";
import {
  charts,
  facts,
  note,
  section,
  subheading,
  table,
  type Block,
  type Column,
  type Report,
  type Tone,
} from "../blocks.ts";
import { constraintChart, errorCharts, picturesOf } from "./constraints.ts";
import { runConvergence } from "./convergence.ts";
import { figureBlocks } from "./figures.ts";
import { attachmentsOf, commandBlocks, ProblemFiles, solveCommand, textListing } from "./repeat.ts";
import { formatTime, summarise } from "./run-table.ts";
import { searchBlocks } from "./search.ts";
import { variableBlocks } from "./variables.ts";

const MOST_CHARTS = 12;
const MOST_ACTIVE = 100;
/** Of a longer history, the table shows the two ends. */
const MOST_ITERATIONS = 200;

function toneOf({ status, verdict }: Run): Tone {
  if (status === "solved") return verdict === "proved" ? "good" : "warn";
  return ["infeasible", "unbounded", "error"].includes(status) ? "bad" : "warn";
}

function outcome(run: Run): Block[] {
  const { status, verdict, result } = run;
  const hasPoint = result !== null && status !== "error";
  const isMerelyFeasible = status === "solved" && result?.feasibilityOnly;
  const assurance = isMerelyFeasible ? null : assuranceOf(status, result?.certificate?.verdict);
  const caption = result && captionOfObjective(result);
  const cells = [
    { label: "Status", text: status === "running" ? "Running" : STATUS_LABELS[status] },
    ...(caption ? [{ label: caption, text: formatNumber(run.objective, 10) }] : []),
    ...(assurance ? [{ label: "Certificate", text: ASSURANCE_LABELS[assurance] }] : []),
    ...(assurance === "optimal"
      ? []
      : [{ label: "Point shown", text: verdict === null ? MISSING : VERDICT_LABELS[verdict] }]),
  ];
  return [
    { kind: "banner", tone: toneOf(run), cells: hasPoint ? cells : cells.slice(0, 1) },
    facts(
      [
        "Outcome",
        status === "running"
          ? "The run has not ended."
          : hasPoint
            ? `${stateCertificate(result)} ${describePoint(result) ?? ""}`.trim()
            : describeStatus(status),
      ],
      [
        "Feasibility",
        hasPoint ? `${VERDICT_LABELS[result.feasibility.verdict]}. ${describeVerdict(result.feasibility)}` : null,
      ],
      ["Why it stopped", run.message],
      ["Also found", result && describeFindings(result).join("\n")],
      ["What to try next", result && suggestNextSteps(result).join("\n")],
      ["Tags", run.tags.join(", ")],
      ["Note", run.note],
    ),
  ];
}

async function constraints(run: Run, result: Result, source: ExportSource): Promise<Block[]> {
  const pictures = await picturesOf(run, source);
  if (typeof pictures === "string") return [note(pictures)];
  if (pictures.length === 0) return [];
  const isCut = pictures.length > MOST_CHARTS;
  const byHeight = pictures.toSorted((a, b) => (b.worst.value ?? Infinity) - (a.worst.value ?? Infinity) || 0);
  const shown = isCut ? byHeight.slice(0, MOST_CHARTS) : pictures;
  const which = hasManyConstraints(result)
    ? `Of ${formatCount(result.constraints.length, "constraint")}, the highest and some that are active, each`
    : isCut
      ? `The ${MOST_CHARTS} highest of ${pictures.length} constraints, each`
      : "Each constraint";
  return [
    note(`${which} over its index set, at the point above. It holds where its value is at most 0.`),
    ...charts(shown.flatMap((picture) => [constraintChart(picture, result), ...errorCharts(picture)])),
  ];
}

function diagnosis({ diagnosis }: Result): Block[] {
  if (diagnosis === null) return [];
  const tables = diagnosisTables(diagnosis).flatMap(({ title, columns, rows }): Block[] => [
    subheading(rows.length > MOST_ACTIVE ? `${title}: the first ${MOST_ACTIVE} of ${rows.length}` : title),
    { kind: "table", table: { columns, rows: rows.slice(0, MOST_ACTIVE) } },
  ]);
  const source = note("Numbers of equations and theorems are those of Xu, Wu and Ye (2013).");
  return [{ kind: "facts", facts: diagnosisFacts(diagnosis) }, ...tables, ...(diagnosis.smoothing ? [source] : [])];
}

function convergence(result: Result): Block[] {
  const all = result.iterations.map((iteration, k) => ({ ...iteration, number: k + 1 }));
  const isCut = all.length > MOST_ITERATIONS;
  const column = (
    heading: string,
    of: (row: Iteration & { number: number }) => number | undefined,
    digits = 9,
  ): Column<(typeof all)[number]> => ({
    heading,
    numeric: true,
    cell: (row) => (of(row) === undefined ? "" : formatNumber(of(row), digits)),
  });
  return [
    ...charts(all.length < 2 ? [] : runConvergence(result)),
    ...table(isCut ? [...all.slice(0, MOST_ITERATIONS / 2), ...all.slice(-MOST_ITERATIONS / 2)] : all, [
      column("Iteration", (row) => row.number),
      column("Objective", (row) => (result.feasibilityOnly ? undefined : row.objective), 12),
      { heading: "Violation", numeric: true, cell: (row) => formatResidual(row.violation) },
      column("ρ", (row) => row.rho, 3),
      column(
        result.constraints.length > 1 ? "Largest λ" : "λ",
        (row) => row.lambda?.reduce((a, b) => Math.max(a, b), 0),
        3,
      ),
      column("Index points", (row) => row.points),
      column("Inner steps", (row) => row.innerSteps),
      { heading: "Time", numeric: true, cell: (row) => formatDuration(row.timeMs) },
    ]),
    ...(isCut
      ? [
          note(
            `The first and last ${MOST_ITERATIONS / 2} of ${formatCount(all.length, "iteration")}. The CSV export has all.`,
          ),
        ]
      : []),
  ];
}

function settings({ id, method, request, result }: Run): Block[] {
  const scalars = Object.entries(result?.parameters ?? request.parameters ?? {}).filter(
    ([, value]) => typeof value === "number",
  );
  const isRead = ({ methods }: OptionDeclaration): boolean => methods?.includes(method) ?? true;
  const options = OPTION_NAMES.filter((name) => isRead(OPTIONS[name])).flatMap((name) => {
    const value = (result?.options ?? request.options)?.[name];
    return value === undefined
      ? []
      : [`${name}\u00a0=\u00a0${typeof value === "number" ? formatNumber(value, 15) : value}`];
  });
  return [
    facts(
      ["Parameters", scalars.map(([name, value]) => `${name}\u00a0=\u00a0${String(value)}`).join(", ")],
      ["Options", options.join(", ")],
      ["Time", result && describeTiming(result.timing)],
      ["Run", id],
    ),
  ];
}

export async function runReport(run: Run, source: ExportSource): Promise<Report> {
  const files = new ProblemFiles(source);
  const command = solveCommand(run, files).map((text) => ({ text }));
  const result = run.status === "error" ? null : run.result;
  const findings =
    result === null
      ? []
      : [
          ...section("Pictures", await figureBlocks(run, result, source)),
          ...section(run.status === "solved" ? "Solution" : "Last point", variableBlocks(result)),
          ...section("Constraints", await constraints(run, result, source)),
          ...section("Global search", await searchBlocks(run, result, source)),
          ...section("Diagnosis", diagnosis(result)),
          ...section("Convergence", convergence(result)),
        ];
  return {
    title: run.name === "" ? run.problem : `${run.problem}: ${run.name}`,
    subtitle: `A run of the method ${run.method}, ${formatTime(run.startedAt)}`,
    blocks: [
      ...outcome(run),
      ...section("Problem", files.all.flatMap(textListing)),
      ...findings,
      ...section("To repeat this run", [...commandBlocks(command, [summarise(run)], files), ...settings(run)]),
    ],
    attachments: attachmentsOf(command, files),
  };
}
