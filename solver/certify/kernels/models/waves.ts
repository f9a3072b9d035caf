/** One Taylor model for a whole sum of sines and cosines of one argument. They are taken two at a time. */
import { BASIC_ERROR } from "../../../numeric/intervals/library.ts";
import { padded, ROUNDOFF, UNDERFLOW } from "../../../numeric/intervals/rounding.ts";
import { newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Interval, magnitude, middle, reach } from "../interval.ts";
import { Monomials } from "./monomials.ts";
import { compose } from "./products.ts";
import { Model, Value } from "./taylor.ts";

/** The series ends at a term below this share of the weights, which is lost in the rounding of the first. */
const NEGLIGIBLE: f64 = ROUNDOFF / 8;
/** The places in the entry of two waves: 1 for a sine, and the middle and the reach of weight, frequency and phase. */
const IS_SINE = 0;
const WEIGHT = 2;
const FREQUENCY = 6;
const PHASE = 10;
const REACH = 2;
const ENTRY = 14;
/** An angle that is less sure than this is of no use, and might not be reduced to an eighth of a turn. */
const LARGEST_SHIFT: f64 = 1e-3;
/** The first 33 bits of π/2, and the rest to within 2⁻⁸⁶. Up to the angle below, the multiples of the first are exact. */
const QUARTER_HEAD: f64 = 1.5707963267341256;
const QUARTER_TAIL: f64 = 6.077100506506192e-11;
const LARGEST_EXACT: f64 = 1e6;

function both(value: f64): v128 {
  return f64x2.splat(value);
}

function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** a + b·c. */
function plus(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, c));
}

/** Entry k of a series of ±1/k!, for k up to 17, where the next term is below 2⁻⁵⁷ on an eighth of a turn. */
const TAYLOR = changetype<Vector>(
  memory.data<f64>([
    1,
    1,
    -1 / 2,
    -1 / 6,
    1 / 24,
    1 / 120,
    -1 / 720,
    -1 / 5040,
    1 / 40320,
    1 / 362880,
    -1 / 3628800,
    -1 / 39916800,
    1 / 479001600,
    1 / 6227020800,
    -1 / 87178291200,
    -1 / 1307674368000,
    1 / 20922789888000,
    1 / 355687428096000,
  ]),
);

/**
 * Writes the cosines of two angles, each turned back by some quarters, and then their slopes. Horner's rule is off by
 * less than 3.4 roundings on an eighth of a turn, and the reduced angle by one more, which is within `BASIC_ERROR`.
 * Besides, the angle may move by 2⁻⁸⁰ of itself, and beyond `LARGEST_EXACT` by a rounding.
 */
export function turnTo(angles: v128, quartersBack: v128, out: Vector): void {
  const quarters = f64x2.nearest(f64x2.mul(angles, both(2 / Math.PI)));
  const rest = plus(plus(angles, quarters, both(-QUARTER_HEAD)), quarters, both(-QUARTER_TAIL));
  const square = f64x2.mul(rest, rest);
  let cosine = both(TAYLOR[16]);
  let sine = both(TAYLOR[17]);
  for (let k = 14; k >= 0; k -= 2) {
    cosine = plus(both(TAYLOR[k]), square, cosine);
    sine = plus(both(TAYLOR[k + 1]), square, sine);
  }
  sine = f64x2.mul(sine, rest);
  const turned = f64x2.sub(quarters, quartersBack);
  const quadrant = plus(turned, both(-4), f64x2.nearest(f64x2.mul(turned, both(0.25))));
  // The cosine and the sine of the whole quarters: one is 0 and the other ±1, so nothing more is rounded.
  const along = f64x2.sub(both(1), f64x2.abs(quadrant));
  const across = f64x2.mul(quadrant, f64x2.add(both(1), along));
  out.setPair(0, f64x2.sub(f64x2.mul(along, cosine), f64x2.mul(across, sine)));
  out.setPair(2, f64x2.neg(plus(f64x2.mul(across, cosine), along, sine)));
}

/** Σ weight·cos(frequency·a + phase), where some are sines. Each of the three is bounded. */
@unmanaged
export class Waves {
  /** At least the size of the sum, anywhere. */
  size: f64 = 0;
  count: i32 = 0;
  private fastest: f64 = 0;
  private table: Vector;

  constructor(capacity: i32) {
    const length = ENTRY * ((capacity + 1) >> 1);
    this.table = newVector(length).clear(length);
  }

  add(isSine: bool, weight: Interval, frequency: Interval, phase: Interval): void {
    const entry = this.table.from(ENTRY * (this.count >> 1) + (this.count & 1));
    entry[IS_SINE] = isSine ? 1 : 0;
    writeBall(entry.from(WEIGHT), weight);
    writeBall(entry.from(FREQUENCY), frequency);
    writeBall(entry.from(PHASE), phase);
    this.size = padded(this.size + magnitude(weight), 0);
    this.fastest = max(this.fastest, magnitude(frequency));
    this.count++;
  }

  /** No derivative of a wave exceeds 1, so a shift of its angle moves it by no more, and the next term bounds the rest. */
  expand(basis: Monomials, a: Value): Model {
    const centre = a.model.terms[0];
    const scale = max(reach(a.range, centre), 1e-140);
    // A wave that turns this far within the box is better bounded by its weight alone.
    const widest = 1 + basis.order / Math.E;
    const count = countTerms(min(widest, this.fastest * scale), basis.order);
    const ratios = newVector(count);
    for (let k = 0; k < count; k++) ratios[k] = -1 / f64((k + 1) * (k + 2));
    const sums = newVector(2 * count).clear(2 * count);
    const start = newVector(4);
    let error = both(0);
    let rounded = both(0);
    let spread = both(0);
    for (let wave = 0, entry = this.table; wave < this.count; wave += 2, entry = entry.from(ENTRY)) {
      const swept = f64x2.mul(entry.pair(FREQUENCY), both(centre));
      const angle = f64x2.add(swept, entry.pair(PHASE));
      let turn = f64x2.mul(entry.pair(FREQUENCY), both(scale));
      let shift = shiftOf(entry, swept, angle, turn, abs(centre) + scale);
      const isNear = v128.and(f64x2.lt(f64x2.abs(turn), both(widest)), f64x2.lt(shift, both(LARGEST_SHIFT)));
      error = f64x2.add(
        error,
        f64x2.add(entry.pair(WEIGHT + REACH), v128.andnot(f64x2.abs(entry.pair(WEIGHT)), isNear)),
      );
      if (!v128.any_true(isNear)) continue;
      const weight = v128.and(entry.pair(WEIGHT), isNear);
      turn = v128.and(turn, isNear);
      shift = v128.and(shift, isNear);
      turnTo(v128.and(angle, isNear), entry.pair(IS_SINE), start);
      const square = f64x2.mul(turn, turn);
      let even = f64x2.mul(weight, start.pair(0));
      let odd = f64x2.mul(f64x2.mul(weight, start.pair(2)), turn);
      let rest = weight;
      const height = f64x2.abs(even);
      for (let k = 0, sum = sums; k < count; k += 2, sum = sum.from(4)) {
        sum.setNth(0, f64x2.add(sum.nth(0), even));
        sum.setNth(1, f64x2.add(sum.nth(1), odd));
        const ratio = f64x2.mul(square, both(ratios[k]));
        even = f64x2.mul(even, ratio);
        rest = f64x2.mul(rest, ratio);
        spread = f64x2.add(spread, f64x2.add(f64x2.abs(odd), f64x2.abs(even)));
        odd = f64x2.mul(odd, f64x2.mul(square, both(ratios[k + 1])));
      }
      rounded = f64x2.add(rounded, f64x2.add(f64x2.abs(sums.nth(0)), height));
      // The slope within the box is at most that at the centre, plus its error, plus the angle from there.
      const slack = f64x2.add(f64x2.abs(turn), f64x2.add(shift, both(1e-15)));
      const steepness = f64x2.pmin(both(1), f64x2.add(f64x2.abs(start.pair(2)), slack));
      error = f64x2.add(error, plus(f64x2.abs(rest), f64x2.abs(weight), f64x2.mul(steepness, shift)));
      error = plus(error, both(BASIC_ERROR), height);
    }
    for (let k = 0; k < count; k++) sums[k] = total(sums.pair(2 * k));
    // A term of degree k took 2k roundings, and then one for each wave that was added to it.
    const steps = 2 * count + this.count / 2 + 4;
    const rounding = ROUNDOFF * (total(rounded) + abs(sums[0]) + steps * total(spread)) + BASIC_ERROR * total(spread);
    return compose(basis, sums, count, padded(total(error) + rounding, 4 * steps + count * this.count), a.model, scale);
  }
}

function writeBall(at: Vector, range: Interval): void {
  at[0] = middle(range);
  at[REACH] = reach(range, at[0]);
}

/** An even number of terms that is enough for a wave that turns so far, or else covers the order. */
function countTerms(turn: f64, order: i32): i32 {
  let count = 2;
  for (let term = (turn * turn) / 2; count <= order && term > NEGLIGIBLE; count += 2)
    term *= (turn * turn) / ((count + 1) * (count + 2));
  return count;
}

/** How far two angles may be from the exact ones anywhere in the box, where the argument is within ±`farthest`. */
function shiftOf(entry: Vector, swept: v128, angle: v128, turn: v128, farthest: f64): v128 {
  const size = f64x2.abs(angle);
  const isShifted = f64x2.ne(entry.pair(PHASE), both(0));
  const ofAngle = f64x2.add(v128.and(size, isShifted), v128.and(size, f64x2.gt(size, both(LARGEST_EXACT))));
  const rounded = f64x2.add(f64x2.add(f64x2.abs(swept), f64x2.abs(turn)), ofAngle);
  const stated = plus(entry.pair(PHASE + REACH), entry.pair(FREQUENCY + REACH), both(farthest));
  // The margin covers the reduction of the angle.
  return plus(f64x2.add(stated, both(UNDERFLOW)), both(ROUNDOFF * (1 + 1e-5)), rounded);
}
