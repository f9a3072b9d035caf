/** Charts of how runs came to their answers. */
import type { Iteration, Result } from "../../../../solver/result.ts";
import type { Chart, ChartAxis, Series } from "../blocks.ts";

export interface LabelledResult {
  readonly label: string;
  readonly result: Result;
  /** The same in every chart of a report. */
  readonly colour: number;
}

type Measure = (iteration: Iteration, result: Result) => number | undefined;

const distance: Measure = ({ objective }, result) => Math.abs(objective - (result.objective ?? NaN));
const violation: Measure = (iteration) => iteration.violation;
const largestPenalty: Measure = ({ lambda }) => lambda?.reduce((a, b) => Math.max(a, b), 0);

const AXES = {
  iteration: { label: "iteration", integer: true },
  time: { label: "time (ms)" },
} satisfies Record<string, ChartAxis>;

function seriesOf({ label, result, colour }: LabelledResult, measure: Measure, by: keyof typeof AXES): Series {
  const x = result.iterations.map(({ timeMs }, k) => (by === "time" ? timeMs : k + 1));
  return {
    label,
    colour,
    x,
    y: result.iterations.map((iteration) => measure(iteration, result) ?? null),
    style: "line-points",
  };
}

/** Nothing where a logarithmic axis would have nothing to show. */
function logChart(title: string, label: string, x: ChartAxis, all: readonly Series[]): Chart[] {
  const series = all.filter(({ y }) => y.some((value) => value !== null && value > 0));
  return series.length === 0 ? [] : [{ title, x, y: { label, scale: "log" }, series }];
}

/** Methods differ in time by orders of magnitude, which a linear axis would hide. */
function horizontalAxis(runs: readonly LabelledResult[], by: keyof typeof AXES): ChartAxis {
  const ends = runs.flatMap(({ result }) => result.iterations.at(-1)?.timeMs ?? []);
  return by === "time" && Math.max(...ends) > 20 * Math.min(...ends) ? { ...AXES.time, scale: "log" } : AXES[by];
}

export function convergenceCharts(runs: readonly LabelledResult[], by: keyof typeof AXES): Chart[] {
  const x = horizontalAxis(runs, by);
  const of = (measure: Measure): Series[] => runs.map((run) => seriesOf(run, measure, by));
  return [
    ...logChart(`Objective by ${by}`, "|f − final f|", x, of(distance)),
    ...logChart(`Violation by ${by}`, "violation", x, of(violation)),
  ];
}

export function smoothingChart(result: Result): Chart[] {
  return logChart("Smoothing and penalty", "ρ and λ", AXES.iteration, [
    seriesOf({ label: "ρ", result, colour: 0 }, ({ rho }) => rho, "iteration"),
    seriesOf(
      { label: result.constraints.length > 1 ? "largest λ" : "λ", result, colour: 1 },
      largestPenalty,
      "iteration",
    ),
  ]);
}
