import { dot } from "../../../numeric/kernels/dense.ts";
import { List, newList, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Space } from "./box.ts";
import { EPSILON, UNDERFLOW } from "./outward.ts";
import { Relaxation } from "./relax.ts";
import { Tape } from "./tape.ts";

/**
 * Inequalities row·x ≤ limit. The first `localCapacity` places are for rows that hold in the present box only. The rest
 * are the cuts of linear pieces, which hold in the whole tree.
 */
@unmanaged
export class Rows {
  readonly capacity: i32;
  readonly limits: Vector;
  /** With all rounding errors added. */
  readonly safeLimits: Vector;
  /** For each row, the cut that it came from. */
  readonly cuts: List;
  localCount: i32 = 0;
  /** The place after the last lasting row. */
  end: i32;
  private readonly entries: Vector;
  private readonly blames: Vector;
  /** 0 where not yet measured. */
  private readonly norms: Vector;
  private readonly relaxation: Relaxation = new Relaxation();

  constructor(
    private readonly space: Space,
    readonly localCapacity: i32,
    lastingCapacity: i32,
  ) {
    const capacity = localCapacity + lastingCapacity;
    this.capacity = capacity;
    this.end = localCapacity;
    this.limits = newVector(capacity);
    this.safeLimits = newVector(capacity);
    this.norms = newVector(capacity);
    this.cuts = newList(capacity);
    this.entries = newVector(capacity * space.size);
    this.blames = newVector((localCapacity + 1) * space.size);
  }

  at(place: i32): Vector {
    return this.entries.from(place * this.space.size);
  }

  /** How much of the looseness of a local row is due to each variable. Lasting rows share one spare place. */
  blamesAt(place: i32): Vector {
    return this.blames.from(min(place, this.localCapacity) * this.space.size);
  }

  /** Writes the row for sign·(the slot `top` of a tape) ≤ limit. Returns whether it is of any use. */
  write(place: i32, tape: Tape, top: i32, sign: f64, limit: f64): bool {
    const size = this.space.size;
    const relaxation = this.relaxation;
    const row = this.at(place).clear(size);
    relaxation.run(tape, top, sign, row, this.blamesAt(place).clear(size));
    this.space.work += 4 * tape.cost + f64(size);
    const rounded = limit - relaxation.constant;
    const isOfUse = isFinite(rounded + dot(row, row, size));
    if (!isOfUse) row.clear(size);
    this.limits[place] = isOfUse ? rounded : 0;
    this.safeLimits[place] = isOfUse ? rounded + (2 * EPSILON * abs(rounded) + relaxation.error) : 0;
    this.norms[place] = 0;
    return isOfUse;
  }

  /** How much a row changes across a box with sides of these lengths. */
  norm(place: i32, scales: Vector): f64 {
    if (this.norms[place] > 0) return this.norms[place];
    const row = this.at(place);
    let norm = UNDERFLOW;
    for (let j = 0; j < this.space.size; j++) norm += abs(row[j]) * scales[j];
    return (this.norms[place] = norm);
  }

  forgetNorms(): void {
    this.norms.clear(this.localCount);
    this.norms.from(this.localCapacity).clear(this.end - this.localCapacity);
  }

  list(places: List): void {
    places.length = 0;
    for (let place = 0; place < this.localCount; place++) places.push(place);
    for (let place = this.localCapacity; place < this.end; place++) places.push(place);
  }
}
