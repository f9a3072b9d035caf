import { Points } from "../../../evaluate/kernels/model.ts";
import { Vector } from "../../../numeric/kernels/memory.ts";
import { Motion } from "../../../separate/kernels/motion.ts";
import { Search } from "../../../separate/kernels/search.ts";

/** What the loops know of a piece, beside its function. */
@unmanaged
export class Piece {
  /** Loaded when a peak of it first moves. */
  motion: Motion | null = null;

  /** For each axis, `ranges` has the number of its ranges and then their ends. With no `search`, the caller finds the peaks. */
  constructor(
    readonly dimension: i32,
    private readonly traits: i32,
    private readonly ranges: Vector,
    readonly search: Search | null,
  ) {}

  @inline has(traits: i32): bool {
    return (this.traits & traits) !== 0;
  }

  /** How far apart two index points lie, as a fraction of the set. */
  distance(a: Vector, b: Vector): f64 {
    let apart: f64 = 0;
    for (let axis = 0, union = this.ranges; axis < this.dimension; axis++) {
      const ends = 2 * i32(union[0]);
      apart = max(apart, abs(a[axis] - b[axis]) / (union[ends] - union[1] || 1));
      union = union.from(1 + ends);
    }
    return apart;
  }

  /** Whether each of the points is at an end of a range on every axis. */
  areInCorners(points: Points): bool {
    for (let axis = 0, union = this.ranges; axis < this.dimension; axis++) {
      const ends = 2 * i32(union[0]);
      for (let k = 0; k < points.count; k++) {
        let end = 1;
        while (end <= ends && union[end] !== points.points[k * this.dimension + axis]) end++;
        if (end > ends) return false;
      }
      union = union.from(1 + ends);
    }
    return true;
  }
}

export function createPiece(dimension: i32, traits: i32, ranges: Vector, search: Search | null): Piece {
  return new Piece(dimension, traits, ranges, search);
}
