import { List, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { multipleOf } from "../../../numeric/multiples.ts";
import { addUp, EPSILON, greater, lesser, multiplyUp, quotientHigh, UNDERFLOW } from "./outward.ts";
import { ORIGIN_LENGTH } from "./pseudo-costs.ts";

/** Past this many steps from 0, neighbouring multiples are too close to tell apart safely. */
const MOST_STEPS: f64 = 1e14;

/** A range for each variable. One with a positive step takes only the whole multiples of it. */
@unmanaged
export class Box {
  readonly low: Vector;
  readonly high: Vector;
  /** Follows the ends in memory, and is copied with them. */
  readonly origin: Vector;

  constructor(
    readonly size: i32,
    readonly steps: Vector,
  ) {
    const ends = newVector(2 * size + ORIGIN_LENGTH);
    ends[2 * size] = -1;
    this.origin = ends.from(2 * size);
    this.low = ends;
    this.high = ends.from(size);
  }

  copy(other: Box): Box {
    this.low.copy(other.low, 2 * this.size + ORIGIN_LENGTH);
    return this;
  }

  width(j: i32): f64 {
    return this.high[j] - this.low[j];
  }

  magnitude(j: i32): f64 {
    return greater(-this.low[j], this.high[j]);
  }

  /** Whether any of the first `count` ranges lacks an end. */
  isEndless(count: i32): bool {
    for (let j = 0; j < count; j++) if (this.magnitude(j) === Infinity) return true;
    return false;
  }

  /** The middle of a range, or a point of moderate size in an endless one. */
  centre(j: i32): f64 {
    const middle = this.low[j] / 2 + this.high[j] / 2;
    return isFinite(middle) ? middle : greater(this.low[j], lesser(this.high[j], 0));
  }

  /** Cuts a range down to the values of its kind between two ends. Returns whether any is left. */
  narrow(j: i32, low: f64, high: f64): bool {
    const step = this.steps[j];
    if (low > this.low[j]) this.low[j] = step > 0 ? nextMultiple(low, step) : low;
    if (high < this.high[j]) this.high[j] = step > 0 ? -nextMultiple(-high, step) : high;
    return this.low[j] <= this.high[j];
  }

  /**
   * Keeps the points where Σ (row[j] ± radii[j]) x[j] ≤ limit, and returns whether there may be any.
   * This one step turns multipliers into a bound, into a proof of infeasibility, and into narrower ranges.
   */
  narrowBy(row: Vector, radii: Vector, limit: f64): bool {
    let room = limit;
    let size = abs(limit);
    let endless = -1;
    for (let j = 0; j < this.size; j++) {
      const least = this.leastTerm(j, row[j], radii[j]);
      if (least > -Infinity) {
        room -= least;
        size += abs(row[j] * (row[j] > 0 ? this.low[j] : this.high[j]) || 0) + abs(least) + abs(room);
      } else if (endless >= 0) return true;
      else endless = j;
    }
    room += 4 * EPSILON * size + UNDERFLOW;
    if (!(room < Infinity)) return true;
    if (endless >= 0) return this.narrowTerm(endless, row[endless], radii[endless], room);
    if (room < 0) return false;
    for (let j = 0; j < this.size; j++) {
      if (abs(row[j]) * this.width(j) <= room) continue;
      if (!this.narrowTerm(j, row[j], radii[j], addUp(room, this.leastTerm(j, row[j], radii[j])))) return false;
    }
    return true;
  }

  /** The least of (weight ± radius)·x[j], but for the rounding of this sum. */
  private leastTerm(j: i32, weight: f64, radius: f64): f64 {
    if (abs(weight) <= radius) return -multiplyUp(2 * radius, this.magnitude(j));
    const end = weight > 0 ? this.low[j] : this.high[j];
    return weight * end - radius * abs(end);
  }

  /** Keeps (weight ± radius)·x[j] ≤ limit. */
  private narrowTerm(j: i32, weight: f64, radius: f64, limit: f64): bool {
    if (!(abs(weight) > radius)) return true;
    const end = quotientHigh(limit, -addUp(-abs(weight), radius), addUp(abs(weight), radius));
    return weight > 0 ? this.narrow(j, -Infinity, end) : this.narrow(j, -end, Infinity);
  }
}

/** The least multiple of `step` that is at least `value`. */
export function nextMultiple(value: f64, step: f64): f64 {
  if (!(abs(value) < MOST_STEPS * step)) return value;
  const count = nearest(value / step);
  return multipleOf(count, step) >= value ? multipleOf(count, step) : multipleOf(count + 1, step);
}

/** What holds for the whole search. The last variable is the goal: the objective, in the sense of minimising. */
@unmanaged
export class Space {
  readonly goal: i32;
  /** No point outside is both feasible and better than the incumbent. */
  readonly root: Box;
  /** Multiplications or their like so far. It is the same on every machine. */
  work: f64 = 0;

  /** `isCurved` is 1 for each variable whose range matters to how tight some relaxation is. */
  constructor(
    readonly size: i32,
    readonly steps: Vector,
    readonly isCurved: List,
  ) {
    this.goal = size - 1;
    this.root = new Box(size, steps);
  }

  newBox(): Box {
    return new Box(this.size, this.steps);
  }
}
