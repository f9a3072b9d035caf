import type { Run } from "../../../main/api/contract.ts";
import type { ConstraintPicture } from "../../../solver/views/inspect/types.ts";
import {
  convergenceSeries,
  type IterationMeasure,
  type Progression,
} from "../../../solver/views/charts/convergence.ts";
import { overlayCurves, type CurveOverlay, type Look } from "../../../solver/views/charts/constraints.ts";
import type { Series } from "../../../solver/views/charts/types.ts";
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

function lookOf({ run, position }: Entrant): Look {
  return { label: legendLabel(run, position), colour: position % OVERLAID };
}

export function overlayConvergence(entrants: readonly Entrant[], measure: IterationMeasure, by: Progression): Series[] {
  return entrants.flatMap((entrant) => {
    const own = entrant.run.result ? convergenceSeries(entrant.run.result, measure, by) : [];
    return own.map((series) => ({ ...series, ...lookOf(entrant) }));
  });
}

export function overlayConstraints(
  pictured: readonly (Entrant & { pictures: readonly ConstraintPicture[] })[],
): CurveOverlay[] {
  return overlayCurves(pictured.map((entrant) => ({ look: lookOf(entrant), pictures: entrant.pictures })));
}
