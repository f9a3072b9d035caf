import { clamp } from "../finite/dense.ts";
import { exchange } from "../methods/exchange/exchange.ts";
import { isDefined, measureHeights, settleLevel } from "../methods/heights.ts";
import { createRandom } from "../random.ts";
import type { Run } from "./run.ts";

/** How far from the user's start the further ones lie, in turn, as multiples of its size. */
const SPREADS = [1, 0.3, Infinity, 3, 0.1, 1, Infinity, 10];

/** A seeded stream of starting points at which the model is defined; null for a draw that found none. */
export function createStarts(run: Run, centre: Float64Array, seed: number): () => Float64Array | null {
  const { lower, upper, objective, pieces } = run.model;
  const random = createRandom(seed);
  const used = new Set([objective, ...pieces.map(({ g }) => g)].flatMap(({ support }) => support));
  let draws = 0;
  return () => {
    const spread = SPREADS[draws++ % SPREADS.length];
    let point = centre.map((value, j) => {
      if (!used.has(j)) return value;
      const boxed = Number.isFinite(upper[j] - lower[j]);
      // A start far below 1 is taken to show the variable's units.
      const size = value === 0 || Math.abs(value) > 1e-3 ? 1 + Math.abs(value) : 3 * Math.abs(value);
      const reach = Math.min(size, upper[j] - lower[j]) * (spread === Infinity && !boxed ? 2 : spread);
      const [low, high] = [Math.max(lower[j], value - reach), Math.min(upper[j], value + reach)];
      return clamp(low + (high - low) * random(), lower[j], upper[j]);
    });
    for (let retreats = 0; retreats < 12; retreats++) {
      if (isDefined(measureHeights(run, point, Infinity))) return settleLevel(run, point);
      point = point.map((value, j) => (value + 2 * centre[j]) / 3);
    }
    return null;
  };
}

/** Where the objective alone leads from `start`. From there the constraints are met from outside, often in another basin. */
export function heedlessStart(run: Run, start: Float64Array): Float64Array | null {
  if (run.model.objective.linear) return null;
  const free = {
    ...run,
    model: { ...run.model, pieces: [] },
    searches: [],
    options: { ...run.options, iterationLimit: 3 },
  };
  const { x } = exchange({ ...free, start, record: () => undefined });
  return x.some((value, j) => value !== start[j]) && isDefined(measureHeights(run, x)) ? x : null;
}
