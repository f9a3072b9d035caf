import { Scaling } from "../../../evaluate/kernels/scaling.ts";
import { Growing, List, mark, newList, newVector, release, Vector } from "../../../numeric/kernels/memory.ts";
import { heightOf } from "../../../separate/kernels/peaks.ts";
import { FIND_PEAKS, IS_EQUALITY, IS_LEVEL, RECORD } from "./codes.ts";
import { Exchange } from "./exchange.ts";
import { RESOLVED, WORST_CASE_SHARE } from "./tolerances.ts";

/** A point in the user's units, with the objective and the peaks of every piece there. */
@unmanaged
export class Separation {
  readonly x: Vector;
  /** The objective, the violation, the tops, and then the report of each piece's search. */
  readonly record: Growing;
  /** Where in `record` each report begins, and where the last ends. */
  private readonly starts: List;

  constructor(private readonly exchange: Exchange) {
    this.x = newVector(exchange.size);
    this.record = new Growing(64 + 4 * exchange.pieceCount + 4 * exchange.size);
    this.starts = newList(exchange.pieceCount + 1);
  }

  @inline get objective(): f64 {
    return this.record.numbers[0];
  }

  /** The largest of the tops, or 0 where that is negative. */
  @inline get violation(): f64 {
    return this.record.numbers[1];
  }

  get isDefined(): bool {
    return isFinite(this.objective + this.violation);
  }

  /** A piece's largest value (absolute, for an equality): ∞ where it is undefined, −∞ for an empty index set. */
  top(piece: i32): f64 {
    return this.record.numbers[2 + piece];
  }

  peakCount(piece: i32): i32 {
    return i32(this.record.numbers[this.starts[piece]]);
  }

  /** A peak's value, followed by its point. The highest is the first. */
  peak(piece: i32, position: i32): Vector {
    return this.record.numbers.from(this.starts[piece] + 1 + position * (1 + this.exchange.piece(piece).dimension));
  }

  /** The position of the peak nearest to `point`; −1 where there is none. */
  nearestPeak(piece: i32, point: Vector): i32 {
    let nearest = -1;
    let least: f64 = Infinity;
    for (let k = 0, count = this.peakCount(piece); k < count; k++) {
      const distance = this.distanceTo(piece, k, point);
      if (distance >= least) continue;
      least = distance;
      nearest = k;
    }
    return nearest;
  }

  distanceTo(piece: i32, position: i32, point: Vector): f64 {
    return position < 0 ? Infinity : this.exchange.piece(piece).distance(this.peak(piece, position).from(1), point);
  }

  /** Searches at x. */
  measure(): void {
    const exchange = this.exchange;
    const x = this.x;
    let used = 2 + exchange.pieceCount;
    let violation: f64 = 0;
    for (let p = 0; p < exchange.pieceCount; p++) {
      const before = mark();
      const piece = exchange.piece(p);
      const search = piece.search;
      const found = search ? search.find(x, 0) : changetype<Vector>(exchange.ask(FIND_PEAKS, p, changetype<usize>(x)));
      const length = 1 + i32(found[0]) * (1 + piece.dimension);
      const top: f64 = found[0] === 0 ? -Infinity : heightOf(found[1]);
      this.record.after(used, length).copy(found, length);
      this.record.numbers[2 + p] = piece.has(IS_EQUALITY) ? abs(top) : top;
      this.starts[p] = used;
      used += length;
      violation = max(violation, this.top(p));
      release(before);
    }
    this.starts[exchange.pieceCount] = used;
    exchange.model.values(exchange.pieceCount, x, x, 1, this.record.numbers);
    this.record.numbers[1] = violation;
  }

  copy(other: Separation): Separation {
    const count = this.exchange.pieceCount;
    this.x.copy(other.x, this.exchange.size);
    for (let p = 0; p <= count; p++) this.starts[p] = other.starts[p];
    this.record.after(0, other.starts[count]).copy(other.record.numbers, other.starts[count]);
    return this;
  }

  meetsAims(scaling: Scaling): bool {
    for (let p = 0; p < this.exchange.pieceCount; p++) {
      if (!(this.top(p) <= this.exchange.aimFor(scaling, p))) return false;
      // A worst case is wanted to a share of itself, however small it is.
      const ofLevel = max(WORST_CASE_SHARE * abs(this.objective), RESOLVED * scaling.pieces[p]);
      if (this.exchange.piece(p).has(IS_LEVEL) && this.top(p) > ofLevel) return false;
    }
    return true;
  }

  /** Reports this point as an iteration, whose subproblem had so many rows. */
  recordIteration(innerSteps: i32, rows: i32): void {
    this.exchange.ask(RECORD, changetype<usize>(this.x), changetype<usize>(this.record.numbers), innerSteps, rows);
  }
}
