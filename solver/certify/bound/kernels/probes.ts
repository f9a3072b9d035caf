/** Tangents at one point leave a curved function free to fall in most directions. Those at points around it hold it. */
import { addScaled, clamp, largest } from "../../../numeric/kernels/dense.ts";
import { mustStop } from "../../../numeric/kernels/host.ts";
import { List, mark, newList, newVector, release, Vector } from "../../../numeric/kernels/memory.ts";
import { Basis } from "./basis.ts";
import { Cut } from "./cut.ts";
import { Relaxation } from "./relaxation.ts";
import { Tape } from "./tape.ts";
import { giveRooms } from "./trials.ts";

/** How often the length of a probe is adjusted, and by how much at most each time. */
const MOST_ADJUSTMENTS = 10;
const LARGEST_ADJUSTMENT: f64 = 1e3;
/** The first probe's length, as a share of the size of the centre. */
const FIRST_LENGTH: f64 = 1e-4;
/** A slope below this share of its terms may be rounding. */
const FAINT: f64 = 1e-10;

function isSteep(cut: Cut, direction: Vector): bool {
  return abs(cut.slopeAlong(direction)) > FAINT * cut.termsAlong(direction);
}

@unmanaged
export class Probes {
  /** The positions of the cuts at the centre that are curved and have a weight, and their last tangents elsewhere. */
  private readonly curved: List;
  private readonly taken: List;
  private readonly x: Vector;
  private length: f64;

  /** `loss` is how far the weighted tangents may lie below the functions at the centre. */
  constructor(
    private readonly relaxation: Relaxation,
    private readonly loss: f64,
  ) {
    const curved = newList(relaxation.count);
    for (let k = 0; k < relaxation.count; k++) {
      const source = relaxation.cut(k).source;
      if (source.multiplier > 0 && !changetype<Tape>(source.tape).isAffine) curved.push(k);
    }
    this.curved = curved;
    this.taken = newList(curved.length);
    this.x = newVector(relaxation.size);
    this.length = FIRST_LENGTH * (1 + largest(relaxation.centre, relaxation.size - 1));
  }

  /** Takes the tangents at the centre plus a multiple of a direction, and returns their loss. */
  private take(direction: Vector, multiple: f64): f64 {
    const relaxation = this.relaxation;
    for (let j = 0; j < relaxation.size - 1; j++)
      this.x[j] = clamp(relaxation.centre[j] + multiple * direction[j], relaxation.lower[j], relaxation.upper[j]);
    let loss: f64 = 0;
    for (let k = 0; k < this.curved.length; k++) {
      const own = relaxation.cut(this.curved[k]);
      const cut = relaxation.cutAt(own.source, this.x);
      this.taken[k] = changetype<i32>(cut);
      loss += cut === null ? Infinity : own.source.multiplier * (own.low - cut.low);
    }
    return loss;
  }

  /** Adds the tangents a little way along a direction or against it, as far out as the loss allows. */
  along(direction: Vector, sign: f64): void {
    const size = largest(direction, this.relaxation.size - 1);
    if (!(size > 0) || this.curved.length === 0) return;
    const before = mark();
    let short: f64 = 0;
    let long: f64 = Infinity;
    for (let tries = 0, length = this.length; tries <= MOST_ADJUSTMENTS; tries++) {
      const loss = this.take(direction, (sign * length) / size);
      const isFitting = loss <= this.loss && loss >= this.loss / 100;
      if (isFitting) this.length = length;
      if (isFitting || (tries === MOST_ADJUSTMENTS && loss <= this.loss)) {
        for (let k = 0; k < this.curved.length; k++) this.relaxation.add(changetype<Cut>(this.taken[k]));
        return;
      }
      release(before);
      if (loss <= this.loss) short = length;
      else long = length;
      // The loss grows with the square of the length as a rule, but not at a flat minimum or at a corner.
      const factor = clamp(sqrt(this.loss / 4 / max(loss, 0)), 1 / LARGEST_ADJUSTMENT, LARGEST_ADJUSTMENT);
      length = short > 0 && long < Infinity ? sqrt(short * long) : length * factor;
      if (tries === MOST_ADJUSTMENTS - 1 && short > 0) length = short;
    }
  }

  /** Opposite tangents add up to about the one between them, so each curved source can weigh all of its cuts alike. */
  shareWeights(first: i32): void {
    const relaxation = this.relaxation;
    const parts = 1 + f64(relaxation.count - first) / f64(this.curved.length);
    for (let k = 0; k < this.curved.length; k++) relaxation.cut(this.curved[k]).multiplier /= parts;
    for (let k = first; k < relaxation.count; k++)
      relaxation.cut(k).multiplier = relaxation.cut(k).source.multiplier / parts;
  }

  /**
   * Probes both ways along the directions in which all the cuts with a weight are level. The others are kept level on
   * each new cut, which makes them conjugate, so that weak curvature is not lost beside strong.
   */
  across(): void {
    const relaxation = this.relaxation;
    const size = relaxation.size;
    if (this.curved.length === 0) return;
    const basis = new Basis(relaxation);
    giveRooms(relaxation);
    if (!basis.choose(newList(size).fill(1, size), false)) return;
    const left = newList(basis.level.length);
    for (let k = 0; k < basis.level.length; k++) left.push(k);
    while (left.length > 0 && !mustStop()) {
      const direction = basis.direction(left[0]);
      const first = relaxation.count;
      this.along(direction, 1);
      const end = relaxation.count;
      this.along(direction, -1);
      let isSpent = false;
      for (let k = first; k < end; k++) {
        const cut = relaxation.cut(k);
        // The direction itself is the first pivot.
        const candidates = isSpent ? left.length : 1;
        let place = 0;
        while (place < candidates && !isSteep(cut, basis.direction(left[place]))) place++;
        if (place === candidates) continue;
        const pivot = basis.direction(left[place]);
        const slope = cut.slopeAlong(pivot);
        left.remove(place);
        isSpent = true;
        for (let at = 0; at < left.length; at++) {
          const other = basis.direction(left[at]);
          addScaled(other, -cut.slopeAlong(other) / slope, pivot, size);
        }
      }
      if (!isSpent) left.remove(0);
    }
  }
}
