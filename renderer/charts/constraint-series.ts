/** The data of `inspect` in the terms of the charts. */
import type { ActivePoint } from "../../solver/diagnose/types.ts";
import type { Axis, Reading, Surface } from "../../solver/views/inspect/types.ts";
import type { Range } from "../../solver/numeric/intervals/boxes.ts";
import { formatNumber } from "../../solver/numeric/format.ts";
import { chartAxis } from "../../solver/views/charts/constraints.ts";
import type { Backdrop } from "./frame/scene.ts";
import { translucent } from "./frame/theme.ts";
import type { Heat } from "./heat.ts";
import type { Series, View } from "../../solver/views/charts/types.ts";

/** What to sample again after a zoom. */
export function rangesOf(view: View | null): Range[] | undefined {
  return view ? [view.x, view.y] : undefined;
}

/** `whole` are the axes before any zoom, of which the surface may cover only a part. */
export function surfaceHeat(surface: Surface, whole: readonly Axis[], valueLabel: string): Heat {
  const { horizontal, vertical, columns, rows, values, undefinedCells } = surface;
  const cover = { x: horizontal.range, y: vertical.range };
  // Empty cells outline a set such as a disc, which should keep its shape.
  const equalUnits =
    values.filter((value) => value === null).length > undefinedCells.length &&
    whole.every(({ scale }) => scale === "linear");
  return {
    x: chartAxis(whole[0]),
    y: chartAxis(whole[1]),
    columns,
    rows,
    values,
    undefinedCells,
    valueLabel,
    cover,
    equalUnits,
  };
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
