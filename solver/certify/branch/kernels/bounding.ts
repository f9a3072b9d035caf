import { addScaled } from "../../../numeric/kernels/dense.ts";
import { List, newList, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Box, Space } from "./box.ts";
import { CUT_BITS } from "./codes.ts";
import { greater, lesser, within } from "./outward.ts";
import { NONE_HOLDS, Piece } from "./piece.ts";
import { Pool } from "./pool.ts";

const MOST_ROUNDS = 8;
/** Another round follows one that took this share off the range of the goal, or off that of a curved variable. */
const PROGRESS: f64 = 0.25;
/** What all the cuts that were tried count for in the blame, beside those that have multipliers. */
const IDLE_BLAME: f64 = 0.2;

/** Works on one box, in rounds: contract it by some cuts, relax them, solve the linear program, and look for other cuts. */
@unmanaged
export class Bounding {
  /** Where the last linear program ended. */
  readonly point: Vector;
  /** For each variable, how much splitting its range promises. */
  readonly blames: Vector;
  /** About what the goal is near `point`, once the cuts are met. */
  estimate: f64 = 0;
  private readonly due: List;
  private readonly before: Box;

  /** A box hands at most `mostCuts` cuts on to its parts. */
  constructor(
    private readonly space: Space,
    private readonly pool: Pool,
    private readonly mostCuts: i32,
  ) {
    this.point = newVector(space.size);
    this.blames = newVector(space.size);
    this.due = newList(2 * mostCuts);
    this.before = space.newBox();
  }

  /** Cuts the box down, and returns whether any of it is left. `cuts` come from its parent, and go to its parts. */
  run(box: Box, cuts: List): bool {
    const space = this.space;
    const pool = this.pool;
    const due = this.due;
    if (pool.rows.localCount > 0) pool.simplex.forgetBasis();
    pool.rows.localCount = 0;
    this.blames.clear(space.size);
    for (let j = 0; j < space.size; j++) this.point[j] = box.centre(j);
    due.length = 0;
    for (let k = 0; k < cuts.length; k++) due.push(cuts[k]);
    // Whatever holds the goal up is violated far below it.
    if (box.low[space.goal] === -Infinity) {
      this.point[space.goal] = -f64.MAX_VALUE;
      pool.addViolated(this.point, due, 2 * this.mostCuts);
    }
    for (let round = 0; ; round++) {
      this.before.copy(box);
      for (let k = 0; k < due.length; k++) if (!this.impose(due[k], box)) return false;
      if (!pool.simplex.narrow(box, space.goal, 1)) return false;
      for (let j = 0; j < space.size; j++) this.point[j] = within(pool.simplex.x[j], box.low[j], box.high[j]);
      this.takeMultipliers(cuts);
      due.length = 0;
      pool.addViolated(this.point, due, this.mostCuts);
      const hasShrunk = this.hasShrunk(box);
      const hasRisen = box.width(space.goal) < (1 - PROGRESS) * this.before.width(space.goal);
      const isWorthIt = round === 0 || hasShrunk || hasRisen;
      if (!pool.isCurved || !isWorthIt || round === MOST_ROUNDS || (due.length === 0 && !hasShrunk)) break;
      for (let k = 0; hasShrunk && k < cuts.length; k++) if (!due.includes(cuts[k])) due.push(cuts[k]);
    }
    for (let k = 0; k < due.length && cuts.length < this.mostCuts; k++) if (!cuts.includes(due[k])) cuts.push(due[k]);
    this.estimate = pool.estimate(this.point[space.goal]);
    this.weighBlames(box);
    return true;
  }

  /** Contracts the box by a cut, and adds the cut's relaxation to the linear program. */
  private impose(cut: i32, box: Box): bool {
    const rows = this.pool.rows;
    const holding = this.pool.contractBy(cut, box);
    this.pool.markUsed(cut);
    if (holding === NONE_HOLDS) return false;
    if (rows.localCount === rows.localCapacity) return true;
    const piece = this.pool.piece(cut >> CUT_BITS);
    const place = rows.localCount;
    if (holding < 0) return this.blameChoice(piece, place, box);
    const tape = piece.tape(holding);
    tape.evaluate(this.point, tape.firstVarying, tape.size);
    if (rows.write(place, tape, tape.root, 1, 0)) rows.cuts[rows.localCount++] = cut;
    this.addShares(rows.blamesAt(place), 1);
    return true;
  }

  /** A choice among alternatives gives no row. It is decided by splitting the variables that they change with most. */
  private blameChoice(piece: Piece, place: i32, box: Box): bool {
    const rows = this.pool.rows;
    for (let k = 0; k < piece.alternatives.length; k++) {
      const tape = piece.tape(k);
      if (tape.low[tape.root] > 0) continue;
      rows.write(place, tape, tape.root, 1, 0);
      const blames = rows.blamesAt(place);
      for (let j = 0; j < box.size; j++) blames[j] += abs(rows.at(place)[j]) * lesser(box.width(j), 1e30);
      this.addShares(blames, 1);
    }
    return true;
  }

  /** Adds blames that are scaled to sum to `total`. */
  private addShares(blames: Vector, total: f64): void {
    let sum: f64 = 0;
    for (let j = 0; j < this.space.size; j++) sum += blames[j];
    if (sum > 1e-300 && sum < Infinity) addScaled(this.blames, total / sum, blames, this.space.size);
  }

  /** Prices the pieces, and lists the cuts that hold the point in place. */
  private takeMultipliers(cuts: List): void {
    const pool = this.pool;
    for (let p = 0; pool.isCurved && p < pool.pieces.length; p++) pool.piece(p).price = 0;
    cuts.length = 0;
    for (let k = 0; k < this.space.size; k++) {
      const side = pool.simplex.sides[k];
      if (side < 0) continue;
      const cut = pool.rows.cuts[side];
      pool.markUsed(cut);
      if (side >= pool.rows.localCapacity) continue;
      pool.piece(cut >> CUT_BITS).price += pool.simplex.multipliers[k];
      if (!cuts.includes(cut)) cuts.push(cut);
    }
  }

  private hasShrunk(box: Box): bool {
    for (let j = 0; j < box.size; j++)
      if (this.space.isCurved[j] && box.width(j) < (1 - PROGRESS) * this.before.width(j)) return true;
    return false;
  }

  /** The looseness of a row with a multiplier is missing from the bound, so it counts by how much of the gap it explains. */
  private weighBlames(box: Box): void {
    const size = this.space.size;
    const simplex = this.pool.simplex;
    const rows = this.pool.rows;
    if (!this.pool.isCurved) return;
    const total = rows.blamesAt(rows.localCapacity).copy(this.blames, size);
    this.blames.clear(size);
    this.addShares(total, IDLE_BLAME);
    total.clear(size);
    for (let k = 0; k < size; k++)
      if (simplex.sides[k] >= 0 && simplex.sides[k] < rows.localCapacity)
        addScaled(total, simplex.multipliers[k], rows.blamesAt(simplex.sides[k]), size);
    let sum: f64 = 0;
    for (let j = 0; j < size; j++) sum += total[j];
    const gap = lesser(box.width(this.space.goal), 1 + abs(this.point[this.space.goal]));
    this.addShares(total, lesser(sum / greater(gap, 1e-300), 1));
  }
}
