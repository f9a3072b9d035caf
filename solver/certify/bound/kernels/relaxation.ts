import { addUp } from "../../../numeric/intervals/rounding.ts";
import { List, newList, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Balls, newBalls } from "./balls.ts";
import { NO_CONSTRAINT } from "./codes.ts";
import { Cut, Source } from "./cut.ts";
import { Tape } from "./tape.ts";

const FIRST_CAPACITY = 64;

/**
 * A linear program: minimise the last column, within bounds on all and subject to cuts. The columns are the steps of
 * the variables from `centre`, and last the step of what is minimised from `height`.
 */
@unmanaged
export class Relaxation {
  /** For each column, the ends of an interval that holds its step. */
  readonly low: Vector;
  readonly high: Vector;
  /** The best bound on the last step that has been proved. */
  best: f64 = -Infinity;
  private cuts: List = newList(FIRST_CAPACITY);
  private capacity: i32 = FIRST_CAPACITY;
  private readonly scratch: Balls = newBalls(2);

  /** `size` counts the columns. */
  constructor(
    readonly size: i32,
    readonly centre: Vector,
    readonly lower: Vector,
    readonly upper: Vector,
    private readonly height: f64,
  ) {
    const low = newVector(size);
    const high = newVector(size);
    for (let j = 0; j < size; j++) {
      low[j] = j < size - 1 ? -addUp(-lower[j], centre[j]) : -Infinity;
      high[j] = j < size - 1 ? addUp(upper[j], -centre[j]) : Infinity;
    }
    this.low = low;
    this.high = high;
  }

  @inline get count(): i32 {
    return this.cuts.length;
  }

  @inline cut(k: i32): Cut {
    return changetype<Cut>(this.cuts[k]);
  }

  add(cut: Cut | null): void {
    if (cut === null) return;
    if (this.count === this.capacity) {
      const longer = newList((this.capacity *= 2));
      for (let k = 0; k < this.count; k++) longer.push(this.cuts[k]);
      this.cuts = longer;
    }
    this.cuts.push(changetype<i32>(cut));
  }

  /** Adds each finite bound as a cut, so that it can have a multiplier like any other. */
  addBounds(): void {
    const source = new Source(NO_CONSTRAINT, 0, null, this.centre, false, false);
    for (let side = 0; side < 2 * this.size; side++) {
      const value = side & 1 ? -this.high[side >> 1] : this.low[side >> 1];
      if (!isFinite(value)) continue;
      const cut = new Cut(source, 1);
      cut.push(side >> 1, side & 1 ? 1 : -1, 0);
      cut.low = cut.high = value;
      this.add(cut);
    }
  }

  /** A source's tangent at x, with its origin moved to the centre. Null where none is shown to lie below. */
  cutAt(source: Source, x: Vector): Cut | null {
    const tape = changetype<Tape>(source.tape);
    if (!tape.touch(x, source.point)) return null;
    // An equality is violated on either side.
    const sign: f64 = source.isEquality && source.isCapped && tape.values.high(tape.root) < 0 ? -1 : 1;
    const cut = new Cut(source, tape.found.length + 1);
    const value = this.scratch;
    value.set(0, sign * tape.values.centre(tape.root), tape.values.radius(tape.root));
    if (source.isCapped) value.add(0, -this.height, 0);
    for (let at = 0; at < tape.found.length; at++) {
      const slot = tape.found[at];
      const j = tape.first(slot);
      cut.push(j, sign * tape.weights.centre(slot), tape.weights.radius(slot));
      if (x[j] === this.centre[j]) continue;
      value.set(1, this.centre[j], 0);
      value.add(1, -x[j], 0);
      value.addProduct(0, cut.slopes.centre(at), cut.slopes.radius(at), value.centre(1), value.radius(1));
    }
    if (source.isCapped) cut.push(this.size - 1, -1, 0);
    cut.low = value.low(0);
    cut.high = value.high(0);
    return value.isFinite(0) ? cut : null;
  }

  /** ρ = cost + Σ multiplier · slopes. */
  residual(): Balls {
    const residual = newBalls(this.size);
    residual.set(this.size - 1, 1, 0);
    for (let k = 0; k < this.count; k++) {
      const cut = this.cut(k);
      if (cut.multiplier !== 0) cut.addTo(residual, cut.multiplier, 0);
    }
    return residual;
  }
}
