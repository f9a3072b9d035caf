/**
 * Bounds for variables that have none, from how the problem grows. Far out, some variables are s·u, where s is the
 * largest of their sizes and u lies on the surface of the unit cube. An expression is then a polynomial in s with
 * intervals for coefficients. If on each part of that surface one constraint fails for all s ≥ R, then R bounds them.
 */
import { List, mark, newList, release, Vector } from "../../../numeric/kernels/memory.ts";
import { Box, Space } from "./box.ts";
import * as codes from "./codes.ts";
import { encloseOrGiveUp } from "./enclose.ts";
import { greater, lesser, quotientHigh, within } from "./outward.ts";
import { constant, Polynomial, product, sum, wholePower } from "./polynomial.ts";
import { Pool } from "./pool.ts";
import { Tape } from "./tape.ts";

const HIGHEST_DEGREE = 24;
/** The radii that are tried, as multiples of the size of a good point. If the first fails, so would the second. */
const FAR_RADIUS: f64 = 1e6;
const NEAR_RADIUS: f64 = 8;
/** How often a face of the cube is halved at most. */
const DEEPEST = 200;

/** The polynomial of a step, from those of its arguments. Null where it has none but its range. */
function expand(tape: Tape, slot: i32, known: List): Polynomial | null {
  const code = tape.code(slot);
  const a = tape.argument(slot, 1);
  const b = tape.argument(slot, 2);
  const p = changetype<Polynomial>(known[a]);
  const q = changetype<Polynomial>(known[b]);
  if (p.degree + q.degree === 0) return null;
  if (code === codes.ADD) return sum(p, q);
  if (code === codes.SUBTRACT) return sum(p, product(q, constant(-1, -1)));
  if (code === codes.NEGATE || (code === codes.ABS && tape.high[a] <= 0)) return product(p, constant(-1, -1));
  if (code === codes.ABS && tape.low[a] >= 0) return p;
  if (code === codes.MULTIPLY && p.degree + q.degree <= HIGHEST_DEGREE) return product(p, q);
  if (code === codes.DIVIDE && (tape.low[b] > 0 || tape.high[b] < 0)) {
    const sign = Math.sign(tape.low[b]);
    const near = lesser(abs(tape.low[b]), abs(tape.high[b]));
    const least = -quotientHigh(-sign, near, tape.magnitude(b));
    return product(p, constant(least, quotientHigh(sign, near, tape.magnitude(b))));
  }
  // eᵖ ≥ 1 + p⁶/720 for p ≥ 0.
  if (code === codes.EXP && tape.low[a] >= 0 && 6 * p.degree <= HIGHEST_DEGREE)
    return sum(constant(1, Infinity), product(constant(1e-3, Infinity), wholePower(p, 6)));
  const n = tape.low[b];
  const isWhole = code === codes.POWER && n >= 1 && n === floor(n) && n * f64(p.degree) <= f64(HIGHEST_DEGREE);
  return isWhole ? wholePower(p, i32(n)) : null;
}

@unmanaged
export class Growth {
  /** The variables that are s·u. */
  private readonly scaled: List;
  private radius: f64 = 0;

  /** `allowance` is how many steps may be evaluated. */
  constructor(
    private readonly space: Space,
    private readonly pool: Pool,
    private allowance: f64,
  ) {
    this.scaled = newList(space.size);
  }

  /** Gives the root box ends for those variables that can be bounded together or one by one. Returns whether any was. */
  confine(near: Vector): bool {
    const root = this.space.root;
    const scaled = this.scaled;
    for (let j = 0; j < this.space.goal; j++) if (root.magnitude(j) === Infinity) scaled.push(j);
    const isOnlyOne = scaled.length === 1;
    let isConfined = this.bound(near);
    for (let j = 0; j < this.space.goal && !isOnlyOne; j++) {
      scaled.fill(j, 1);
      if (root.magnitude(j) === Infinity && this.bound(near)) isConfined = true;
    }
    return isConfined;
  }

  private bound(near: Vector): bool {
    const scaled = this.scaled;
    const root = this.space.root;
    let size: f64 = 1;
    for (let k = 0; k < scaled.length; k++)
      size = greater(size, abs(within(near[scaled[k]], root.low[scaled[k]], root.high[scaled[k]])));
    if (!this.excludesBeyond(FAR_RADIUS * size)) return false;
    const radius = size * (this.excludesBeyond(NEAR_RADIUS * size) ? NEAR_RADIUS : FAR_RADIUS);
    for (let k = 0; k < scaled.length; k++) root.narrow(scaled[k], -radius, radius);
    return true;
  }

  private excludesBeyond(radius: f64): bool {
    const root = this.space.root;
    const scaled = this.scaled;
    const face = this.space.newBox();
    this.radius = radius;
    for (let side = 0; side < 2 * scaled.length; side++) {
      const j = scaled[side >> 1];
      if ((side & 1 ? root.high[j] : -root.low[j]) <= radius) continue;
      for (let k = 0; k < scaled.length; k++) {
        face.low[scaled[k]] = root.low[scaled[k]] < 0 ? -1 : 0;
        face.high[scaled[k]] = root.high[scaled[k]] > 0 ? 1 : 0;
      }
      face.low[j] = face.high[j] = side & 1 ? 1 : -1;
      if (!this.excludesParts(face, 0)) return false;
    }
    return true;
  }

  private excludesParts(face: Box, depth: i32): bool {
    if (this.excludes(face)) return true;
    const scaled = this.scaled;
    const before = mark();
    const part = this.space.newBox();
    let widest = scaled[0];
    for (let k = 1; k < scaled.length; k++) if (face.width(scaled[k]) > face.width(widest)) widest = scaled[k];
    let isExcluded: bool = depth < DEEPEST && face.width(widest) > 0;
    // No split helps where a single direction is not excluded.
    for (let share: f64 = 0; share <= 1 && isExcluded; share += 0.5) {
      for (let k = 0; k < scaled.length; k++)
        part.low[scaled[k]] = part.high[scaled[k]] = face.low[scaled[k]] + share * face.width(scaled[k]);
      isExcluded = this.excludes(part);
    }
    for (let half = 0; half < 2 && isExcluded; half++) {
      const ends = half === 0 ? part.copy(face).high : part.copy(face).low;
      ends[widest] = face.centre(widest);
      isExcluded = this.excludesParts(part, depth + 1);
    }
    release(before);
    return isExcluded;
  }

  /** Whether a piece fails on all of a face, at one of two opposite corners of its index set. */
  private excludes(face: Box): bool {
    for (let p = 0; p < this.pool.pieces.length; p++) {
      const piece = this.pool.piece(p);
      const tape = piece.tape(0);
      for (let corner = 0; corner < (piece.axes > 0 ? 2 : 1) && piece.alternatives.length === 1; corner++) {
        if (this.allowance < f64(tape.size)) continue;
        this.allowance -= f64(tape.size);
        if (piece.admits(piece.corners.from(corner * piece.axes)) && this.fails(tape, face)) return true;
      }
    }
    return false;
  }

  private fails(tape: Tape, face: Box): bool {
    const root = this.space.root;
    const before = mark();
    const known = newList(tape.size);
    for (let slot = 0; slot < tape.size; slot++) {
      let polynomial: Polynomial | null = null;
      if (tape.code(slot) === codes.VARIABLE) {
        const j = tape.argument(slot, 1);
        const isScaled = this.scaled.includes(j);
        tape.low[slot] = isScaled ? -Infinity : root.low[j];
        tape.high[slot] = isScaled ? Infinity : root.high[j];
        if (isScaled) polynomial = new Polynomial(1).add(1, face.low[j], face.high[j]);
      } else if (slot >= tape.firstVarying) {
        encloseOrGiveUp(tape, slot);
        polynomial = expand(tape, slot, known);
      }
      if (polynomial === null) polynomial = constant(tape.low[slot], tape.high[slot]);
      else {
        tape.low[slot] = greater(polynomial.end(this.radius, -1), tape.low[slot]);
        tape.high[slot] = lesser(polynomial.end(this.radius, 1), tape.high[slot]);
      }
      known[slot] = changetype<i32>(polynomial);
    }
    release(before);
    return tape.low[tape.root] > 0;
  }
}
