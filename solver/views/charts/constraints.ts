/** The axes and titles of constraints' charts, on the screen and in reports. */
import { formatResidual } from "../../numeric/format.ts";
import type { Axis, ConstraintPicture, Curve, Pair } from "../inspect/types.ts";
import { hull, quantiles } from "./extent.ts";
import { scaleOf } from "./scales.ts";
import type { ChartAxis, PlainChart, Series } from "./types.ts";

export const CONSTRAINT_LABEL = "g (must be ≤ 0)";

/** A curve that is 0 to rounding must look like 0, not like a violation. */
const ROUNDING = 1e-14;
/** Where a constraint falls this many times lower than its typical size, a linear axis hides how it meets 0. */
const DWARFED = 50;

export function chartAxis({ name, range, scale }: Axis): ChartAxis {
  return { label: name, range, scale };
}

export function curveSeries(label: string, { positions, values }: Curve): Series {
  return { label, x: positions, y: values };
}

/** Closed rings as one line, with a gap after each. */
export function ringSeries(label: string, rings: readonly (readonly Pair[])[]): Series {
  const points = rings.flatMap((ring) => [...ring, ring[0], [ring[0][0], null] as const]);
  return { label, x: points.map(([x]) => x), y: points.map(([, y]) => y) };
}

/** Where a moving set lies, for a heat map of its constraint. */
export function outlineSeries({ movingSet }: ConstraintPicture): Series[] {
  return movingSet?.outline.length ? [{ ...ringSeries("edge of the set", movingSet.outline), colour: "ink" }] : [];
}

/** Slices say nothing of a constraint that is affine in many indices. Where its worst case lies does. Null for any other. */
export function worstCaseChart({ label, axes, curves, worst }: ConstraintPicture): PlainChart | null {
  if (axes.length < 2 || curves.length > 0) return null;
  const notes = axes.map(({ name }) => name);
  return {
    title: `${label}: the indices where g is highest, at ${formatResidual(worst.value)}`,
    x: { label: `index, from ${notes[0]} to ${notes.at(-1)}`, integer: true },
    y: { label: "value of the index" },
    series: [{ label: "worst case", style: "points", x: notes.map((_, k) => k + 1), y: worst.index, notes }],
  };
}

/** How far from 0 an axis that magnifies the curve's approach to 0 should be linear, and whether the curve needs it. */
export function magnification({ axis, positions, values }: Curve): { linearWithin: number; isNeeded: boolean } {
  const sizes = values.map((value) => Math.abs(value ?? NaN));
  const [typical] = quantiles(positions.map(scaleOf(chartAxis(axis)).coordinate), sizes, [0.5]);
  const largest = hull(sizes)[1];
  const isNeeded = largest > DWARFED * typical && typical > 1e-12 * largest;
  const within = isNeeded ? typical : largest / 1000;
  return { linearWithin: within > 0 ? 10 ** Math.floor(Math.log10(within)) : 1, isNeeded };
}

/** The vertical axis, magnified near 0 where `linearWithin` is given. */
export function constraintAxis(series: readonly Series[], linearWithin?: number): ChartAxis {
  const isZero = series.every(({ y }) => y.every((value) => Math.abs(value ?? 0) < ROUNDING));
  return { label: CONSTRAINT_LABEL, ...(isZero ? { range: [-10 * ROUNDING, 10 * ROUNDING] } : { linearWithin }) };
}

/** How one run looks in every chart of a comparison. */
export interface Look {
  readonly label: string;
  readonly colour: number;
}

export interface CurveOverlay {
  readonly title: string;
  readonly x: ChartAxis;
  readonly series: readonly (Series & Look)[];
}

/** One chart for each constraint and index, with the curves of all runs whose problem has a constraint of that label. */
export function overlayCurves(
  pictured: readonly { look: Look; pictures: readonly ConstraintPicture[] }[],
): CurveOverlay[] {
  const curves = pictured.flatMap(({ look, pictures }) =>
    pictures.flatMap(({ label, curves }) =>
      curves.map((curve) => {
        const title =
          curves.length > 1
            ? `${label} along ${curve.axis.name}, through each run's worst point`
            : `${label} over ${curve.axis.name}`;
        return { title, axis: curve.axis, series: { ...look, x: curve.positions, y: curve.values } };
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

/** For cells of a heat map where the function has no value. No colour bar holds it. */
export const UNDEFINED_COLOUR = "#7d7f85";
