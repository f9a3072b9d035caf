/** How an axis places and labels values. Chart.js sees only the evenly spaced coordinates made here. */
import type { Range } from "../../numeric/intervals/boxes.ts";
import { formatNumber } from "../../numeric/format.ts";
import type { ChartAxis } from "./types.ts";

export interface Tick {
  /** A coordinate. */
  readonly value: number;
  readonly label: string;
}

export interface Scale {
  /** Not finite for a value that the axis cannot show. */
  coordinate(value: number): number;
  value(coordinate: number): number;
  /** At most about `count` ticks between two coordinates. */
  ticks(span: Range, count: number): Tick[];
}

const LONGEST_CATEGORY = 22;

function multiples([low, high]: Range, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return count > 0 && count < 1000 ? Array.from({ length: count }, (_, k) => (first + k) * step) : [];
}

function roundStep(least: number): number {
  const unit = 10 ** Math.floor(Math.log10(least));
  return unit * ([1, 2, 5].find((factor) => factor * unit >= least * (1 - 1e-9)) ?? 10);
}

/** Enough digits to tell `value` from a neighbour `step` away. */
function digitsFor(value: number, step: number): number {
  const digits = Math.floor(Math.log10(Math.abs(value) || step)) - Math.floor(Math.log10(step) + 1e-9) + 2;
  return Math.min(16, Math.max(1, digits));
}

function linearTicks(range: Range, count: number, leastStep = 0): Tick[] {
  const step = Math.max(leastStep, roundStep((range[1] - range[0]) / count));
  const size = Math.max(Math.abs(range[0]), Math.abs(range[1]));
  return multiples(range, step).map((value) => {
    const label = formatNumber(value, digitsFor(value, step));
    // One axis keeps to one notation, although its labels may lie on both sides of where exponents begin.
    const needsExponent = value !== 0 && (size < 1e-3 || size >= 1e7);
    return { value, label: needsExponent ? Number(label).toExponential().replace("e+", "e") : label };
  });
}

function decadeTicks([low, high]: Range, count: number): Tick[] {
  if (high - low < 1) {
    return linearTicks([10 ** low, 10 ** high], count).map((tick) => ({ ...tick, value: Math.log10(tick.value) }));
  }
  const factors = 3 * (high - low) <= count ? [1, 2, 5] : 2 * (high - low) <= count ? [1, 3] : [1];
  const plain = low > -4 && high < 5;
  const least = Math.ceil((high - low) / count);
  return multiples([Math.floor(low), high], least < 5 ? least : roundStep(least))
    .flatMap((power) =>
      factors.map((factor) => ({
        value: power + Math.log10(factor),
        label: plain || power === 0 ? formatNumber(factor * 10 ** power, 1) : `${factor}e${power}`,
      })),
    )
    .filter(({ value }) => low - 1e-9 <= value && value <= high + 1e-9);
}

function magnifiedScale(within: number): Scale {
  const coordinate = (value: number): number => Math.asinh(value / within);
  const value = (position: number): number => within * Math.sinh(position);
  function ticks([low, high]: Range, count: number): Tick[] {
    if (high - low < 4) {
      return linearTicks([value(low), value(high)], count).map((tick) => ({ ...tick, value: coordinate(tick.value) }));
    }
    const step = Math.ceil((high - low) / Math.LN10 / count);
    const powers: Range = [Math.log10(within), Math.log10(value(Math.max(-low, high)))];
    return [0, ...multiples(powers, step).flatMap((power) => [-(10 ** power), 10 ** power])]
      .map((size) => ({ value: coordinate(size), label: formatNumber(size, 1) }))
      .filter((tick) => low <= tick.value && tick.value <= high)
      .filter((tick) => tick.value === 0 || Math.abs(tick.value) > (high - low) / (2 * count))
      .sort((a, b) => a.value - b.value);
  }
  return { coordinate, value, ticks };
}

function categoryTicks(names: readonly string[], [low, high]: Range, count: number): Tick[] {
  const step = Math.max(1, Math.ceil((high - low) / count));
  return multiples([Math.max(0, low), Math.min(names.length - 1, high)], step).map((value) => {
    const name = names[value];
    return { value, label: name.length > LONGEST_CATEGORY ? `${name.slice(0, LONGEST_CATEGORY - 1)}…` : name };
  });
}

export function scaleOf({ scale, linearWithin, categories, integer }: ChartAxis): Scale {
  const even = { coordinate: (value: number) => value, value: (coordinate: number) => coordinate };
  if (categories) return { ...even, ticks: (span, count) => categoryTicks(categories, span, count) };
  if (scale === "log") return { coordinate: Math.log10, value: (coordinate) => 10 ** coordinate, ticks: decadeTicks };
  if (linearWithin !== undefined) return magnifiedScale(linearWithin);
  return { ...even, ticks: (span, count) => linearTicks(span, count, integer ? 1 : 0) };
}

/** As many ticks as fit side by side in `pixels`. */
export function horizontalTicks(scale: Scale, span: Range, pixels: number): Tick[] {
  const roomFor = (ticks: Tick[]): number => 18 + 7 * Math.max(1, ...ticks.map(({ label }) => label.length));
  for (let count = Math.max(2, Math.floor(pixels / 44)); ; count--) {
    const ticks = scale.ticks(span, count);
    if (count <= 2 || ticks.length * roomFor(ticks) <= pixels) return ticks;
  }
}

/** A value for a read-out: six digits, or more where the `range` in sight is so narrow that it takes more. */
export function formatOnAxis(axis: ChartAxis, value: number, [low, high]: Range): string {
  if (axis.categories) return axis.categories[Math.round(value)] ?? "";
  return formatNumber(value, Math.max(6, digitsFor(value, (high - low) / 100)));
}
