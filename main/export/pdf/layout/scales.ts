/** From values to shares of an axis, with ticks at round numbers. */
import { extent, nice, range, ticks } from "d3-array";
import type { Range } from "../../../../solver/numeric/intervals/boxes.ts";
import { formatNumber } from "../../../../solver/numeric/format.ts";
import type { ChartAxis } from "../blocks.ts";

export interface Scale {
  /** 0 at the low end and 1 at the high end; not finite for a value that the axis cannot show. */
  readonly share: (value: number) => number;
  readonly ticks: readonly { readonly share: number; readonly label: string }[];
}

const TICKS = 5;
/** Beyond this, the width of a range could overflow. */
const LARGEST = 1e300;

function extentOf(values: readonly number[]): Range {
  const [low = 0, high = 1] = extent(values.filter((value) => Math.abs(value) < LARGEST));
  return [low, high];
}

function scale(
  [low, high]: Range,
  transform: (value: number) => number,
  marks: readonly number[],
  label: (value: number) => string,
): Scale {
  const share = (value: number): number => (transform(value) - low) / (high - low);
  return { share, ticks: marks.map((value) => ({ share: share(value), label: label(value) })) };
}

/** Values that differ by rounding alone are drawn as the constant that they are. */
function widen([low, high]: Range): Range {
  const size = Math.max(Math.abs(low), Math.abs(high));
  return high - low > 1e-9 * size ? [low, high] : [low - (size / 10 || 1), high + (size / 10 || 1)];
}

/** An excess too slight to see, such as a violation of 1e-12, does not earn another tick. */
function roundOut([low, high]: Range): Range {
  const slight = 1e-5 * (high - low);
  return nice(low + slight, high - slight, TICKS);
}

function linearScale(axis: ChartAxis, values: readonly number[]): Scale {
  const data = widen(axis.range ?? extentOf(values));
  const span = axis.range === undefined && !axis.integer ? roundOut(data) : data;
  const marks = ticks(...span, TICKS).filter((value) => !axis.integer || Number.isInteger(value));
  return scale(
    span,
    (value) => value,
    marks,
    (value) => formatNumber(value, 12),
  );
}

function logScale(axis: ChartAxis, values: readonly number[]): Scale {
  const [least, most] = extentOf((axis.range ?? values).map(Math.log10));
  const fixed = axis.range !== undefined && least < most;
  const [low, high] = fixed ? [least, most] : [Math.floor(least), Math.max(Math.ceil(most), Math.floor(least) + 1)];
  const step = Math.ceil((high - low) / 7);
  const factors = high - low > 2 ? [1] : high - low > 0.7 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 7];
  const marks = range(Math.floor(low / step) * step, high + 1, step)
    .flatMap((exponent) => factors.map((factor) => Number(`${factor}e${exponent}`)))
    .filter((value) => Math.log10(value) >= low && Math.log10(value) <= high);
  const short = marks.every((value) => value >= 1e-3 && value <= 1e4);
  return scale([low, high], Math.log10, marks, (value) =>
    short ? String(value) : value.toExponential().replace("+", ""),
  );
}

function categoryScale(categories: readonly string[]): Scale {
  const marks = range(0, categories.length, Math.ceil(categories.length / 12));
  return scale(
    [-0.5, categories.length - 0.5],
    (value) => value,
    marks,
    (value) => categories[value],
  );
}

export function scaleOf(axis: ChartAxis, values: readonly number[]): Scale {
  if (axis.categories !== undefined) return categoryScale(axis.categories);
  return axis.scale === "log" ? logScale(axis, values) : linearScale(axis, values);
}
