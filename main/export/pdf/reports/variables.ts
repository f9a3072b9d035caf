/** The variables of one run: as a list, beside another optimum, or as plots where there are too many to print. */
import { formatCount, formatNumber, formatTensor } from "../../../../solver/numeric/format.ts";
import type { Result } from "../../../../solver/result.ts";
import { MOST_LISTED, variableCharts } from "../../../../solver/views/charts/variables.ts";
import { formatLevel } from "../../../../solver/views/experiments/series.ts";
import { besideTable } from "../../../../solver/views/report/beside.ts";
import { exactScalars, flattenVariables } from "../../../../solver/views/report/variables.ts";
import { charts, note, subheading, table, type Block, type Column } from "../blocks.ts";

/** About a dozen pages. Of more, a page's worth is printed. */
const MOST_PRINTED = 2000;
const FIRST_PRINTED = 120;
const MOST_OPTIMA = 20;

/** The scalars that a report has room for, and the note that says so where that is not all. */
export function printable<Scalar>(scalars: readonly Scalar[]): { shown: readonly Scalar[]; remark: Block[] } {
  if (scalars.length <= MOST_PRINTED) return { shown: scalars, remark: [] };
  const remark = note(
    `The first ${FIRST_PRINTED} of ${formatCount(scalars.length, "variable")}. The CSV export has all.`,
  );
  return { shown: scalars.slice(0, FIRST_PRINTED), remark: [remark] };
}

/** Pairs of a name and its value, several to a row where there are many. */
function pairsTable(heading: string, pairs: readonly (readonly [string, string])[]): Block[] {
  const across = pairs.length > 6 ? 3 : 1;
  const rows = Array.from({ length: Math.ceil(pairs.length / across) }, (_, i) =>
    pairs.slice(i * across, (i + 1) * across),
  );
  const columns = Array.from({ length: across }, (_, i): Column<(typeof rows)[number]>[] => [
    { heading, cell: (row) => row.at(i)?.[0] ?? "" },
    { heading: "Value", numeric: true, cell: (row) => row.at(i)?.[1] ?? "" },
  ]);
  return table(rows, columns.flat());
}

function optimaBlocks({ localOptima = [] }: Result, withPoints: boolean): Block[] {
  if (localOptima.length < 2) return [];
  const describe = (values: Result["variables"]): string =>
    Object.entries(values)
      .map(([name, value]) => `${name} = ${formatTensor(value, 6)}`)
      .join(", ");
  return [
    subheading(localOptima.length > MOST_OPTIMA ? `The best ${MOST_OPTIMA} local optima` : "Local optima"),
    ...table(localOptima.slice(0, MOST_OPTIMA), [
      { heading: "Objective", numeric: true, cell: ({ objective }) => formatNumber(objective) },
      { heading: "Starts", numeric: true, cell: ({ hits }) => String(hits) },
      { heading: "Point", cell: (optimum) => (withPoints ? describe(optimum.variables) : "") },
    ]),
  ];
}

export function variableBlocks(result: Result): Block[] {
  const scalars = flattenVariables(result.variables, result.blocks);
  const exact = exactScalars(result);
  const { shown, remark } = printable(scalars);
  const pairs = shown.map(({ label, value }, k) => [label, exact?.[k] ?? formatLevel(value)] as const);
  const beside = besideTable(result, formatLevel);
  return [
    ...charts(scalars.length > MOST_LISTED ? variableCharts(result) : []),
    ...(beside ? [{ kind: "table" as const, table: beside }] : [...remark, ...pairsTable("Variable", pairs)]),
    ...optimaBlocks(result, scalars.length <= 12),
  ];
}
