import type { Balls } from "../../numeric/intervals/balls.ts";
import type { Interval } from "../../numeric/intervals/interval.ts";

/**
 * value + slopes·d ≤ 0 (or = 0), where d is the step from the centre of a relaxation. The exact value and slopes lie
 * within the intervals, and with them every feasible point meets the cut.
 */
export interface Cut {
  readonly columns: readonly number[];
  /** One entry a column. None is exactly 0. */
  readonly slopes: Balls;
  readonly value: Interval;
  readonly equality: boolean;
}

/** A linear program: minimise the step in the last column, within bounds on all steps and subject to cuts. */
export interface LinearRelaxation {
  readonly cuts: readonly Cut[];
  /** For each column, an interval that holds its step. */
  readonly steps: readonly Interval[];
}

export function slopeAlong({ columns, slopes }: Cut, direction: Float64Array): { slope: number; terms: number } {
  let [slope, terms] = [0, 0];
  for (let k = 0; k < columns.length; k++) {
    const term = slopes.centres[k] * direction[columns[k]];
    slope += term;
    terms += Math.abs(term);
  }
  return { slope, terms };
}
