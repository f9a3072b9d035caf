/** The answer beside the optimum that it may be compared with, and the integers that its steps stand for. */
import type { VariableBlock, VariableValue } from "../../model/problem.ts";
import { formatNumber } from "../../numeric/format.ts";
import type { NamedVariables, Optimum, Result } from "../../result.ts";
import type { TextTable } from "./diagnosis.ts";
import { flattenVariables, type Scalar } from "./variables.ts";

/** By variable. An `integer` or a `binary` is its own integer, and is left out. */
function stepsOf(blocks: readonly VariableBlock[]): Map<string, number> {
  return new Map(blocks.flatMap(({ name, kind }) => (kind?.name === "step" ? [[name, kind.step]] : [])));
}

/** Null for a value that is no multiple, such as a start that the run never got away from. */
function countOf(value: number, step: number): number | null {
  const count = Math.round(value / step) + 0;
  return Math.abs(value - count * step) <= 4 * Number.EPSILON * Math.abs(value) ? count : null;
}

/** Such as `2^-8` or `0.05`. */
function formatStep(step: number): string {
  const power = Math.round(Math.log2(step));
  return power < -1 && 2 ** power === step ? `2^${power}` : formatNumber(step, 15);
}

export interface ComparedScalar extends Scalar {
  readonly step?: number;
  /** How many steps the value is. */
  readonly multiple?: number;
  readonly continuous?: number;
  readonly fromStart?: number;
}

type Compared = Pick<Result, "variables" | "blocks" | "continuous" | "fromStart">;

export function compareScalars({ variables, blocks, continuous, fromStart }: Compared): ComparedScalar[] {
  const steps = stepsOf(blocks);
  const [relaxed, local] = [continuous, fromStart].map((other) => flattenVariables(other?.variables ?? {}));
  return flattenVariables(variables, blocks).map((scalar, j) => {
    const step = steps.get(scalar.name);
    const multiple = step && (countOf(scalar.value, step) ?? undefined);
    return { ...scalar, step, multiple, continuous: relaxed.at(j)?.value, fromStart: local.at(j)?.value };
  });
}

/** The variables that have a `step`, as counts of it. Null where there are none, or some value is no multiple. */
export function multiplesOf(answer: Pick<Result, "variables" | "blocks">): NamedVariables | null {
  const steps = stepsOf(answer.blocks);
  if (steps.size === 0 || compareScalars(answer).some(({ step, multiple }) => step && multiple === undefined))
    return null;
  function counted(value: VariableValue, step: number): VariableValue {
    if (Array.isArray(value)) return value.map((entry) => counted(entry, step));
    const count = (part: number): number => Math.round(part / step) + 0;
    return typeof value === "number" ? count(value) : { re: count(value.re), im: count(value.im) };
  }
  return Object.fromEntries(Array.from(steps, ([name, step]) => [name, counted(answer.variables[name], step)]));
}

interface Column {
  readonly heading: string;
  readonly objective: string;
  readonly cell: (scalar: ComparedScalar) => string;
}

const MULTIPLES: Column = {
  heading: "In steps",
  objective: "",
  cell: ({ step, multiple }) => (step && multiple !== undefined ? `${multiple} × ${formatStep(step)}` : ""),
};

/** A row for the objective, and one for each scalar. Null where there is nothing to set beside the answer, whose values `write` formats. */
export function besideTable(
  result: Compared & Pick<Result, "objective" | "feasibilityOnly">,
  write: (value: number) => string = formatNumber,
): TextTable | null {
  const other = (field: "continuous" | "fromStart", heading: string, optimum: Optimum | undefined): Column[] =>
    optimum ? [{ heading, objective: formatNumber(optimum.objective), cell: (one) => formatNumber(one[field]) }] : [];
  const others = [
    ...(stepsOf(result.blocks).size > 0 ? [MULTIPLES] : []),
    ...(result.feasibilityOnly ? [] : other("continuous", "Continuous optimum", result.continuous)),
    ...other("fromStart", "From your start", result.fromStart),
  ];
  if (others.length === 0) return null;
  const columns: Column[] = [
    { heading: "Variable", objective: "objective", cell: ({ label }) => label },
    { heading: "Value", objective: formatNumber(result.objective), cell: ({ value }) => write(value) },
    ...others,
  ];
  const isCompared = others.some(({ objective }) => objective !== "");
  return {
    title: "Variables",
    columns: columns.map(({ heading }, k) => ({ heading, numeric: k > 0 })),
    rows: [
      ...(isCompared ? [columns.map(({ objective }) => objective)] : []),
      ...compareScalars(result).map((scalar) => columns.map(({ cell }) => cell(scalar))),
    ],
  };
}
