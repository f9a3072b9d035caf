import { Model, Points } from "../../../evaluate/kernels/model.ts";
import { Scaling } from "../../../evaluate/kernels/scaling.ts";
import { OBJECTIVE_FLOOR } from "../../../numeric/kernels/codes.ts";
import { callBack } from "../../../numeric/kernels/host.ts";
import { List, mark, release, Vector } from "../../../numeric/kernels/memory.ts";
import { HAS_BETTER_BASIS, IS_MOVING } from "./codes.ts";
import { Piece } from "./piece.ts";
import { SCALED_VIOLATION, TOLERANCE_SHARE } from "./tolerances.ts";

/** What the linear loop and the Newton steps share. */
@unmanaged
export class Exchange {
  readonly size: i32;
  readonly pieceCount: i32;
  /** The most indices of any piece. */
  mostIndices: i32 = 0;
  hasMovingSets: bool = false;

  /**
   * `samples` lists, for each piece, the points with which the working set starts. Peaks do not move where the index
   * sets are fixed grids. The bounds hold a variable that nothing depends on at its start.
   */
  constructor(
    readonly model: Model,
    private readonly pieces: List,
    readonly samples: List,
    readonly peaksMove: bool,
    readonly start: Vector,
    readonly lower: Vector,
    readonly upper: Vector,
    readonly tolerance: f64,
    readonly optimality: f64,
    readonly iterationLimit: f64,
    readonly callbacks: List,
  ) {
    this.size = model.size;
    this.pieceCount = pieces.length;
    for (let p = 0; p < pieces.length; p++) {
      this.mostIndices = max(this.mostIndices, this.piece(p).dimension);
      if (this.piece(p).has(IS_MOVING)) this.hasMovingSets = true;
    }
  }

  piece(position: i32): Piece {
    return changetype<Piece>(this.pieces[position]);
  }

  samplesOf(piece: i32): Points {
    return changetype<Points>(this.samples[piece]);
  }

  /** So many of a piece's peaks are worth a row. */
  get mostPeaks(): i32 {
    return 2 * this.size + 20;
  }

  /** Calls the caller. The answer lies on the stack. */
  ask(callback: i32, a: usize = 0, b: usize = 0, c: usize = 0, d: usize = 0): usize {
    return callBack(this.callbacks[callback], a, b, c, d, 0);
  }

  /** A loop that sees signs of a nearly dependent basis asks this, and gives up if there is a better one. */
  hasBetterBasis(): bool {
    const before = mark();
    const answer = this.ask(HAS_BETTER_BASIS);
    release(before);
    return answer !== 0;
  }

  /** Writes the bounds in scaled variables. */
  scaleBounds(scaling: Scaling, lower: Vector, upper: Vector): void {
    for (let j = 0; j < this.size; j++) {
      lower[j] = this.lower[j] / scaling.variables[j];
      upper[j] = this.upper[j] / scaling.variables[j];
    }
  }

  /** The violation to aim for in one piece: well within the tolerance, and small beside the piece's own scale. */
  aimFor(scaling: Scaling, piece: i32): f64 {
    return min(TOLERANCE_SHARE * this.tolerance, SCALED_VIOLATION * scaling.pieces[piece]);
  }

  /** The error in the objective to aim for. */
  allowedGap(scaling: Scaling, objective: f64): f64 {
    return this.tolerance * (abs(objective) + OBJECTIVE_FLOOR * min(1.0, scaling.objective));
  }
}

export function createExchange(
  model: Model,
  pieces: List,
  samples: List,
  peaksMove: bool,
  start: Vector,
  lower: Vector,
  upper: Vector,
  tolerance: f64,
  optimality: f64,
  iterationLimit: f64,
  callbacks: List,
): Exchange {
  return new Exchange(
    model,
    pieces,
    samples,
    peaksMove,
    start,
    lower,
    upper,
    tolerance,
    optimality,
    iterationLimit,
    callbacks,
  );
}
