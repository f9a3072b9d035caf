/** The data of `inspect` in the terms of the charts. */
import type { ActivePoint } from "../../solver/diagnose/types.ts";
import type { Axis, Curve, Reading, Surface } from "../../solver/views/inspect/types.ts";
import type { Range } from "../../solver/numeric/intervals/boxes.ts";
import { formatNumber } from "../../solver/numeric/format.ts";
import { hull, quantiles } from "./frame/extent.ts";
import { scaleOf } from "./frame/scales.ts";
import type { Backdrop } from "./frame/scene.ts";
import { translucent } from "./frame/theme.ts";
import type { Heat } from "./heat.ts";
import type { ChartAxis, Series, View } from "./types.ts";

/** Where a constraint falls this many times lower than its typical size, a linear axis hides how it meets 0. */
const DWARFED = 50;

export function chartAxis({ name, range, scale }: Axis): ChartAxis {
  return { label: name, range, scale };
}

export function curveSeries(label: string, { positions, values }: Curve): Series {
  return { label, x: positions, y: values };
}

/** What to sample again after a zoom. */
export function rangesOf(view: View | null): Range[] | undefined {
  return view ? [view.x, view.y] : undefined;
}

/** `whole` are the axes before any zoom, of which the surface may cover only a part. */
export function surfaceHeat(surface: Surface, whole: readonly Axis[], valueLabel: string): Heat {
  const { horizontal, vertical, columns, rows, values } = surface;
  const cover = { x: horizontal.range, y: vertical.range };
  // Empty cells outline a set such as a disc, which should keep its shape.
  const equalUnits = values.includes(null) && whole.every(({ scale }) => scale === "linear");
  return { x: chartAxis(whole[0]), y: chartAxis(whole[1]), columns, rows, values, valueLabel, cover, equalUnits };
}

/**
 * The active points and the worst violation, in a picture along the `free` axes through the worst point.
 * Along one axis a mark stands at the constraint's value; along two, at its place in the plane.
 */
export function marksOf(
  active: readonly ActivePoint[],
  worst: Reading,
  tolerance: number,
  axes: readonly Axis[],
  free: readonly number[],
): Series[] {
  const isInPicture = ({ index }: Reading): boolean =>
    axes.every(
      ({ range: [low, high] }, axis) =>
        free.includes(axis) || Math.abs(index[axis] - worst.index[axis]) <= 1e-5 * (high - low),
    );
  const marks = (label: string, colour: Series["colour"], points: readonly Reading[], notes?: string[]): Series => ({
    label,
    colour,
    notes,
    style: "marks",
    x: points.map(({ index }) => index[free[0]]),
    y: points.map(({ index, value }) => (free.length === 1 ? value : index[free[1]])),
  });
  const inPicture = active.filter(isInPicture);
  const multipliers = inPicture.map(({ multiplier }) => `multiplier ${formatNumber(multiplier, 6)}`);
  const violated = worst.value !== null && worst.value > tolerance ? [worst] : [];
  return [
    marks("active point", "ink", inPicture, multipliers),
    marks("worst violation", "danger", violated, free.length > 1 ? [`g = ${formatNumber(worst.value, 6)}`] : undefined),
  ].filter(({ x }) => x.length > 0);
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

/** Shades where a function has no value, which a bare gap would not tell from a hole in the index set. */
export function undefinedBands(stretches: readonly Range[]): Backdrop | undefined {
  if (stretches.length === 0) return undefined;
  return {
    paint(context, { area, pixel }, theme) {
      context.fillStyle = translucent(theme.danger, 0.2);
      for (const [from, to] of stretches) {
        const [left, right] = [pixel(from, NaN)[0], pixel(to, NaN)[0]];
        context.fillRect(left - 1, area.top, right - left + 2, area.height);
      }
    },
    keys: (theme) => [{ label: "undefined", colour: translucent(theme.danger, 0.3), symbol: "area" }],
  };
}
