export interface SliderRange {
  readonly low: number;
  readonly high: number;
}

/** About how many places a slider has. */
const PLACES = 200;

/** Removes the dust of binary arithmetic, as in 0.30000000000000004. */
const tidy = (value: number): number => Number(value.toPrecision(12));

/** From 0 to twice the written value, which then stands in the middle. A count starts at 1. */
export function defaultRange(value: number, whole: boolean): SliderRange {
  if (value === 0) return whole ? { low: 0, high: 10 } : { low: -1, high: 1 };
  if (whole && value > 0) return { low: 1, high: Math.max(2 * value, 10) };
  const far = Number((2 * value).toPrecision(2));
  return { low: Math.min(0, far), high: Math.max(0, far) };
}

export function including({ low, high }: SliderRange, value: number): SliderRange {
  return { low: Math.min(low, value), high: Math.max(high, value) };
}

/** 1, 2 or 5 times a power of ten, so that the values are round. */
export function stepOf({ low, high }: SliderRange, whole: boolean): number {
  const rough = (high - low) / PLACES;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = tidy(power * ([5, 2].find((factor) => tidy(factor * power) <= rough) ?? 1));
  return whole ? Math.max(1, step) : step;
}

/** The slider counts whole steps from 0, so that its values are round whatever its ends, and of any size. */
export function valueAt(place: number, step: number, { low, high }: SliderRange): number {
  return Math.min(high, Math.max(low, tidy(place * step)));
}
