import { newVector, Vector } from "../../../numeric/kernels/memory.ts";

/** How many numbers say where a box came from: the side of the split that made it, or −1, and how far that moved the point. */
export const ORIGIN_LENGTH = 2;

/**
 * By how much the bound has risen, on average, for each step by which a variable was pushed down or up (Bénichou and
 * others 1971). Side 2j is variable j pushed down, and 2j + 1 pushed up.
 */
@unmanaged
export class PseudoCosts {
  private readonly gains: Vector;
  private readonly counts: Vector;

  constructor(size: i32) {
    this.gains = newVector(2 * size).clear(2 * size);
    this.counts = newVector(2 * size).clear(2 * size);
  }

  learn(origin: Vector, gain: f64): void {
    if (origin[0] < 0 || !isFinite(gain)) return;
    const side = i32(origin[0]);
    this.gains[side] += gain / origin[1];
    this.counts[side] += 1;
  }

  /** A side that has hardly been tried looks better than it may be, so that it is. */
  rate(side: i32, hope: f64): f64 {
    return (this.gains[side] + hope) / (this.counts[side] + 1);
  }
}
