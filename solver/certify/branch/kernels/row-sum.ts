import { newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Box, Space } from "./box.ts";
import { EPSILON, UNDERFLOW } from "./outward.ts";
import { Rows } from "./rows.ts";

/** A weighted sum of rows, with its rounding errors. It holds whatever the weights (Neumaier and Shcherbina 2004). */
@unmanaged
export class RowSum {
  private readonly entries: Vector;
  /** For each entry, the sum of the sizes of its terms. */
  private readonly sizes: Vector;
  private limit: f64 = 0;
  private limitSize: f64 = 0;
  private count: i32 = 0;

  constructor(
    private readonly space: Space,
    private readonly rows: Rows,
  ) {
    this.entries = newVector(space.size);
    this.sizes = newVector(space.size);
  }

  clear(): void {
    this.entries.clear(this.space.size);
    this.sizes.clear(this.space.size);
    this.limit = 0;
    this.limitSize = 0;
    this.count = 0;
  }

  /** A weight that is not positive is passed over. */
  add(place: i32, weight: f64): void {
    if (!(weight > 0)) return;
    const row = this.rows.at(place);
    for (let j = 0; j < this.space.size; j++) {
      if (row[j] === 0) continue;
      this.entries[j] += weight * row[j];
      this.sizes[j] += abs(weight * row[j]) + UNDERFLOW;
    }
    this.limit += weight * this.rows.safeLimits[place];
    this.limitSize += abs(weight * this.rows.safeLimits[place]);
    this.count++;
  }

  /** Cuts a box down to where the sum holds, and returns whether any of it is left. The sum is then spent. */
  narrow(box: Box): bool {
    const error = f64(this.count + 2) * EPSILON;
    for (let j = 0; j < box.size; j++) {
      if (!isFinite(this.sizes[j])) return true;
      this.sizes[j] *= error;
    }
    this.space.work += f64(box.size * box.size);
    return box.narrowBy(this.entries, this.sizes, this.limit + error * this.limitSize + UNDERFLOW);
  }
}
