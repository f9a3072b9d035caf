/** A quick way to see that a function is not convex, which spares the search for a proof that it is. */
import { List, newVector, Vector } from "../../numeric/kernels/memory.ts";
import { Program } from "./program.ts";

const CHORDS = 16;
/** How far from the start a chord's ends lie, as a multiple of a variable's size or of 1. */
const REACH: f64 = 2;
/** The middle must lie above the chord by this share of the values and of 1, which is far more than they are rounded by. */
const CLEARLY: f64 = 1e-6;

/** The next of a sequence of scattered whole numbers (xorshift). */
function scatter(state: u32): u32 {
  let next = state ^ (state << 13);
  next ^= next >> 17;
  return next ^ (next << 5);
}

function between(low: f64, high: f64, state: u32): f64 {
  return low + (high - low) * (f64(state) / 4294967296.0);
}

function valueAt(values: Program, x: Vector, point: Vector, out: Vector): f64 {
  values.bind(x).run(point, 1, out, out);
  return out[0];
}

/** Whether it does so on one of a few chords near `start`, each at an index point between the pairs of `ends`. */
export function risesAboveChord(
  values: Program,
  support: List,
  size: i32,
  start: Vector,
  lower: Vector,
  upper: Vector,
  ends: Vector,
): bool {
  const first = newVector(size);
  const last = newVector(size);
  const middle = newVector(size);
  const point = newVector(values.dimension);
  const out = newVector(1);
  let state: u32 = 0x9e3779b9;
  for (let chord = 0; chord < CHORDS; chord++) {
    for (let axis = 0; axis < values.dimension; axis++)
      point[axis] = between(ends[2 * axis], ends[2 * axis + 1], (state = scatter(state)));
    for (let k = 0; k < support.length; k++) {
      const j = support[k];
      const centre = min(upper[j], max(lower[j], start[j]));
      const low = max(lower[j], centre - REACH * max(1, abs(centre)));
      const high = min(upper[j], centre + REACH * max(1, abs(centre)));
      first[j] = between(low, high, (state = scatter(state)));
      last[j] = between(low, high, (state = scatter(state)));
      middle[j] = (first[j] + last[j]) / 2;
    }
    const a = valueAt(values, first, point, out);
    const b = valueAt(values, last, point, out);
    const height = valueAt(values, middle, point, out);
    if (height - (a + b) / 2 > CLEARLY * (1 + abs(a) + abs(b) + abs(height))) return true;
  }
  return false;
}
