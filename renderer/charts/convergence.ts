/** A run's iterations as series for a logarithmic axis. */
import { formatNumber } from "../../solver/numeric/format.ts";
import type { Iteration, Result } from "../../solver/result.ts";
import type { Series } from "./types.ts";

export type Measure = "objective" | "violation" | "rho" | "lambda";

type Run = Pick<Result, "iterations" | "objective" | "constraints">;

/** With more constraints than this, only the largest λ of each iteration is drawn. */
const MOST_PENALTIES = 6;

/** The objective is given as its distance from the final one. Iterations count from 1, and time is in milliseconds. */
export function convergenceSeries(run: Run, measure: Measure, by: "iteration" | "time" = "iteration"): Series[] {
  const { iterations, constraints } = run;
  const x = iterations.map(({ timeMs }, k) => (by === "time" ? timeMs : k + 1));
  function series(label: string, read: (iteration: Iteration) => number | undefined): Series[] {
    const y = iterations.map((iteration) => read(iteration) ?? null);
    return y.some((value) => value !== null) ? [{ label, x, y, style: "line-points" }] : [];
  }
  switch (measure) {
    case "objective": {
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
