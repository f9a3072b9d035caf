import { Vector } from "../../../numeric/kernels/memory.ts";
import {
  ABSOLUTE_ACCURACY,
  IS_EXHAUSTED,
  LEVEL,
  POLL_INTERVAL,
  RECORD,
  RELATIVE_ACCURACY,
  THRESHOLD,
  WORK,
} from "../codes.ts";
import * as host from "../host.ts";

/** No search is given up for lack of progress before this much work. */
const PATIENCE: f64 = 2e8;

/** What a search is after, and the work that it has done. The host shares the numbers: see `codes.ts`. */
@unmanaged
export class Aim {
  private spent: f64 = 0;
  private nextLook: f64 = PATIENCE / 2;
  private distanceBefore: f64 = Infinity;

  constructor(private shared: Vector) {}

  /** A bound that is no higher needs no more work. It may rise as points are found. */
  get level(): f64 {
    return this.shared[LEVEL];
  }

  get record(): f64 {
    return this.shared[RECORD];
  }

  get isExhausted(): bool {
    return this.shared[IS_EXHAUSTED] !== 0;
  }

  /** How closely a maximum above the level is wanted, or a negative number if `value` may not be one. */
  accuracy(value: f64, error: f64): f64 {
    const shared = this.shared;
    return value - error > shared[THRESHOLD] ? shared[ABSOLUTE_ACCURACY] + shared[RELATIVE_ACCURACY] * abs(value) : -1;
  }

  spend(work: f64): void {
    this.spent += work;
    this.shared[WORK] += work;
    if (this.shared[WORK] >= POLL_INTERVAL) host.report(0, this.shared);
  }

  /** From the distance that is still to go: true once twice the work no longer halves it. */
  isHopeless(distance: f64): bool {
    if (this.spent < this.nextLook) return false;
    const isStuck = this.nextLook >= PATIENCE && !(distance < this.distanceBefore / 2);
    this.nextLook *= 2;
    this.distanceBefore = distance;
    return isStuck;
  }
}
