import { Growing, Vector } from "../../../numeric/kernels/memory.ts";

/** For how many iterations a cut is kept. Where peaks are not isolated, cuts are all that describes the constraint. */
export const CUT_LIFE = 8;

/** The index points of one piece that were active or violated lately, each after the iteration in which it was. */
@unmanaged
export class Cuts {
  count: i32 = 0;
  private readonly entries: Growing;

  constructor(private readonly dimension: i32) {
    this.entries = new Growing(dimension > 0 ? 2 * CUT_LIFE * (1 + dimension) : 0);
  }

  at(k: i32): Vector {
    return this.entries.numbers.from(k * (1 + this.dimension));
  }

  add(point: Vector, iteration: f64): void {
    const entry = this.entries.after(this.count++ * (1 + this.dimension), 1 + this.dimension);
    entry[0] = iteration;
    entry.from(1).copy(point, this.dimension);
  }
}
