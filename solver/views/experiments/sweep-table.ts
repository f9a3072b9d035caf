import type { VariableBlock } from "../../model/problem.ts";
import { flattenVariables, type Scalar } from "../report/variables.ts";
import type { NamedVariables } from "../../result.ts";
import type { Level, Observation } from "./series.ts";

/** What the plots need of a sweep's plan. */
interface Plan {
  readonly problems: readonly { readonly name: string }[];
  readonly methods: readonly string[];
  readonly axes: readonly { readonly name: string; readonly values: readonly Level[] }[];
}

const FIGURES = {
  objective: "Objective",
  totalMs: "Total time (ms)",
  solveMs: "Solving time (ms)",
  iterationCount: "Iterations",
  worst: "Worst constraint value",
  bound: "Bound on the constraints",
  stationarity: "Stationarity residual",
} as const;

type Figure = keyof typeof FIGURES;

/** What the plots need of a sweep's run. */
export interface PlottedRow extends Readonly<Record<Figure, number | null>> {
  readonly method: string;
  readonly status: string;
  readonly verdict: string | null;
  readonly certificate?: { readonly bound: number | null; readonly gap: number | null };
  readonly sweep: { readonly position: number; readonly varied: readonly { readonly value: Level }[] };
  readonly variables: NamedVariables | null;
  readonly blocks?: readonly VariableBlock[];
}

/** Something that a sweep can vary, and how many levels it has. */
export interface Factor {
  readonly name: string;
  readonly count: number;
}

/** A result that can be plotted. */
export interface Measure {
  readonly id: string;
  readonly label: string;
  readonly kind: "figure" | "variable";
  readonly of: (row: PlottedRow) => number | null;
  /** Whether it means as much for a run that was not solved. */
  readonly holdsUnsolved?: boolean;
}

/** The plan's axes, then the method and the problem: the order of `Observation.levels`. */
export function factorsOf({ problems, methods, axes }: Plan): Factor[] {
  return [
    ...axes.map(({ name, values }) => ({ name, count: values.length })),
    { name: "method", count: methods.length },
    { name: "problem", count: problems.length },
  ];
}

const CERTIFIED: readonly Measure[] = [
  {
    id: "optimumBound",
    label: "Bound on the optimum",
    kind: "figure",
    holdsUnsolved: true,
    of: (row) => row.certificate?.bound ?? null,
  },
  { id: "gap", label: "Gap", kind: "figure", holdsUnsolved: true, of: (row) => row.certificate?.gap ?? null },
];

function variableMeasure({ label, name, subscripts, part }: Scalar): Measure {
  function of({ variables, blocks }: PlottedRow): number | null {
    if (variables === null || !Object.hasOwn(variables, name)) return null;
    const first = blocks?.find((block) => block.name === name)?.firstSubscripts;
    let value = variables[name];
    for (const [axis, subscript] of subscripts.entries()) {
      if (!Array.isArray(value)) return null;
      value = value[subscript - (first?.[axis] ?? 1)];
    }
    if (typeof value === "number") return part === undefined ? value : null;
    return part === undefined || value === undefined || Array.isArray(value) ? null : value[part];
  }
  return { id: `variable ${label}`, label, kind: "variable", of };
}

/** No list to choose from is of use with more. */
const MOST_VARIABLES = 1000;

/** The figures of a run, then the scalar variables that any of the runs has. */
export function measuresOf(rows: readonly PlottedRow[]): Measure[] {
  const figures = (Object.keys(FIGURES) as Figure[]).map((id): Measure => ({
    id,
    label: FIGURES[id],
    kind: "figure",
    of: (row) => row[id],
  }));
  const variables = new Map<string, Measure>();
  const oneOfEachLayout = new Map(rows.map((row) => [row.blocks ? JSON.stringify(row.blocks) : row, row]));
  for (const row of oneOfEachLayout.values()) {
    for (const scalar of flattenVariables(row.variables ?? {}, row.blocks).slice(0, MOST_VARIABLES)) {
      if (!variables.has(scalar.label)) variables.set(scalar.label, variableMeasure(scalar));
    }
  }
  return [...figures, ...(rows.some((row) => row.certificate) ? CERTIFIED : []), ...variables.values()];
}

/** Whether a run's figures are those of an answer. */
export function isAnswer({ status, verdict }: Pick<PlottedRow, "status" | "verdict">): boolean {
  return status === "solved" && verdict !== "violated";
}

/** The problems' names, with a number after each that repeats. */
function distinctNames(problems: Plan["problems"]): string[] {
  const seen = new Map<string, number>();
  return problems.map(({ name }) => {
    const count = (seen.get(name) ?? 0) + 1;
    seen.set(name, count);
    return count > 1 ? `${name} (${count})` : name;
  });
}

/** One observation a row. A run with no answer is a gap unless asked for, lest its last point pass for an optimum. */
export function observe(
  plan: Plan,
  rows: readonly PlottedRow[],
  measure: Measure,
  withUnsolved = false,
): Observation[] {
  const names = distinctNames(plan.problems);
  const runsPerProblem = plan.axes.reduce((count, axis) => count * axis.values.length, plan.methods.length);
  return rows.map((row) => ({
    levels: [
      ...row.sweep.varied.map(({ value }) => value),
      row.method,
      names[Math.floor(row.sweep.position / runsPerProblem)],
    ],
    value: withUnsolved || measure.holdsUnsolved || isAnswer(row) ? measure.of(row) : null,
  }));
}

/** A resumed sweep runs its cancelled and interrupted positions again, and the stopped runs then give way. */
export function withoutSuperseded<Row extends Pick<PlottedRow, "status" | "sweep">>(rows: readonly Row[]): Row[] {
  const isStopped = ({ status }: Row): boolean => status === "cancelled" || status === "interrupted";
  const retaken = new Set(rows.filter((row) => !isStopped(row)).map((row) => row.sweep.position));
  return rows.filter((row) => !isStopped(row) || !retaken.has(row.sweep.position));
}
