/** The diagnosis as sentences and tables of text, for any medium to lay out. */
import type { Diagnosis, SecondOrderCondition, SmoothingEstimates } from "../../diagnose/types.ts";
import { formatNumber, formatResidual, formatTensor } from "../../numeric/format.ts";
import { describeIndex } from "../../model/naming.ts";
import { lazyRows, type Rows } from "./rows.ts";

export interface TextTable {
  readonly title: string;
  /** Numeric columns are set flush right. */
  readonly columns: readonly { readonly heading: string; readonly numeric?: boolean }[];
  readonly rows: readonly (readonly string[])[];
}

/** A table of which a medium writes out only the rows that it shows. */
export interface LongTable extends Omit<TextTable, "rows"> {
  readonly rows: Rows;
}

export interface Fact {
  readonly label: string;
  readonly text: string;
}

/** A longer direction says nothing to the eye; it is in the JSON. */
const LONGEST_DIRECTION = 8;

const holds = (truth: boolean): string => (truth ? "holds" : "fails");

function describeCondition(condition: SecondOrderCondition): string {
  return `${holds(condition.holds)}; the smallest eigenvalue is ${formatNumber(condition.smallestEigenvalue, 4)}`;
}

function smoothingFacts({ lagrangian, penalty, brackets }: SmoothingEstimates): Fact[] {
  return [
    { label: "Second order, ∇²L (3.21)", text: describeCondition(lagrangian) },
    { label: "Second order, ∇²G (3.26)", text: describeCondition(penalty) },
    ...brackets.map(({ source, low, high }) => ({
      label: `Estimate, ${source}`,
      text: `the optimum lies from about ${formatNumber(low, 10)} to ${formatNumber(high, 10)}`,
    })),
  ];
}

/** Stationarity, the constraint qualifications and the paper's estimates, a labelled line each. */
export function diagnosisFacts({ stationarity, qualification, smoothing }: Diagnosis): Fact[] {
  const { emfcq, ennamcq, direction, explanation } = qualification;
  const shown = direction !== null && direction.length <= LONGEST_DIRECTION;
  return [
    { label: "Stationarity", text: `relative residual ${formatResidual(stationarity)}` },
    { label: "Qualification", text: `EMFCQ ${holds(emfcq)}, ENNAMCQ ${holds(ennamcq)}. ${explanation}` },
    ...(shown ? [{ label: "Direction inwards", text: formatTensor([...direction], 4) }] : []),
    ...(smoothing === undefined ? [] : smoothingFacts(smoothing)),
  ];
}

const numeric = (...headings: string[]): TextTable["columns"] =>
  headings.map((heading) => ({ heading, numeric: true }));

function smoothingTable({ rho, constraints }: SmoothingEstimates): TextTable {
  return {
    title: `Smoothing at ρ = ${formatNumber(rho)}, with the estimates of Proposition 3.2`,
    columns: [{ heading: "Constraint" }, ...numeric("λ", "μ", "γ − V", "At least", "At most")],
    rows: constraints.map(({ label, lambda, mu, gap, gapLow, gapHigh }) => [
      label,
      ...[lambda, mu, gap, gapLow, gapHigh].map((value) => formatNumber(value, 4)),
    ]),
  };
}

/** Active points, active bounds and the smoothing gaps, but for those that would have no rows. */
export function diagnosisTables({ active, activeBounds, smoothing }: Diagnosis): LongTable[] {
  const tables: LongTable[] = [
    {
      title: "Active points",
      columns: [{ heading: "Constraint" }, { heading: "Index point" }, ...numeric("Value", "Multiplier")],
      rows: lazyRows(active, (point) => [
        point.label,
        describeIndex(point),
        formatResidual(point.value),
        formatNumber(point.multiplier, 6),
      ]),
    },
    {
      title: "Active bounds",
      columns: [{ heading: "Variable" }, { heading: "Bound" }, ...numeric("Multiplier")],
      rows: lazyRows(activeBounds, ({ variable, side, multiplier }) => [variable, side, formatNumber(multiplier, 6)]),
    },
    ...(smoothing === undefined ? [] : [smoothingTable(smoothing)]),
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}
