import { Scaling } from "../../../evaluate/kernels/scaling.ts";
import { ROW_ENTRIES } from "../../../numeric/kernels/codes.ts";
import { allFinite } from "../../../numeric/kernels/dense.ts";
import { Growing, List, mark, newList, newVector, release, Vector } from "../../../numeric/kernels/memory.ts";
import { Polyhedron, Side } from "../../../subsolve/kernels/polyhedron.ts";
import { IS_EQUALITY } from "./codes.ts";
import { Exchange } from "./exchange.ts";
import { WeightedPoints } from "./weighted-points.ts";

/** So many entries stay in the processor's cache on their way to the rows. */
const ENTRIES_AT_ONCE = 1 << 16;
/** A row's origin is its piece, the position of its point in that piece's list, and −1 for an opposite row or else 1. */
const PIECE = 0;
const POSITION = 1;
const SIGN = 2;
const ORIGIN_LENGTH = 3;

/** One piece's index points. */
@unmanaged
class PointList {
  count: i32 = 0;
  /** How many of the points have rows. */
  written: i32 = 0;
  private readonly points: Growing;

  constructor(
    private readonly dimension: i32,
    capacity: i32,
  ) {
    this.points = new Growing(capacity * dimension);
  }

  from(position: i32): Vector {
    return this.points.numbers.from(position * this.dimension);
  }

  push(points: Vector, count: i32): void {
    this.points.after(this.count * this.dimension, count * this.dimension).copy(points, count * this.dimension);
    this.count += count;
  }
}

/**
 * The index points that stand for the index sets in a finite subproblem, as scaled rows of its polyhedron.
 * An equality gives two opposite rows.
 */
@unmanaged
export class WorkingSet {
  readonly set: Polyhedron;
  private readonly lists: List;
  private readonly rows: Growing;
  private readonly origins: Growing;

  constructor(
    private readonly exchange: Exchange,
    public scaling: Scaling,
  ) {
    const size = exchange.size;
    let capacity = 4 * size + 16;
    const lists = newList(exchange.pieceCount);
    for (let p = 0; p < exchange.pieceCount; p++) {
      const count = exchange.samplesOf(p).count;
      lists.push(changetype<i32>(new PointList(exchange.piece(p).dimension, 2 * count)));
      if (exchange.piece(p).dimension === 0) capacity += exchange.piece(p).has(IS_EQUALITY) ? 2 : 1;
    }
    const rows = new Growing(capacity * (ROW_ENTRIES + size));
    this.lists = lists;
    this.rows = rows;
    this.origins = new Growing(capacity * ORIGIN_LENGTH);
    this.set = new Polyhedron(size, newVector(size), newVector(size), rows.numbers, 0);
  }

  clear(): void {
    this.set.count = 0;
    for (let p = 0; p < this.lists.length; p++) this.list(p).count = this.list(p).written = 0;
  }

  /** Notes `count` index points, to be given rows by `write`. */
  push(piece: i32, points: Vector, count: i32 = 1): void {
    this.list(piece).push(points, count);
  }

  /** Adds the row value + gradient · step ≤ 0 at x for each new point where both are finite. `tolerance` is in scaled units. */
  write(piece: i32, x: Vector, tolerance: f64 = 0): void {
    const set = this.set;
    const size = set.size;
    const list = this.list(piece);
    const isEquality = this.exchange.piece(piece).has(IS_EQUALITY);
    this.makeRoom((isEquality ? 2 : 1) * (list.count - list.written));
    const before = mark();
    const most = min(1 + ENTRIES_AT_ONCE / (size + 1), list.count - list.written);
    const values = newVector(most);
    const gradients = newVector(most * size);
    const normal = newVector(size);
    while (list.written < list.count) {
      const count = min(most, list.count - list.written);
      this.exchange.model.linearise(piece, x, list.from(list.written), count, values, gradients);
      for (let k = 0; k < count; k++, list.written++) {
        for (let sign: f64 = 1; sign > (isEquality ? -2 : 0); sign -= 2) {
          const factor = sign / this.scaling.pieces[piece];
          for (let j = 0; j < size; j++) normal[j] = factor * gradients[k * size + j] * this.scaling.variables[j];
          if (!isFinite(factor * values[k]) || !allFinite(normal, size)) continue;
          const origin = this.origin(set.count);
          origin[PIECE] = piece;
          origin[POSITION] = list.written;
          origin[SIGN] = sign;
          set.add(normal, -factor * values[k], tolerance);
        }
      }
    }
    release(before);
  }

  /** The row of a point, counted in the order pushed, among those from `first` on; −1 where it has none. */
  rowOf(position: i32, sign: f64, first: Side): Side {
    for (let row = first; row < this.set.count; row++)
      if (this.origin(row)[POSITION] === position && this.origin(row)[SIGN] === sign) return row;
    return -1;
  }

  /** Makes each row's limit minus its value at x. */
  revalue(x: Vector): void {
    const before = mark();
    const byPiece = newList(this.lists.length);
    for (let p = 0; p < this.lists.length; p++) {
      const list = this.list(p);
      byPiece.push(changetype<i32>(this.exchange.model.values(p, x, list.from(0), list.count, newVector(list.count))));
    }
    for (let row = 0; row < this.set.count; row++) {
      const origin = this.origin(row);
      const piece = i32(origin[PIECE]);
      const value = changetype<Vector>(byPiece[piece])[i32(origin[POSITION])];
      this.set.setLimit(row, (-origin[SIGN] * value) / this.scaling.pieces[piece]);
    }
    release(before);
  }

  /** Adds a row's index point to `points`, with its multiplier in the user's units. */
  weigh(row: Side, multiplier: f64, points: WeightedPoints): void {
    const origin = this.origin(row);
    const piece = i32(origin[PIECE]);
    const weight = (origin[SIGN] * multiplier * this.scaling.objective) / this.scaling.pieces[piece];
    points.add(piece, this.list(piece).from(i32(origin[POSITION])), weight);
  }

  private makeRoom(rows: i32): void {
    const stride = ROW_ENTRIES + this.set.size;
    this.rows.after(this.set.count * stride, rows * stride);
    this.origins.after(this.set.count * ORIGIN_LENGTH, rows * ORIGIN_LENGTH);
    this.set.rows = this.rows.numbers;
  }

  @inline private list(piece: i32): PointList {
    return changetype<PointList>(this.lists[piece]);
  }

  @inline private origin(row: Side): Vector {
    return this.origins.numbers.from(row * ORIGIN_LENGTH);
  }
}
