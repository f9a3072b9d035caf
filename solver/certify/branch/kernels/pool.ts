import { dot } from "../../../numeric/kernels/dense.ts";
import { List, Vector } from "../../../numeric/kernels/memory.ts";
import { Box, Space } from "./box.ts";
import { CUT_BITS } from "./codes.ts";
import { enclose } from "./enclose.ts";
import { greater } from "./outward.ts";
import { NONE_HOLDS, Piece } from "./piece.ts";
import { Rows } from "./rows.ts";
import { Simplex } from "./simplex.ts";

/** A point that exceeds a piece by no more than this counts as meeting it, when candidates are picked. */
const SLIGHT_EXCESS: f64 = 1e-9;

/** The index points of the whole tree. A cut is named by its piece, shifted by CUT_BITS, and its place in that. */
@unmanaged
export class Pool {
  readonly rows: Rows;
  readonly simplex: Simplex;
  /** Whether any piece is not linear. */
  readonly isCurved: bool;
  /** Counts the cuts that were ever added. */
  additions: i32 = 0;
  /** Whether the root box is known, on which the rows of linear pieces must hold. */
  hasRows: bool = false;
  /** On an endless root those rows have endless errors, so linear pieces are then imposed on each box like the rest. */
  private scansAll: bool = false;
  private readonly trial: Box;
  private readonly hull: Box;

  constructor(
    private readonly space: Space,
    readonly pieces: List,
    localRows: i32,
  ) {
    let lasting = 0;
    let isCurved = false;
    for (let p = 0; p < pieces.length; p++) {
      const piece = changetype<Piece>(pieces[p]);
      if (piece.isLinear) lasting += piece.capacity;
      else isCurved = true;
    }
    const rows = new Rows(space, localRows, lasting);
    this.isCurved = isCurved;
    this.rows = rows;
    this.simplex = new Simplex(space, rows);
    this.trial = space.newBox();
    this.hull = space.newBox();
  }

  @inline piece(position: i32): Piece {
    return changetype<Piece>(this.pieces[position]);
  }

  /** Returns false where the point is not proved to be in the index set. */
  add(position: i32, point: Vector): bool {
    const piece = this.piece(position);
    this.space.work += piece.cost;
    if (!piece.admits(point)) return false;
    const cut = piece.keep(this.space.work);
    this.additions++;
    if (this.hasRows && piece.isLinear) this.writeLastingRow(position, cut);
    return true;
  }

  writeLastingRows(): void {
    this.hasRows = true;
    this.scansAll = this.isCurved && this.space.root.isEndless(this.space.goal);
    this.simplex.forgetBasis();
    for (let p = 0; p < this.pieces.length; p++)
      if (this.piece(p).isLinear) for (let cut = 0; cut < this.piece(p).count; cut++) this.writeLastingRow(p, cut);
  }

  private writeLastingRow(position: i32, cut: i32): void {
    const piece = this.piece(position);
    if (piece.places[cut] < 0) piece.places[cut] = this.rows.end++;
    else if (this.simplex.sides.includes(piece.places[cut])) this.simplex.forgetBasis();
    const tape = piece.tape(0);
    piece.load(cut);
    enclose(tape, this.space.root);
    this.rows.write(piece.places[cut], tape, tape.root, 1, 0);
    this.rows.cuts[piece.places[cut]] = (position << CUT_BITS) | cut;
  }

  /** Cuts a box down by one cut, and leaves its piece loaded. Returns what `Piece.contractBy` does. */
  contractBy(cut: i32, box: Box): i32 {
    const piece = this.piece(cut >> CUT_BITS);
    piece.load(cut & ((1 << CUT_BITS) - 1));
    this.space.work += 8 * piece.cost;
    return piece.contractBy(box, this.trial, this.hull);
  }

  /** Cuts a box down by every cut. Returns whether any of it is left. */
  contractByAll(box: Box): bool {
    for (let p = 0; p < this.pieces.length; p++)
      for (let cut = 0; cut < this.piece(p).count; cut++)
        if (this.contractBy((p << CUT_BITS) | cut, box) === NONE_HOLDS) return false;
    return true;
  }

  markUsed(cut: i32): void {
    this.piece(cut >> CUT_BITS).lastUsed[cut & ((1 << CUT_BITS) - 1)] = this.space.work;
  }

  /** Adds to `cuts`, while it has fewer than `most`, the most violated cut at x of each piece that is not linear. */
  addViolated(x: Vector, cuts: List, most: i32): void {
    for (let p = 0; p < this.pieces.length; p++) {
      const piece = this.piece(p);
      if (piece.isLinear && !this.scansAll) continue;
      const cut = (p << CUT_BITS) | piece.scan(x);
      this.space.work += f64(piece.count) * piece.cost;
      if (piece.top > 0 && cuts.length < most && !cuts.includes(cut)) cuts.push(cut);
    }
  }

  heightAt(position: i32, x: Vector): f64 {
    const piece = this.piece(position);
    if (!piece.isLinear || !this.hasRows) {
      piece.scan(x);
      return piece.top;
    }
    let top = -Infinity;
    for (let cut = 0; cut < piece.count; cut++)
      top = greater(
        top,
        dot(this.rows.at(piece.places[cut]), x, this.space.size) - this.rows.limits[piece.places[cut]],
      );
    return top;
  }

  /** About what the goal would be if the point last scanned were moved to meet every cut. */
  estimate(goal: f64): f64 {
    let rise: f64 = 0;
    let charge: f64 = 0;
    for (let p = 0; p < this.pieces.length; p++) {
      const piece = this.piece(p);
      if (piece.isLinear) continue;
      if (piece.definesGoal) rise = greater(rise, piece.top);
      else if (piece.top > SLIGHT_EXCESS) charge += piece.price > 0 ? 2 * piece.price * piece.top : Infinity;
    }
    return goal + rise + charge;
  }
}
