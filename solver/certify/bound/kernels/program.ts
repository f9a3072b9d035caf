/** A relaxation in the scaled form that the floating-point linear program takes, and what becomes of its solution. */
import { clamp, EPSILON, largest } from "../../../numeric/kernels/dense.ts";
import { mark, newVector, release, Vector } from "../../../numeric/kernels/memory.ts";
import { FAINT, NO_CONSTRAINT } from "./codes.ts";
import { Relaxation } from "./relaxation.ts";

/** All the active cuts meet at the centre. Easing each by an uneven amount of this size keeps the simplex method from cycling. */
const EASING: f64 = 1e-10;
const GOLDEN_RATIO: f64 = 0.618034;
/** The columns are scaled afresh once one has changed by more than this factor. */
const LARGEST_DRIFT: f64 = 256;
/** What a cut that is not active counts for in the scale of a column. */
const IDLE_WEIGHT: f64 = 1e-3;
/** How far along a ray violations are sought, in multiples of the scaled size of x. */
const FAR: f64 = 1e3;

function nearestPowerOfTwo(value: f64): f64 {
  return reinterpret<f64>((reinterpret<u64>(value * Math.SQRT2) >> 52) << 52);
}

@unmanaged
export class Program {
  readonly scales: Vector;

  /** `step` takes the solution, or the ray. `exchanged` passes a row, a cost or a point. `typical` is the size of the objective. */
  constructor(
    readonly relaxation: Relaxation,
    readonly step: Vector,
    private readonly exchanged: Vector,
    private readonly typical: f64,
  ) {
    this.scales = newVector(relaxation.size).clear(relaxation.size);
  }

  /**
   * A column's scale is the step that changes the largest of its weighted terms by a typical objective. Returns whether
   * new cuts have shown one to be of quite another size, and all have changed.
   */
  rescale(constraints: i32): bool {
    const relaxation = this.relaxation;
    const size = relaxation.size;
    const before = mark();
    // The multipliers of one constraint can fade by many decades along its index, so its largest stands for all.
    const prices = newVector(constraints + 1)
      .clear(constraints + 1)
      .from(1);
    for (let k = 0; k < relaxation.count; k++) {
      const source = relaxation.cut(k).source;
      prices[source.constraint] = max(prices[source.constraint], abs(source.multiplier));
    }
    const weighted = newVector(size).clear(size);
    const plain = newVector(size).clear(size);
    for (let k = 0; k < relaxation.count; k++) {
      const cut = relaxation.cut(k);
      const source = cut.source;
      const price = prices[source.constraint] * (source.multiplier === 0 ? IDLE_WEIGHT : 1);
      const weight = source.constraint === NO_CONSTRAINT ? source.multiplier : price;
      for (let at = 0; at < cut.columns.length; at++) {
        const j = cut.columns[at];
        plain[j] = max(plain[j], abs(cut.slopes.centre(at)));
        weighted[j] = max(weighted[j], weight * abs(cut.slopes.centre(at)));
      }
    }
    let hasDrifted = false;
    for (let j = 0; j < size; j++) {
      const term = weighted[j] > EPSILON * plain[j] ? weighted[j] : plain[j];
      const scale = (weighted[j] = nearestPowerOfTwo(this.typical / (term > 0 ? term : 1)));
      if (max(scale / this.scales[j], this.scales[j] / scale) > LARGEST_DRIFT) hasDrifted = true;
    }
    if (hasDrifted) this.scales.copy(weighted, size);
    release(before);
    return hasDrifted;
  }

  /** Writes a cut times `sign` as a row, and returns its limit. Not a number where there is no such row. */
  writeRow(k: i32, sign: f64): f64 {
    const cut = this.relaxation.cut(k);
    const size = this.relaxation.size;
    if (sign < 0 && !cut.isEquality) return NaN;
    const row = this.exchanged.clear(size);
    for (let at = 0; at < cut.columns.length; at++)
      row[cut.columns[at]] = sign * cut.slopes.centre(at) * this.scales[cut.columns[at]];
    const norm = (cut.norm = largest(row, size));
    for (let j = 0; j < size; j++) row[j] /= norm;
    const turns = f64(k) * GOLDEN_RATIO;
    return norm === 0 ? NaN : (sign > 0 ? -cut.low : cut.high) / norm + EASING * (1 + turns - floor(turns));
  }

  /** Writes the cost, and starts each multiplier from 0, or with `hasLeast` from the cut's least weight. */
  writeCost(hasLeast: bool): void {
    const relaxation = this.relaxation;
    const last = relaxation.size - 1;
    const cost = this.exchanged.clear(last);
    cost[last] = 1;
    for (let k = 0; k < relaxation.count; k++) {
      const cut = relaxation.cut(k);
      cut.multiplier = hasLeast ? cut.least : 0;
      for (let at = 0; cut.multiplier > 0 && at < cut.columns.length; at++) {
        const j = cut.columns[at];
        cost[j] += (cut.multiplier * cut.slopes.centre(at) * this.scales[j]) / this.scales[last];
      }
    }
  }

  /** Adds the multiplier of a row to that of its cut. */
  raise(k: i32, multiplier: f64): void {
    const cut = this.relaxation.cut(k);
    cut.multiplier += (multiplier * this.scales[this.relaxation.size - 1]) / cut.norm;
  }

  /** Takes the scales off `step`, and writes the point that it leads to. Returns its last entry. */
  follow(isRay: bool): f64 {
    const relaxation = this.relaxation;
    const last = relaxation.size - 1;
    const step = this.step;
    let reach: f64 = 0;
    for (let j = 0; j < last; j++) reach = max(reach, abs(relaxation.centre[j] / this.scales[j]));
    const length: f64 = isRay ? (FAR * (1 + reach)) / largest(step, last + 1) : 1;
    for (let j = 0; j <= last; j++) step[j] *= this.scales[j];
    for (let j = 0; j < last; j++)
      this.exchanged[j] = clamp(relaxation.centre[j] + length * step[j], relaxation.lower[j], relaxation.upper[j]);
    return step[last];
  }

  /** Whether a cut from `first` on excludes the step. */
  isExcluded(first: i32, isRay: bool): bool {
    for (let k = first; k < this.relaxation.count; k++) {
      const cut = this.relaxation.cut(k);
      if (cut.slopeAlong(this.step) + (isRay ? 0 : cut.low) > 1e3 * EPSILON * cut.termsAlong(this.step)) return true;
    }
    return false;
  }

  /** Marks the cuts that fall along the ray. Returns whether any is new. */
  markIdle(): bool {
    let isNew = false;
    for (let k = 0; k < this.relaxation.count; k++) {
      const cut = this.relaxation.cut(k);
      if (cut.isIdle || cut.source.isCapped) continue;
      if (cut.slopeAlong(this.step) < -FAINT * cut.termsAlong(this.step)) isNew = cut.isIdle = true;
    }
    return isNew;
  }
}
