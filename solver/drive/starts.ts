import { linearise } from "../evaluate/linearisation.ts";
import { NO_INDEX, type Model } from "../evaluate/model.ts";
import { NO_INDICES } from "../evaluate/points.ts";
import { cholesky, solveFactorised } from "../numeric/cholesky.ts";
import { clamp } from "../numeric/dense.ts";
import { isDefined, separate, settleLevel } from "../separate/separation.ts";
import { createRandom } from "../numeric/random.ts";
import type { Run } from "./run.ts";

/** How far from the centre the points lie, in turn, as multiples of its size. Infinity spans any finite bounds. */
const SPREADS = [1, 0.3, Infinity, 3, 0.1, 1, Infinity, 10];

/** A seeded stream of points around `centre`, within the bounds. Unused variables stay as they are. */
export function scatterAround(
  { lower, upper, used }: Model,
  centre: Float64Array,
  seed: number,
  first = 0,
): () => Float64Array {
  const random = createRandom(seed + first);
  let draws = first;
  return () => {
    const spread = SPREADS[draws++ % SPREADS.length];
    const point = centre.slice();
    for (let j = 0; j < point.length; j++) {
      if (!used[j]) continue;
      const [value, width] = [Math.abs(point[j]), upper[j] - lower[j]];
      // A value far below 1 is taken to show the variable's units, unless it is 0 but for rounding.
      const size = value < 1e-14 || value > 1e-3 ? 1 + value : 3 * value;
      const reach = Math.min(size, width) * (spread === Infinity && width === Infinity ? 2 : spread) || 0;
      const low = Math.max(lower[j], point[j] - reach);
      point[j] = low + (Math.min(upper[j], point[j] + reach) - low) * random();
    }
    return point;
  };
}

/** Where one Newton step on the objective alone leads, within the bounds; null where the objective is not convex at x. */
function freeMinimum(model: Model, x: Float64Array): Float64Array | null {
  const { objective, size, lower, upper } = model;
  if (objective.linear) return null;
  const hessian = new Float64Array(size * size);
  objective.addHessian(x, NO_INDEX, 1, Float64Array.of(1), hessian);
  if (cholesky(hessian, size, 1e-300, hessian) < size) return null;
  const step = linearise(model, objective, x, NO_INDICES).rows;
  solveFactorised(hessian, size, step);
  const point = x.map((value, j) => clamp(value - step[j], lower[j], upper[j]));
  return point.every((value, j) => Math.abs(value - x[j]) <= 100 * (1 + Math.abs(x[j]))) ? point : null;
}

/**
 * A seeded stream of starts at which the model is defined; null for a draw that found none. Now and then a start
 * is where the objective alone leads: from there the constraints are met from outside, often in another basin.
 */
export function createStarts(run: Run, centre: Float64Array, seed: number, first = 0): () => Float64Array | null {
  const draw = scatterAround(run.model, centre, seed, first);
  let draws = first;
  return () => {
    let point = draw();
    if (++draws % 9 === 3) point = freeMinimum(run.model, point) ?? point;
    for (let retreats = 0; retreats < 12; retreats++) {
      if (isDefined(separate(run, point, Infinity))) return settleLevel(run, point);
      point = point.map((value, j) => (value + 2 * centre[j]) / 3);
    }
    return null;
  };
}
