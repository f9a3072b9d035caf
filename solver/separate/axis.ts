import { clamp } from "../numeric/dense.ts";
import type { Range } from "../numeric/intervals/boxes.ts";

const GOLDEN = 0.6180339887498949;

/**
 * About `count` ascending samples of a range, its ends among them. They lie closer near the ends, where the error
 * of an approximation ripples fastest, and are slightly uneven, so that no wave can hide between them.
 */
export function sampleRange([low, high]: Range, count: number): number[] {
  if (low === high) return [low];
  const samples = [low];
  for (let k = 1; k < count - 1; k++) {
    const even = (k + 0.4 * (((k * GOLDEN) % 1) - 0.5)) / (count - 1);
    const clustered = 0.15 * even + (0.85 * (1 - Math.cos(Math.PI * even))) / 2;
    samples.push(low + (high - low) * clustered);
  }
  samples.push(high);
  const [near, far] = low >= 0 ? [low, high] : [high, low];
  const ratio = near === 0 ? (Math.abs(far) >= 50 && low * high === 0 ? Math.abs(far) * 100 : 0) : far / near;
  if (ratio < 50) return samples;
  // The range spans decades, so each decade gets samples too.
  const decades = ratio < Infinity ? Math.log10(ratio) : Math.log10(Math.abs(far)) - Math.log10(Math.abs(near));
  const steps = Math.ceil(Math.min(count, (count / 6) * decades));
  for (let k = 1; k < steps; k++) samples.push(clamp(far * 10 ** ((-k * decades) / steps), low, high));
  return [...new Set(samples)].sort((a, b) => a - b);
}

export function totalLength(ranges: readonly Range[]): number {
  return ranges.reduce((sum, [low, high]) => sum + high - low, 0);
}

/** About `count` samples of a union. Its ranges share them by length, but none gets too few. */
export function sampleRanges(ranges: readonly Range[], count: number): number[] {
  if (ranges.length === 1) return sampleRange(ranges[0], Math.max(2, Math.round(count)));
  const length = totalLength(ranges) || 1;
  const fewest = Math.max(2, Math.ceil(count / (2 * ranges.length)));
  return ranges.flatMap((range) =>
    sampleRange(range, Math.max(fewest, Math.round((count * (range[1] - range[0])) / length))),
  );
}

/** The range that holds `position`, or else the nearest. */
export function rangeAt(ranges: readonly Range[], position: number): Range {
  const distance = ([low, high]: Range): number => Math.max(low - position, position - high);
  return ranges.reduce((nearest, range) => (distance(range) < distance(nearest) ? range : nearest));
}

/** The position `fraction` of the way through a union, gaps not counted. */
export function positionAt(ranges: readonly Range[], fraction: number): number {
  const share = fraction * ranges.length;
  const [low, high] = ranges[Math.min(ranges.length - 1, Math.floor(share))];
  return fraction >= 1 ? high : Math.min(high, low + (high - low) * (share % 1));
}
