import { numberAt, putNumbers, takeVector, type Address } from "../numeric/workspace/memory.ts";

/** A local maximum of g(x, ·) over the index set. Where g is undefined at `point`, `value` is NaN. */
export interface Peak {
  readonly point: Float64Array;
  readonly value: number;
}

/** A search in the kernels' memory, where it can run many times without coming back. */
export interface ResidentSearch {
  /** Of the kernels' `Search`. */
  readonly address: Address;
  /** Keeps what it has learnt there. */
  takeBack(): void;
}

/** Finds the peaks of one piece. It keeps its samples, and adapts them to g, between calls. */
export interface PeakSearch {
  /**
   * The local maxima at x, refined to rounding, highest first; those on the boundary of the set count.
   * A flat stretch gives a few of its points. A point where g is undefined or infinite comes first of all.
   * Peaks that are plainly below `floor` may be left out or unrefined, but the highest never is.
   */
  find(x: Float64Array, floor?: number): Peak[];
  /** Missing or undefined for a search that no kernel does alone. */
  put?(): ResidentSearch | undefined;
  /** Climbs from `point` to the peak above it, without sampling. */
  climb(x: Float64Array, point: Float64Array): Peak;
  /** Makes every later search look at `point` too: it was found by other means. */
  remember(point: Float64Array): void;
  /** Makes every later search sample more densely. */
  deepen(): void;
  /** For a set that moves, whose peaks need not lie in it: the largest value of the constraint on the set. */
  highestWithin?(x: Float64Array): number;
}

/** Orders peaks from the highest down, with undefined ones first. */
export function byHeight(a: Peak, b: Peak): number {
  return heightOf(b.value) - heightOf(a.value) || 0;
}

/** A constraint that is undefined counts as violated without measure. */
export function heightOf(value: number): number {
  return Number.isNaN(value) ? Infinity : value;
}

/** Reads the peaks that a kernel reports. */
export function takePeaks(report: Address, dimension: number): Peak[] {
  const peaks: Peak[] = [];
  for (let left = numberAt(report) | 0, at = report + 8; left > 0; left--, at += 8 + 8 * dimension)
    peaks.push({ point: takeVector(at + 8, dimension), value: numberAt(at) });
  return peaks;
}

/** Writes peaks as a kernel would report them. */
export function putPeaks(peaks: readonly Peak[]): Address {
  const report = [peaks.length];
  for (let k = 0; k < peaks.length; k++) {
    const { value, point } = peaks[k];
    report.push(value);
    for (let axis = 0; axis < point.length; axis++) report.push(point[axis]);
  }
  return putNumbers(report);
}
