/** The columns and rows of each CSV table. Column names are for programs, and stay as they are. */
import { optimumInterval } from "../../../solver/views/report/certificate.ts";
import type { AxisValue, Run } from "../../../db/records.ts";
import { gapOf } from "../../../solver/views/charts/search.ts";
import { compareScalars } from "../../../solver/views/report/beside.ts";
import { subjectOf } from "../../../solver/views/report/subject.ts";
import { exactScalars, flattenVariables } from "../../../solver/views/report/variables.ts";
import type { Result } from "../../../solver/result.ts";
import type { CSV_TABLES } from "../settings.ts";
import type { ExportSource } from "../source.ts";

/** A `decimal` is a number with more digits than a double. */
export type Cell = AxisValue | string | { readonly decimal: string } | null | undefined;
export type Row = Readonly<Record<string, Cell>>;

interface CsvTable {
  /** They follow the columns that identify the run. */
  readonly columns: readonly string[];
  /** Further columns that one run needs. */
  readonly columnsOf?: (result: Result) => string[];
  readonly rows: (run: Run, source: ExportSource) => Row[] | Promise<Row[]>;
}

function endOfOptimum({ result }: Run, end: 0 | 1): Cell {
  const value = result && optimumInterval(result)?.[end];
  return Number.isFinite(value) ? value : null;
}

const RUN_COLUMNS: Record<string, (run: Run) => Cell> = {
  status: (run) => run.status,
  objective: (run) => run.objective,
  sense: (run) => run.sense,
  scope: (run) => run.result?.scope,
  verdict: (run) => run.verdict,
  worst: (run) => run.worst,
  bound: (run) => run.bound,
  stationarity: (run) => run.result?.diagnosis?.stationarity,
  iterations: (run) => run.iterationCount,
  compile_ms: (run) => run.result?.timing.compileMs,
  solve_ms: (run) => run.solveMs,
  proof_ms: (run) => run.result?.timing.proofMs,
  total_ms: (run) => run.totalMs,
  started_at: (run) => run.startedAt,
  finished_at: (run) => run.finishedAt,
  starred: (run) => run.starred,
  tags: (run) => run.tags.join(", "),
  note: (run) => run.note,
  message: (run) => run.message,
  sweep_id: (run) => run.sweep?.id,
  sweep_position: (run) => run.sweep?.position,
  text_hash: (run) => run.textHash,
  app_version: (run) => run.appVersion,
  certificate: (run) => run.result?.certificate?.verdict,
  optimum_low: (run) => endOfOptimum(run, 0),
  optimum_high: (run) => endOfOptimum(run, 1),
  gap: (run) => run.certificate?.gap,
  engine: (run) => run.result?.engine,
  boxes: (run) => run.result?.search?.boxes,
  need_bounds: (run) => run.result?.search?.needBounds?.join(", "),
  from_start_objective: (run) => run.result?.fromStart?.objective,
  continuous_objective: (run) => run.result?.continuous?.objective,
};

function runRows(run: Run): Row[] {
  const row: Record<string, Cell> = {};
  for (const column in RUN_COLUMNS) row[column] = RUN_COLUMNS[column](run);
  return [row];
}

function variableRows({ result, status }: Run): Row[] {
  const exact = result && exactScalars(result);
  return (result ? compareScalars(result) : []).map(
    ({ label, name, subscripts: [i, j], value, step, multiple, continuous, fromStart }, k) => ({
      exact_value: exact && { decimal: exact[k] },
      status,
      variable: label,
      base: name,
      i,
      j,
      value,
      step,
      multiple,
      continuous,
      from_start: fromStart,
    }),
  );
}

/** The columns of the lists in an iteration record. */
function listColumns({
  variables,
  blocks,
  constraints,
  iterations,
}: Result): Record<"x" | "lambda" | "gamma", string[]> {
  const labels = iterations.some(({ lambda }) => lambda !== undefined) ? constraints : [];
  return {
    lambda: labels.map((label) => `lambda.${label}`),
    gamma: labels.map((label) => `gamma.${label}`),
    // The iterations of a large problem keep no point.
    x: iterations.some(({ x }) => x.length > 0)
      ? flattenVariables(variables, blocks).map(({ label }) => `var.${label}`)
      : [],
  };
}

function iterationRows({ result }: Run): Row[] {
  if (result === null) return [];
  const columns = listColumns(result);
  return result.iterations.map((iteration, position) => {
    const { objective, violation, rho, points, innerSteps, timeMs } = iteration;
    const row: Record<string, Cell> = {
      iteration: position + 1,
      objective: result.feasibilityOnly ? null : objective,
      violation,
      rho,
      points,
      inner_steps: innerSteps,
      time_ms: timeMs,
    };
    for (const list of ["lambda", "gamma", "x"] as const) {
      columns[list].forEach((column, i) => (row[column] = iteration[list]?.[i]));
    }
    return row;
  });
}

/** Smooth curves share about so many rows, which keeps the table of a large problem within what a spreadsheet opens. */
const CURVES = { rows: 200_000, fewestPoints: 2, mostPoints: 400 };

/** A constraint of too many indices for curves has a row for each, at its worst case. */
async function curveRows({ request, result }: Run, source: ExportSource): Promise<Row[]> {
  if (result === null || result.status === "error") return [];
  const points = Math.max(
    CURVES.fewestPoints,
    Math.min(CURVES.mostPoints, Math.floor(CURVES.rows / result.constraints.length)),
  );
  const pictures = await source.inspect({
    kind: "constraints",
    ...subjectOf(request.text, result),
    plane: null,
    points,
  });
  return pictures.flatMap(({ label, axes, curves, worst }): Row[] => {
    if (curves.length === 0)
      return axes.map(({ name }, k) => ({
        constraint: label,
        index: name,
        position: worst.index[k],
        value: worst.value,
      }));
    return curves.flatMap(({ axis, positions, values }, along) => {
      const slice = axes
        .flatMap(({ name }, other) => (other === along ? [] : `${name} = ${worst.index[other]}`))
        .join(", ");
      return positions.map((position, i) => ({
        constraint: label,
        index: axis.name,
        position,
        value: values[i],
        slice,
      }));
    });
  });
}

function searchRows({ result }: Run): Row[] {
  return (result?.search?.trace ?? []).map((progress) => {
    const { timeMs, boxes, objective, bound } = progress;
    return { time_ms: timeMs, boxes, objective, optimum_bound: bound, gap: gapOf(progress) };
  });
}

export const TABLES: Record<(typeof CSV_TABLES)[number], CsvTable> = {
  runs: { columns: Object.keys(RUN_COLUMNS), rows: runRows },
  variables: {
    columns: [
      "status",
      "variable",
      "base",
      "i",
      "j",
      "value",
      "exact_value",
      "step",
      "multiple",
      "continuous",
      "from_start",
    ],
    rows: variableRows,
  },
  iterations: {
    columns: ["iteration", "objective", "violation", "rho", "points", "inner_steps", "time_ms"],
    columnsOf: (result) => Object.values(listColumns(result)).flat(),
    rows: iterationRows,
  },
  curves: { columns: ["constraint", "index", "position", "value", "slice"], rows: curveRows },
  search: { columns: ["time_ms", "boxes", "objective", "optimum_bound", "gap"], rows: searchRows },
};
