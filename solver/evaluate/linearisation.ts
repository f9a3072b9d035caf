import type { Points } from "./points.ts";
import type { Model, ModelFunction } from "./model.ts";

/** A function's values and gradients in x at some index points. */
export interface Linearisation extends Points {
  readonly values: Float64Array;
  readonly rows: Float64Array;
}

/** Where a derivative is infinite, as that of a square root at 0, it is taken this far inside the bounds instead. */
const NUDGE = 1e-10;

export function nudged({ lower, upper }: Model, x: Float64Array): Float64Array {
  return x.map((value, j) => {
    const step = Math.min(NUDGE * (1 + Math.abs(value)), (upper[j] - lower[j]) / 2);
    return value + step <= upper[j] ? value + step : value - step;
  });
}

/** As `g.gradients`, but with the gradients that a method should use where the plain ones fail. */
export function linearise(model: Model, g: ModelFunction, x: Float64Array, { points, count }: Points): Linearisation {
  const values = new Float64Array(count);
  const rows = new Float64Array(count * model.size);
  const finite = g.gradients(x, points, count, values, rows);
  if (!finite && !g.linear) g.gradients(nudged(model, x), points, count, new Float64Array(count), rows);
  if (g.hasMovingCorner && !g.linear && g.dimension === 1)
    for (let k = 0; k < count; k++) followCorner(g, x, points[k], rows.subarray(k * x.length));
  return { points, count, values, rows };
}

/**
 * A peak on a corner moves with the corner, so its value changes as the mean of the two sides' gradients under
 * the weights that make their slopes in y cancel. Writes that to `row` where `position` is such a peak.
 */
function followCorner(g: ModelFunction, x: Float64Array, position: number, row: Float64Array): void {
  const apart = 1e-10 * Math.abs(position) + 1e-14;
  const sides = Float64Array.of(position - apart, position + apart);
  const slopes = new Float64Array(6);
  g.slopes(x, sides, 2, slopes);
  const [rise, fall] = [slopes[1], -slopes[4]];
  if (!(rise > 0 && fall > 0)) return;
  const rows = new Float64Array(2 * x.length);
  g.gradients(x, sides, 2, slopes, rows);
  for (let j = 0; j < x.length; j++) row[j] = (fall * rows[j] + rise * rows[x.length + j]) / (rise + fall);
}

/** About how far rounding can move the value of a function that has this gradient at x. */
export function roundingOf(gradient: Float64Array, x: Float64Array): number {
  let terms = 0;
  for (let j = 0; j < x.length; j++) terms += Math.abs(gradient[j] * x[j]);
  return 16 * Number.EPSILON * terms;
}
