/** Charts of how runs came to their answers. */
import type { Result } from "../../../../solver/result.ts";
import type { Look } from "../../../../solver/views/charts/constraints.ts";
import {
  COMPARISON_AXES,
  COMPARISON_CHARTS,
  convergenceSeries,
  iterationAxis,
  RUN_CHARTS,
  type IterationMeasure,
  type Progression,
} from "../../../../solver/views/charts/convergence.ts";
import type { Chart, Series } from "../blocks.ts";

export interface LabelledResult extends Look {
  readonly result: Result;
}

function seriesOf(result: Result, measure: IterationMeasure, by?: Progression): Series[] {
  const all = convergenceSeries(result, measure, by);
  return all.map(({ label, x, y }) => ({ label: all.length > 1 ? label : "", x, y, style: "line-points" }));
}

/** A logarithmic axis shows only what is positive. */
function hasPoints({ y: { scale }, series }: Chart): boolean {
  return series.some(({ y }) => y.some((value) => value !== null && (scale !== "log" || value > 0)));
}

export function runConvergence(result: Result): Chart[] {
  const x = iterationAxis(result.iterations.length);
  return RUN_CHARTS.map(({ measure, title, y }) => ({ title, x, y, series: seriesOf(result, measure) })).filter(
    hasPoints,
  );
}

export function comparedConvergence(runs: readonly LabelledResult[]): Chart[] {
  return COMPARISON_CHARTS.flatMap(({ measure, title, y }) =>
    (["iteration", "time"] as const).map((by) => {
      const series = runs.flatMap(({ result, ...look }) =>
        seriesOf(result, measure, by).map((one) => ({ ...one, ...look })),
      );
      return { title, x: COMPARISON_AXES[by], y, series };
    }),
  ).filter(hasPoints);
}
