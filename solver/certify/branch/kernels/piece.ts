import { List, newList, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Box } from "./box.ts";
import { contract } from "./contract.ts";
import { enclose, encloseAtIndex } from "./enclose.ts";
import { greater, lesser, UNDERFLOW } from "./outward.ts";
import { Tape } from "./tape.ts";

/** What `contractBy` leaves, where it is not the position of the one alternative that can hold. */
export const NONE_HOLDS = -1;
export const SEVERAL_HOLD = -2;

/**
 * A constraint g ≤ 0, with the index points at which it is imposed. Where its index set moves, each cut is a choice
 * among alternatives: g ≤ 0, or else one of the conditions h ≤ 0 fails, which is −h < 0 or h undefined.
 */
@unmanaged
export class Piece {
  count: i32 = 0;
  /** For each cut, when it was last of use. */
  readonly lastUsed: Vector;
  /** For each cut of a linear piece, the place of its row. */
  readonly places: List;
  /** The sum of its multipliers in the last linear program. */
  price: f64 = 0;
  /** Its highest value at the last point that was scanned. */
  top: f64 = 0;
  cost: f64 = 0;
  private readonly stride: i32;
  private readonly ranges: Vector;

  /**
   * `alternatives` holds the tapes of g and of each −h, and `fences` those of the conditions that do not move. `corners`
   * holds the lowest and the highest corner of the index set's outline, each with `axes` numbers.
   */
  constructor(
    readonly alternatives: List,
    private readonly fences: List,
    readonly corners: Vector,
    readonly axes: i32,
    readonly isLinear: bool,
    /** Whether it is the objective, or its worst case, less the goal variable. */
    readonly definesGoal: bool,
    readonly capacity: i32,
  ) {
    let stride = 0;
    for (let k = 0; k < alternatives.length; k++) stride += 2 * changetype<Tape>(alternatives[k]).carried.length;
    this.stride = stride;
    this.ranges = newVector(capacity * stride);
    this.lastUsed = newVector(capacity);
    this.places = newList(capacity);
    for (let k = 0; k < alternatives.length; k++) this.cost += this.tape(k).cost;
  }

  @inline tape(alternative: i32): Tape {
    return changetype<Tape>(this.alternatives[alternative]);
  }

  /** Whether an index point is proved to meet the conditions that do not move. */
  admits(point: Vector): bool {
    for (let k = 0; k < this.fences.length; k++) {
      const fence = changetype<Tape>(this.fences[k]);
      encloseAtIndex(fence, point);
      if (fence.isPartial || !(fence.high[fence.root] <= 0)) return false;
    }
    for (let k = 0; k < this.alternatives.length; k++) {
      encloseAtIndex(this.tape(k), point);
      if (k > 0 && this.tape(k).isPartial) return false;
    }
    return true;
  }

  /** Keeps the point that was last admitted. When there is no room, the cut that has been idle longest gives way. */
  keep(now: f64): i32 {
    let cut = 0;
    if (this.count < this.capacity) this.places[(cut = this.count++)] = -1;
    else for (let k = 1; k < this.count; k++) if (this.lastUsed[k] < this.lastUsed[cut]) cut = k;
    let ranges = this.ranges.from(cut * this.stride);
    for (let k = 0; k < this.alternatives.length; k++) {
      this.tape(k).store(ranges);
      ranges = ranges.from(2 * this.tape(k).carried.length);
    }
    this.lastUsed[cut] = now;
    return cut;
  }

  load(cut: i32): void {
    let ranges = this.ranges.from(cut * this.stride);
    for (let k = 0; k < this.alternatives.length; k++) {
      this.tape(k).load(ranges);
      ranges = ranges.from(2 * this.tape(k).carried.length);
    }
  }

  /** The cut that is highest at x, or −1 if there is none. Its height becomes `top`. */
  scan(x: Vector): i32 {
    for (let k = 0; k < this.alternatives.length; k++)
      this.tape(k).evaluate(x, this.tape(k).firstVarying, this.tape(k).firstMixed);
    let highest = -1;
    this.top = -Infinity;
    for (let cut = 0; cut < this.count && this.top < Infinity; cut++) {
      this.load(cut);
      let height = Infinity;
      for (let k = 0; k < this.alternatives.length && height > this.top; k++) {
        const tape = this.tape(k);
        const value = tape.evaluate(x, tape.firstMixed, tape.size);
        // The edge of a set belongs to it, and a whole number can stand right there.
        height = !isNaN(value) ? lesser(height, k > 0 && value === 0 ? UNDERFLOW : value) : k > 0 ? -Infinity : height;
      }
      if (height <= this.top) continue;
      this.top = height;
      highest = cut;
    }
    return highest;
  }

  /** Cuts the box down to where one of the loaded alternatives may hold. `trial` and `hull` are scratch space. */
  contractBy(box: Box, trial: Box, hull: Box): i32 {
    if (this.alternatives.length === 1)
      return enclose(this.tape(0), box) && contract(this.tape(0), box) ? 0 : NONE_HOLDS;
    let holding = NONE_HOLDS;
    for (let k = 0; k < this.alternatives.length; k++) {
      const tape = this.tape(k);
      const isDefined = enclose(tape, box);
      if (k > 0 && (!isDefined || tape.isPartial)) return SEVERAL_HOLD;
      if (!isDefined || (k > 0 && tape.low[tape.root] >= 0) || !contract(tape, trial.copy(box))) continue;
      if (holding === NONE_HOLDS) hull.copy(trial);
      for (let j = 0; j < box.size; j++) {
        hull.low[j] = lesser(hull.low[j], trial.low[j]);
        hull.high[j] = greater(hull.high[j], trial.high[j]);
      }
      holding = holding === NONE_HOLDS ? k : SEVERAL_HOLD;
    }
    if (holding !== NONE_HOLDS) box.copy(hull);
    return holding;
  }
}
