/** The charts of a run's iterations, on the screen and in reports. */
import { formatNumber } from "../../numeric/format.ts";
import type { Iteration, Result } from "../../result.ts";
import type { ChartAxis, Series } from "./types.ts";

/** `distance` is that of the objective from the run's own last one. */
export type IterationMeasure = "objective" | "distance" | "violation" | "rho" | "lambda";
export type Progression = "iteration" | "time";

interface MeasureChart {
  readonly measure: IterationMeasure;
  readonly title: string;
  readonly y: ChartAxis;
}

const DISTANCE: ChartAxis = { label: "|f − final f|", scale: "log" };

export const RUN_CHARTS: readonly MeasureChart[] = [
  { measure: "distance", title: "Objective", y: DISTANCE },
  { measure: "violation", title: "Violation", y: { label: "largest g", scale: "log" } },
  { measure: "rho", title: "Smoothing ρ", y: { label: "ρ", scale: "log" } },
  { measure: "lambda", title: "Penalty λ", y: { label: "λ", scale: "log" } },
];

export function iterationAxis(count: number): ChartAxis {
  return { label: "iteration", integer: true, range: [0.5, count + 0.5] };
}

export const COMPARISON_CHARTS: readonly (MeasureChart & { readonly empty: string })[] = [
  { measure: "objective", title: "Objective", y: { label: "f" }, empty: "These runs made no iteration." },
  {
    measure: "violation",
    title: "Violation",
    y: { label: "Largest violation", scale: "log" },
    empty: "No iterate violates a constraint.",
  },
  {
    measure: "distance",
    title: "Distance from each run's last objective",
    y: DISTANCE,
    empty: "No run's objective changed.",
  },
];

/** Methods differ in time by orders of magnitude, which a linear axis would hide. */
export const COMPARISON_AXES: Record<Progression, ChartAxis> = {
  iteration: { label: "Iteration", integer: true },
  time: { label: "Time (ms)", scale: "log" },
};

type Run = Pick<Result, "iterations" | "objective" | "constraints">;

/** With more constraints than this, only the largest λ of each iteration is drawn. */
const MOST_PENALTIES = 6;

/** Iterations count from 1, and time is in milliseconds. */
export function convergenceSeries(run: Run, measure: IterationMeasure, by: Progression = "iteration"): Series[] {
  const { iterations, constraints } = run;
  const x = iterations.map(({ timeMs }, k) => (by === "time" ? timeMs : k + 1));
  function series(label: string, read: (iteration: Iteration) => number | undefined): Series[] {
    const y = iterations.map((iteration) => read(iteration) ?? null);
    return y.some((value) => value !== null) ? [{ label, x, y, style: "line-points" }] : [];
  }
  switch (measure) {
    case "objective":
      return series("f", ({ objective }) => objective);
    case "distance": {
      const final = run.objective ?? iterations.at(-1)?.objective ?? 0;
      const notes = iterations.map(({ objective }) => `f = ${formatNumber(objective)}`);
      return series("|f − final f|", ({ objective }) => Math.abs(objective - final)).map((one) => ({ ...one, notes }));
    }
    case "violation":
      return series("violation", ({ violation }) => violation);
    case "rho":
      return series("ρ", ({ rho }) => rho);
    case "lambda":
      if (constraints.length > MOST_PENALTIES) {
        return series("largest λ", ({ lambda }) => lambda?.reduce((a, b) => Math.max(a, b), 0));
      }
      return constraints.flatMap((label, k) =>
        series(constraints.length === 1 ? "λ" : `λ of ${label}`, ({ lambda }) => lambda?.[k]),
      );
  }
}
