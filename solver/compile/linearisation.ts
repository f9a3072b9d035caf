import type { Points } from "./points.ts";
import type { Model, ModelFunction } from "./model.ts";
import { largest } from "../finite/dense.ts";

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

export function linearise(model: Model, g: ModelFunction, x: Float64Array, { points, count }: Points): Linearisation {
  const values = new Float64Array(count);
  const rows = new Float64Array(count * model.size);
  g.gradients(x, points, count, values, rows);
  if (!Number.isFinite(largest(rows))) g.gradients(nudged(model, x), points, count, new Float64Array(count), rows);
  return { points, count, values, rows };
}
