/** A sweep's results against what was varied: curves, or heat maps. */
import type { SweepPlan } from "../../../../db/records.ts";
import { toGrids, toSeries } from "../../../../solver/views/experiments/series.ts";
import {
  factorsOf,
  measuresOf,
  observe,
  type Measure,
  type PlottedRow,
} from "../../../../solver/views/experiments/sweep-table.ts";
import { charts, note, type Block, type Chart, type ChartAxis } from "../blocks.ts";
import { PALETTE } from "../layout/style.ts";
import type { Summary } from "./run-table.ts";

type ChartedRow = Summary & PlottedRow;

const MOST_CHARTS = 12;

/** Logarithmic where positive values span three decades. */
function valueAxis(label: string, values: readonly (number | null)[]): ChartAxis {
  const known = values.filter((value) => value !== null).sort((a, b) => a - b);
  return { label, scale: known[0] > 0 && known[known.length - 1] > 1000 * known[0] ? "log" : "linear" };
}

/** Curves along the factor with the most levels, or heat maps where there would be too many to tell apart. */
function measureCharts(plan: SweepPlan, rows: readonly ChartedRow[], measure: Measure, prefix: string): Chart[] {
  const factors = factorsOf(plan);
  const names = factors.map(({ name }) => name);
  const varied = [...plan.axes.keys()]
    .filter((i) => factors[i].count > 1)
    .sort((a, b) => factors[b].count - factors[a].count);
  const observations = observe(plan, rows, measure);
  if (varied.length === 0 || observations.every(({ value }) => value === null)) return [];
  const title = `${prefix}${measure.label}`;

  const { axis, series } = toSeries(observations, names, varied[0]);
  if (varied.length === 1 || series.length <= PALETTE.length / 2) {
    const label = names[varied[0]];
    const x =
      axis.scale === "category"
        ? { label, categories: axis.labels }
        : { label, scale: axis.scale, integer: axis.positions.every(Number.isInteger) };
    const y = valueAxis(
      measure.label,
      observations.map(({ value }) => value),
    );
    const lines = series.map(({ label, points }) => ({
      label,
      x: points.map(({ x }) => x),
      y: points.map(({ y }) => y),
      style: "line-points" as const,
    }));
    return [{ title: `${title} against ${label}`, x, y, series: lines }];
  }
  const { columns, rows: down, grids } = toGrids(observations, names, [varied[0], varied[1]]);
  return grids.map(({ label, cells }) => ({
    title: `${title} over ${names[varied[0]]} and ${names[varied[1]]}${label && ` (${label})`}`,
    x: { label: names[varied[0]], categories: columns.labels },
    y: { label: names[varied[1]], categories: down.labels },
    series: [],
    heat: { columns: columns.labels.length, rows: down.labels.length, values: cells.flat() },
  }));
}

/** Each problem has charts of its own, since their objectives have nothing to do with each other. */
export function sweepCharts(plan: SweepPlan, rows: readonly ChartedRow[], total: number): Block[] {
  const several = plan.problems.length > 1;
  const byProblem = Map.groupBy(rows, ({ sweep }) => Math.floor((sweep.position * plan.problems.length) / total));
  const all = [...byProblem.values()].flatMap((own) =>
    measuresOf(own)
      .filter(
        ({ id, kind }) =>
          id === "objective" ||
          (id === "gap" && own.some(({ certificate }) => certificate?.verdict === "partial")) ||
          id === "solveMs" ||
          (kind === "variable" && !several),
      )
      .flatMap((measure) => measureCharts(plan, own, measure, several ? `${own[0].problem}: ` : "")),
  );
  const remarks = [
    all.length > MOST_CHARTS && `The first ${MOST_CHARTS} of ${all.length} charts.`,
    all.length > 0 && rows.some(({ status }) => status !== "solved") && "A run that was not solved leaves a gap.",
  ].filter((remark) => remark !== false);
  return [...(remarks.length > 0 ? [note(remarks.join(" "))] : []), ...charts(all.slice(0, MOST_CHARTS))];
}
