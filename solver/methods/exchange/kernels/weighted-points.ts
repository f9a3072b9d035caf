import { Points } from "../../../evaluate/kernels/model.ts";
import { newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Exchange } from "./exchange.ts";

/** Index points with multipliers in the user's units. It has room for those of a vertex, and one more for each piece. */
@unmanaged
export class WeightedPoints {
  count: i32 = 0;
  /** For each point its piece, its multiplier, and room for the most indices. */
  private readonly entries: Vector;
  private readonly stride: i32;

  constructor(private readonly exchange: Exchange) {
    const stride = 2 + exchange.mostIndices;
    this.stride = stride;
    this.entries = newVector((exchange.size + 1 + exchange.pieceCount) * stride);
  }

  piece(k: i32): i32 {
    return i32(this.entries[k * this.stride]);
  }

  multiplier(k: i32): f64 {
    return this.entries[k * this.stride + 1];
  }

  point(k: i32): Vector {
    return this.entries.from(k * this.stride + 2);
  }

  add(piece: i32, point: Vector, multiplier: f64): void {
    const entry = this.entries.from(this.count++ * this.stride);
    entry[0] = piece;
    entry[1] = multiplier;
    entry.from(2).copy(point, this.exchange.piece(piece).dimension);
  }

  raise(k: i32, multiplier: f64): void {
    this.entries[k * this.stride + 1] += multiplier;
  }

  copy(other: WeightedPoints): WeightedPoints {
    this.count = other.count;
    this.entries.copy(other.entries, other.count * this.stride);
    return this;
  }

  countOf(piece: i32): i32 {
    let count = 0;
    for (let k = 0; k < this.count; k++) count += i32(this.piece(k) === piece);
    return count;
  }

  /** The points of one piece, on the stack. Their multipliers go to `multipliers`. */
  gather(piece: i32, multipliers: Vector): Points {
    const dimension = this.exchange.piece(piece).dimension;
    const points = newVector(this.countOf(piece) * dimension);
    let count = 0;
    for (let k = 0; k < this.count; k++) {
      if (this.piece(k) !== piece) continue;
      points.from(count * dimension).copy(this.point(k), dimension);
      multipliers[count++] = this.multiplier(k);
    }
    return new Points(points, count);
  }

  /** For the caller: the count, and then the piece, the multiplier and the point of each. */
  report(): usize {
    const report = newVector(1 + this.count * this.stride);
    report[0] = this.count;
    for (let k = 0, at = 1; k < this.count; k++) {
      const length = 2 + this.exchange.piece(this.piece(k)).dimension;
      report.from(at).copy(this.entries.from(k * this.stride), length);
      at += length;
    }
    return changetype<usize>(report);
  }
}
