import type { Run } from "../../../main/api/contract.ts";
import type { ConstraintPicture } from "../../../solver/views/inspect/types.ts";
import { convergenceSeries } from "../../charts/convergence.ts";
import { hull } from "../../charts/frame/extent.ts";
import type { ChartAxis, Series } from "../../charts/types.ts";
import { describeRun } from "../common/labels.ts";

/** As many as the palette has colours. */
export const OVERLAID = 8;

/** A run with its position in the comparison, which gives it the same number and colour in every chart. */
export interface Entrant {
  readonly run: Run;
  readonly position: number;
}

export function legendLabel(run: Run, position: number): string {
  return `${position + 1} · ${describeRun(run)}`;
}

function lookOf({ run, position }: Entrant): Pick<Series, "label" | "colour"> {
  return { label: legendLabel(run, position), colour: position % OVERLAID };
}

/** `distance` is that of the objective from the run's own last one. */
export function overlayConvergence(
  entrants: readonly Entrant[],
  measure: "objective" | "distance" | "violation",
  by: "iteration" | "time",
): Series[] {
  return entrants.flatMap((entrant) => {
    const { result } = entrant.run;
    if (result === null) return [];
    const plain =
      measure === "objective" ? { y: result.iterations.map(({ objective }) => objective), notes: undefined } : {};
    const own = convergenceSeries(result, measure === "violation" ? measure : "objective", by);
    return own.map((series) => ({ ...series, ...plain, ...lookOf(entrant) }));
  });
}

export interface CurveOverlay {
  readonly title: string;
  readonly x: ChartAxis;
  readonly series: readonly Series[];
}

/** One chart for each constraint and index, with the curves of all runs whose problem has a constraint of that label. */
export function overlayConstraints(
  pictured: readonly (Entrant & { pictures: readonly ConstraintPicture[] })[],
): CurveOverlay[] {
  const curves = pictured.flatMap((entrant) =>
    entrant.pictures.flatMap(({ label, curves }) =>
      curves.map((curve) => {
        const title =
          curves.length > 1
            ? `${label} along ${curve.axis.name}, through each run's worst point`
            : `${label} over ${curve.axis.name}`;
        return { title, axis: curve.axis, series: { ...lookOf(entrant), x: curve.positions, y: curve.values } };
      }),
    ),
  );
  return Array.from(
    Map.groupBy(curves, ({ title }) => title),
    ([title, members]) => ({
      title,
      x: {
        label: members[0].axis.name,
        range: hull(members.flatMap(({ axis }) => axis.range)),
        scale: members.every(({ axis }) => axis.scale === "log") ? "log" : "linear",
      },
      series: members.map(({ series }) => series),
    }),
  );
}
