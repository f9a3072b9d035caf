/** The ways in which the multipliers on the cuts are put to the proof. `width` is how low a bound is good enough. */
import { EPSILON } from "../../../numeric/kernels/dense.ts";
import { List, mark, newList, newVector, release } from "../../../numeric/kernels/memory.ts";
import { Basis } from "./basis.ts";
import { FAINT, NO_CONSTRAINT, SHARE } from "./codes.ts";
import { Program } from "./program.ts";
import { Relaxation } from "./relaxation.ts";
import { leastProduct, verify } from "./verify.ts";

/** An active cut is priced as if it had this much slack, in scaled units, since the solution may move off it. */
const LEAST_SLACK: f64 = 1e-4;

/** A multiplier has as much room as it is above 0, and that of an equality as much as any. */
export function giveRooms(relaxation: Relaxation): void {
  let most: f64 = 0;
  for (let k = 0; k < relaxation.count; k++) most = max(most, abs(relaxation.cut(k).multiplier));
  for (let k = 0; k < relaxation.count; k++) {
    const cut = relaxation.cut(k);
    cut.room = cut.isEquality ? most : max(cut.multiplier, 0);
  }
}

/** Marks the columns of the cuts that have room, but for those whose bounds absorb the residual at little cost. */
function columnsToCancel(relaxation: Relaxation, width: f64): List {
  const size = relaxation.size;
  const residual = relaxation.residual();
  const terms = newVector(size).clear(size);
  const wanted = newList(size).fill(0, size);
  for (let k = 0; k < relaxation.count; k++) {
    const cut = relaxation.cut(k);
    for (let at = 0; cut.room > 0 && at < cut.columns.length; at++) {
      wanted[cut.columns[at]] = 1;
      terms[cut.columns[at]] += abs(cut.multiplier * cut.slopes.centre(at));
    }
  }
  for (let j = 0; j < size; j++) {
    // The correction of the other columns disturbs this one a little.
    const isBoxed = isFinite(relaxation.high[j] - relaxation.low[j]);
    residual.add(j, 0, (isBoxed ? 64 * EPSILON : FAINT) * terms[j]);
    const cost = -leastProduct(residual, j, relaxation.low[j], relaxation.high[j]);
    if ((isBoxed || terms[j] > 0) && cost <= (SHARE * width) / f64(size)) wanted[j] = 0;
  }
  return wanted;
}

/** Gives the method's own multipliers to the objective and to the cuts from `first` on, and 0 to the others. */
export function useOwn(relaxation: Relaxation, first: i32): void {
  for (let k = 0; k < relaxation.count; k++) {
    const source = relaxation.cut(k).source;
    const isOwn = k >= first || (k === 0 && source.constraint === NO_CONSTRAINT);
    relaxation.cut(k).multiplier = isOwn ? source.multiplier : 0;
  }
}

/** Tries the multipliers as they are, and then with the correction of a basis. Returns the best bound so far. */
export function tryAsTheyAre(relaxation: Relaxation, width: f64): f64 {
  const before = mark();
  const basis = new Basis(relaxation);
  if (verify(relaxation, basis) < -width) {
    giveRooms(relaxation);
    if (basis.choose(columnsToCancel(relaxation, width), true)) verify(relaxation, basis);
  }
  release(before);
  return relaxation.best;
}

function keepLeast(relaxation: Relaxation, pivots: List, isKept: List): void {
  for (let at = 0; at < pivots.length; at += 2) isKept[pivots[at]] = i32(!relaxation.cut(pivots[at]).isEquality);
}

/** Chooses a basis, and a least weight for each of its cuts, which together cost about `allowed`. Null where that fails. */
export function makeRoom(program: Program, width: f64, allowed: f64): Basis | null {
  const relaxation = program.relaxation;
  const basis = new Basis(relaxation);
  giveRooms(relaxation);
  for (let k = 0; k < relaxation.count; k++) {
    const cut = relaxation.cut(k);
    const slack = abs(cut.low + cut.slopeAlong(program.step)) + LEAST_SLACK * cut.norm;
    cut.least = cut.isIdle || slack === 0 ? 0 : allowed / (f64(relaxation.size) * slack);
    cut.room += cut.least;
  }
  if (!basis.choose(columnsToCancel(relaxation, width), false)) return null;
  const isKept = newList(relaxation.count).fill(0, relaxation.count);
  keepLeast(relaxation, basis.leading, isKept);
  keepLeast(relaxation, basis.core, isKept);
  keepLeast(relaxation, basis.trailing, isKept);
  for (let k = 0; k < relaxation.count; k++) if (!isKept[k]) relaxation.cut(k).least = 0;
  return basis;
}

/** Tries the multipliers, if any were found, with a basis from `makeRoom`. Frees it, and all that was allocated since. */
export function tryWithRoom(relaxation: Relaxation, basis: Basis, areFound: bool): f64 {
  const bound: f64 = areFound ? verify(relaxation, basis) : -Infinity;
  release(changetype<usize>(basis));
  return bound;
}
