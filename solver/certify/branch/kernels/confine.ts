/**
 * Bounds for variables that have none, from the level set. Contraction leaves ranges on the parts of each cut that are
 * affine in those variables. With the other variables held, the ranges describe a polyhedron. Widened to hold a centre,
 * and shown by linear programs to stay strictly inside a trial box around it, that convex set cannot come back outside.
 */
import { List, mark, newList, newVector, release, Vector } from "../../../numeric/kernels/memory.ts";
import { mustStop } from "../../../numeric/kernels/host.ts";
import { Box, Space } from "./box.ts";
import * as codes from "./codes.ts";
import { enclose } from "./enclose.ts";
import { greater, lesser } from "./outward.ts";
import { Pool } from "./pool.ts";
import { Rows } from "./rows.ts";
import { Simplex } from "./simplex.ts";
import { Tape } from "./tape.ts";

/** The reach of the trial box, as a multiple of the size of the centre. */
const TRIAL_REACH: f64 = 1e7;
/** The most entries that the rows may have. */
const MOST_ENTRIES = 2_000_000;
/** How a slot depends on the endless variables. */
const HELD = 0;
const AFFINE = 1;
const CURVED = 2;

function degreeOf(tape: Tape, slot: i32, degrees: List, root: Box, ignored: i32): i32 {
  const code = tape.code(slot);
  if (slot < tape.firstVarying) return HELD;
  if (code === codes.VARIABLE && tape.argument(slot, 1) === ignored) return CURVED;
  if (code === codes.VARIABLE) return root.magnitude(tape.argument(slot, 1)) === Infinity ? AFFINE : HELD;
  if (code === codes.FOREIGN) {
    const operands = tape.operands(slot);
    for (let k = 0; k < operands.length; k++) if (degrees[operands[k]] !== HELD) return CURVED;
    return HELD;
  }
  const a = degrees[tape.argument(slot, 1)];
  const b = degrees[tape.argument(slot, 2)];
  if (code <= codes.NEGATE) return max(a, b);
  if (code === codes.MULTIPLY) return min(a + b, CURVED);
  if (code === codes.DIVIDE && b === HELD) return a;
  return a + b + degrees[tape.argument(slot, 3)] > 0 ? CURVED : HELD;
}

/** The affine slots that are not part of a larger one. */
function affineParts(tape: Tape, root: Box, ignored: i32): List {
  const degrees = newList(tape.size);
  const parts = newList(2 * tape.size + 1);
  for (let slot = 0; slot < tape.size; slot++) {
    degrees[slot] = degreeOf(tape, slot, degrees, root, ignored);
    for (let k = 1; k <= 2 && degrees[slot] === CURVED; k++)
      if (degrees[tape.argument(slot, k)] === AFFINE) parts.push(tape.argument(slot, k));
  }
  if (degrees[tape.root] === AFFINE) parts.push(tape.root);
  return parts;
}

function collectRows(space: Space, pool: Pool, centre: Box, trial: Box, ignored: i32): Rows {
  const rows = new Rows(space, 0, MOST_ENTRIES / (space.size + 4));
  const scratch = space.newBox();
  for (let p = 0; p < pool.pieces.length; p++) {
    const piece = pool.piece(p);
    const tape = piece.tape(0);
    if (piece.alternatives.length > 1 || tape.hasBranches) continue;
    const parts = affineParts(tape, space.root, ignored);
    const limits = newVector(2 * parts.length);
    for (let cut = 0; cut < piece.count && parts.length > 0; cut++) {
      if (pool.contractBy((p << codes.CUT_BITS) | cut, scratch.copy(space.root)) < 0) continue;
      for (let k = 0; k < parts.length; k++) {
        limits[2 * k] = -tape.low[parts[k]];
        limits[2 * k + 1] = tape.high[parts[k]];
      }
      if (!enclose(tape, centre)) continue;
      for (let k = 0; k < parts.length; k++) {
        limits[2 * k] = greater(limits[2 * k], -tape.low[parts[k]]);
        limits[2 * k + 1] = greater(limits[2 * k + 1], tape.high[parts[k]]);
      }
      if (!enclose(tape, trial)) continue;
      for (let k = 0; k < 2 * parts.length && rows.end < rows.capacity; k++)
        if (limits[k] < Infinity && rows.write(rows.end, tape, parts[k >> 1], k & 1 ? 1 : -1, limits[k])) rows.end++;
    }
  }
  return rows;
}

function isInRows(rows: Rows, j: i32): bool {
  for (let place = 0; place < rows.end; place++) if (rows.at(place)[j] !== 0) return true;
  return false;
}

/**
 * Gives the root box the missing ends of the variables that have affine parts, all or none. `near` is a good point.
 * Parts that use the variable `ignored` are left out. It gives up once it sees that the work would pass `mostWork`.
 */
export function confine(space: Space, pool: Pool, near: Vector, ignored: i32, mostWork: f64): void {
  const start = mark();
  const root = space.root;
  const centre = space.newBox().copy(root);
  const trial = space.newBox().copy(root);
  for (let j = 0; j < space.size; j++) {
    const value = lesser(greater(near[j], root.low[j]), root.high[j]);
    if (root.magnitude(j) < Infinity) continue;
    centre.low[j] = centre.high[j] = value;
    if (root.low[j] === -Infinity) trial.low[j] = value - TRIAL_REACH * (1 + abs(value));
    if (root.high[j] === Infinity) trial.high[j] = value + TRIAL_REACH * (1 + abs(value));
  }
  let rows = collectRows(space, pool, centre, trial, ignored);
  // A variable that no row shows gets its endless range back, which spoils any row in which it only seemed to cancel.
  let isTrialWider = false;
  for (let j = 0; j < space.size; j++) {
    if (root.magnitude(j) < Infinity || isInRows(rows, j)) continue;
    centre.low[j] = trial.low[j] = root.low[j];
    centre.high[j] = trial.high[j] = root.high[j];
    isTrialWider = true;
  }
  if (isTrialWider) rows = collectRows(space, pool, centre, trial, ignored);
  const simplex = new Simplex(space, rows);
  const box = new Box(space.size, newVector(space.size).clear(space.size));
  const found = space.newBox().copy(trial);
  let isInside: bool = true;
  for (let side = 0; side < 2 * space.size && isInside; side++) {
    const j = side >> 1;
    if ((side & 1 ? root.high[j] < Infinity : root.low[j] > -Infinity) || trial.magnitude(j) === Infinity) continue;
    const before = space.work;
    simplex.forgetBasis();
    isInside =
      simplex.narrow(box.copy(trial), j, side & 1 ? -1 : 1) &&
      (side & 1 ? box.high[j] < trial.high[j] : box.low[j] > trial.low[j]);
    found.low[j] = greater(found.low[j], box.low[j]);
    found.high[j] = lesser(found.high[j], box.high[j]);
    const expected = space.work + (space.work - before) * f64(2 * space.size - 1 - side);
    if (expected > mostWork || mustStop()) isInside = false;
  }
  for (let j = 0; j < space.size && isInside; j++)
    if (trial.magnitude(j) < Infinity) root.narrow(j, found.low[j], found.high[j]);
  release(start);
}
