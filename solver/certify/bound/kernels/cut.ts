import { List, newList, Vector } from "../../../numeric/kernels/memory.ts";
import { Balls, newBalls } from "./balls.ts";
import { Tape } from "./tape.ts";

/** A function at an index point, from which a cut can be taken at any x. */
@unmanaged
export class Source {
  constructor(
    readonly constraint: i32,
    /** Its weight at the method's solution. */
    readonly multiplier: f64,
    /** Null for a variable's bound. */
    readonly tape: Tape | null,
    readonly point: Vector,
    readonly isEquality: bool,
    /** Whether it is at most what is minimised, and not 0. */
    readonly isCapped: bool,
  ) {}
}

/**
 * value + slopes·d ≤ 0 (or = 0), where d is the step from the centre of a relaxation. The exact value lies from `low` to
 * `high` and the exact slopes within their balls, and with them every feasible point meets the cut.
 */
@unmanaged
export class Cut {
  readonly columns: List;
  /** One for each of `columns`. None is exactly 0. */
  readonly slopes: Balls;
  readonly isEquality: bool;
  low: f64 = 0;
  high: f64 = 0;
  /** The multiplier on trial, how far it may move, and the least that the linear program is to give it. */
  multiplier: f64 = 0;
  room: f64 = 0;
  least: f64 = 0;
  /** Its largest slope in the scaled columns of the linear program. */
  norm: f64 = 0;
  /** It falls along a ray of no cost, so it can have no weight at all. */
  isIdle: bool = false;
  /** It has a part in the best bound so far. */
  isUsed: bool = false;

  constructor(
    readonly source: Source,
    width: i32,
  ) {
    this.columns = newList(width);
    this.slopes = newBalls(width);
    this.isEquality = source.isEquality && !source.isCapped;
  }

  push(column: i32, slope: f64, radius: f64): void {
    this.slopes.set(this.columns.length, slope, radius);
    this.columns.push(column);
  }

  /** Where the cut has a column, or −1. */
  placeOf(column: i32): i32 {
    let at = this.columns.length - 1;
    while (at >= 0 && this.columns[at] !== column) at--;
    return at;
  }

  slopeAlong(direction: Vector): f64 {
    let slope: f64 = 0;
    for (let at = 0; at < this.columns.length; at++) slope += this.slopes.centre(at) * direction[this.columns[at]];
    return slope;
  }

  /** The sizes of the terms of that slope, by which to tell it from rounding. */
  termsAlong(direction: Vector): f64 {
    let terms: f64 = 0;
    for (let at = 0; at < this.columns.length; at++) terms += abs(this.slopes.centre(at) * direction[this.columns[at]]);
    return terms;
  }

  /** target += (weight ± radius) · slopes. */
  addTo(target: Balls, weight: f64, radius: f64): void {
    const slopes = this.slopes;
    for (let at = 0; at < this.columns.length; at++)
      target.addProduct(this.columns[at], slopes.centre(at), slopes.radius(at), weight, radius);
  }
}
