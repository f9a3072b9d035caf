/** The tables of a result that only the window shows. */
import { OPTION_NAMES, OPTIONS } from "../../solver/model/options.ts";
import type { LongTable, TextTable } from "../../solver/views/report/diagnosis.ts";
import { formatDuration, formatNumber, formatResidual, formatTensor } from "../../solver/numeric/format.ts";
import { lazyRows } from "../../solver/views/report/rows.ts";
import { flattenVariables, type Scalar } from "../../solver/views/report/variables.ts";
import type { Iteration, LocalOptimum, Result } from "../../solver/result.ts";

/** The extreme over the constraints, where there are several. */
const largest = (values: readonly number[] | undefined): number | undefined =>
  values?.reduce((a, b) => Math.max(a, b), -Infinity);

interface IterationColumn {
  readonly heading: string;
  readonly read: (iteration: Iteration) => number | undefined;
  readonly format: (value: number | undefined) => string;
}

function iterationColumns({
  constraints,
  feasibilityOnly,
}: Pick<Result, "constraints" | "feasibilityOnly">): IterationColumn[] {
  const prefix = constraints.length > 1 ? "max " : "";
  return [
    {
      heading: "Objective",
      read: ({ objective }) => (feasibilityOnly ? undefined : objective),
      format: (value) => formatNumber(value),
    },
    { heading: "Violation", read: ({ violation }) => violation, format: formatResidual },
    { heading: "ρ", read: ({ rho }) => rho, format: formatResidual },
    { heading: `${prefix}λ`, read: ({ lambda }) => largest(lambda), format: formatResidual },
    { heading: `${prefix}γ`, read: ({ gamma }) => largest(gamma), format: formatResidual },
    { heading: "Points", read: ({ points }) => points, format: (value) => formatNumber(value) },
    { heading: "Steps", read: ({ innerSteps }) => innerSteps, format: (value) => formatNumber(value) },
    { heading: "Time", read: ({ timeMs }) => timeMs, format: formatDuration },
  ];
}

/** It has only the columns that the method filled. */
export function iterationTable(result: Pick<Result, "constraints" | "iterations" | "feasibilityOnly">): TextTable {
  const columns = iterationColumns(result).filter(({ read }) =>
    result.iterations.some((row) => read(row) !== undefined),
  );
  return {
    title: "Iterations",
    columns: ["#", ...columns.map(({ heading }) => heading)].map((heading) => ({ heading, numeric: true })),
    rows: result.iterations.map((row, position) => [
      String(position + 1),
      ...columns.map(({ read, format }) => format(read(row))),
    ]),
  };
}

export function variableTable(scalars: readonly Scalar[]): LongTable {
  return {
    title: "Variables",
    columns: [{ heading: "Variable" }, { heading: "Value", numeric: true }],
    rows: lazyRows(scalars, ({ label, value }) => [label, formatNumber(value)]),
  };
}

const COORDINATES_SHOWN = 6;

function describePoint({ variables }: LocalOptimum, blocks: Result["blocks"]): string {
  const scalars = flattenVariables(variables, blocks);
  const shown = scalars.slice(0, COORDINATES_SHOWN).map(({ label, value }) => `${label} = ${formatNumber(value, 5)}`);
  return [...shown, ...(scalars.length > shown.length ? ["…"] : [])].join(", ");
}

export function optimaTable({ localOptima = [], blocks }: Pick<Result, "localOptima" | "blocks">): TextTable {
  return {
    title: "Local optima",
    columns: [{ heading: "Objective", numeric: true }, { heading: "Starts", numeric: true }, { heading: "Point" }],
    rows: localOptima.map((optimum) => [
      formatNumber(optimum.objective),
      String(optimum.hits),
      describePoint(optimum, blocks),
    ]),
  };
}

const LONGEST_VALUE = 120;

/** Every parameter, and the options that are not at their defaults. */
export function settingsTable({ parameters, options }: Pick<Result, "parameters" | "options">): TextTable {
  const brief = (text: string): string => (text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text);
  const changed = OPTION_NAMES.filter((name) => name in options && options[name] !== OPTIONS[name].default);
  return {
    title: "Settings",
    columns: [{ heading: "Setting" }, { heading: "Value" }],
    rows: [
      ...Object.entries(parameters).map(([name, value]) => [`param ${name}`, brief(formatTensor(value, 15))]),
      ...changed.map((name) => {
        const value = options[name];
        return [`option ${name}`, typeof value === "number" ? formatNumber(value, 15) : String(value)];
      }),
    ],
  };
}
