import { toGrids, toSeries, type Axis, type Observation } from "../../../solver/views/experiments/series.ts";
import type { Heat } from "../../charts/heat.ts";
import type { ChartAxis, Series } from "../../../solver/views/charts/types.ts";

/** Beyond this many points, markers would hide the line. */
const MOST_MARKERS = 100;

function chartAxis(label: string, { scale, labels, positions }: Axis): ChartAxis {
  if (scale === "category") return { label, categories: labels };
  return { label, scale, integer: scale === "linear" && positions.every(Number.isInteger) };
}

/** Categories are not joined by lines, since nothing lies between them. */
export function linePlot(
  observations: readonly Observation[],
  names: readonly string[],
  along: number,
  result: string,
): { x: ChartAxis; series: Series[] } {
  const { axis, series } = toSeries(observations, names, along);
  const joined = axis.positions.length > MOST_MARKERS ? "line" : "line-points";
  return {
    x: chartAxis(names[along], axis),
    series: series.map(({ label, points }) => ({
      label: label || result,
      x: points.map((point) => point.x),
      y: points.map((point) => point.y),
      style: axis.scale === "category" ? "points" : joined,
    })),
  };
}

/** One map for each combination of the other factors. */
export function heatMaps(
  observations: readonly Observation[],
  names: readonly string[],
  plane: readonly [number, number],
): { label: string; heat: Omit<Heat, "valueLabel"> }[] {
  const { columns, rows, grids } = toGrids(observations, names, plane);
  const frame = {
    x: { label: names[plane[0]], categories: columns.labels },
    y: { label: names[plane[1]], categories: rows.labels },
    columns: columns.labels.length,
    rows: rows.labels.length,
  };
  return grids.map(({ label, cells }) => ({ label, heat: { ...frame, values: cells.flat() } }));
}
