/**
 * Turns approximate multipliers into a rigorous bound. For any λ ≥ 0 the optimum of a linear relaxation is at least
 * Σ λₖ valueₖ + min ρ·d, where ρ = cost + Σ λₖ slopesₖ. A step with two bounds absorbs its ρ (Neumaier and Shcherbina).
 * For any other, ρ must vanish exactly, so the multipliers of a basis are enclosed by a verified solve (Jansson).
 */
import { addUp, multiplyUp } from "../../../numeric/intervals/rounding.ts";
import { List, newList, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Balls, newBalls } from "./balls.ts";
import { Basis } from "./basis.ts";
import { solveVerified } from "./linear-system.ts";
import { Relaxation } from "./relaxation.ts";

/** The lower end of the product of a ball and an interval. */
export function leastProduct(balls: Balls, at: i32, low: f64, high: f64): f64 {
  const left = balls.low(at);
  const right = balls.high(at);
  return -max(
    max(multiplyUp(-left, low), multiplyUp(-left, high)),
    max(multiplyUp(-right, low), multiplyUp(-right, high)),
  );
}

/** The exact multipliers that cancel the residual in the columns of a basis, and the residual that is left in the others. */
@unmanaged
class Correction {
  readonly exact: Balls;
  readonly residual: Balls;
  private readonly scratch: Balls = newBalls(1);

  constructor(private readonly relaxation: Relaxation) {
    const exact = newBalls(relaxation.count);
    for (let k = 0; k < relaxation.count; k++) exact.set(k, relaxation.cut(k).multiplier, 0);
    this.exact = exact;
    this.residual = relaxation.residual();
  }

  cancel(basis: Basis): bool {
    const leading = basis.leading;
    const trailing = basis.trailing;
    for (let at = 0; at < leading.length; at += 2) this.substitute(leading[at], leading[at + 1]);
    if (basis.core.length > 0 && !this.solve(basis.core)) return false;
    for (let at = trailing.length - 2; at >= 0; at -= 2) this.substitute(trailing[at], trailing[at + 1]);
    this.settle(leading);
    this.settle(basis.core);
    this.settle(trailing);
    for (let k = 0; k < basis.level.length; k++)
      if (this.follows(basis.level[k], basis.direction(k))) this.residual.set(basis.level[k], 0, 0);
    return true;
  }

  private move(k: i32, changes: Balls, at: i32): void {
    this.exact.add(k, changes.centre(at), changes.radius(at));
    this.relaxation.cut(k).addTo(this.residual, changes.centre(at), changes.radius(at));
  }

  private substitute(k: i32, j: i32): void {
    const cut = this.relaxation.cut(k);
    const at = cut.placeOf(j);
    const residual = this.residual;
    this.scratch.setQuotient(0, -residual.centre(j), residual.radius(j), cut.slopes.centre(at), cut.slopes.radius(at));
    this.move(k, this.scratch, 0);
  }

  private solve(core: List): bool {
    const size = core.length >> 1;
    const matrix = newVector(size * size).clear(size * size);
    const radii = newVector(size * size).clear(size * size);
    const side = newBalls(size);
    const rows = newList(this.relaxation.size).fill(-1, this.relaxation.size);
    for (let place = 0; place < size; place++) rows[core[2 * place + 1]] = place;
    for (let place = 0; place < size; place++) {
      const cut = this.relaxation.cut(core[2 * place]);
      const j = core[2 * place + 1];
      side.set(place, -this.residual.centre(j), this.residual.radius(j));
      for (let at = 0; at < cut.columns.length; at++) {
        const row = rows[cut.columns[at]];
        if (row < 0) continue;
        matrix[row * size + place] = cut.slopes.centre(at);
        radii[row * size + place] = cut.slopes.radius(at);
      }
    }
    const changes = solveVerified(matrix, radii, side, size);
    if (changes === null) return false;
    for (let place = 0; place < size; place++) this.move(core[2 * place], changes, place);
    return true;
  }

  private settle(pivots: List): void {
    for (let at = 1; at < pivots.length; at += 2) this.residual.set(pivots[at], 0, 0);
  }

  /** Where the cost and every cut in use are exactly level along a direction, one of its columns follows from the others. */
  private follows(column: i32, direction: Vector): bool {
    const relaxation = this.relaxation;
    if (direction[column] === 0 || direction[relaxation.size - 1] !== 0) return false;
    for (let j = 0; j < relaxation.size; j++)
      if (direction[j] !== 0 && j !== column && !this.residual.isZero(j)) return false;
    const slope = this.scratch.clear(1);
    for (let k = 0; k < relaxation.count; k++) {
      if (this.exact.isZero(k)) continue;
      const cut = relaxation.cut(k);
      for (let at = 0; at < cut.columns.length; at++)
        slope.addProduct(0, cut.slopes.centre(at), cut.slopes.radius(at), direction[cut.columns[at]], 0);
      if (!slope.isZero(0)) return false;
    }
    return true;
  }
}

/** A lower bound on the optimum of the relaxation, which keeps the best; −∞ where its multipliers and this basis prove none. */
export function verify(relaxation: Relaxation, basis: Basis): f64 {
  const correction = new Correction(relaxation);
  if (!correction.cancel(basis)) return -Infinity;
  const exact = correction.exact;
  const residual = correction.residual;
  let bound: f64 = 0;
  for (let k = 0; k < relaxation.count; k++) {
    const cut = relaxation.cut(k);
    if (!exact.isFinite(k) || !(exact.low(k) >= 0 || cut.isEquality)) return -Infinity;
    bound = -addUp(-bound, -leastProduct(exact, k, cut.low, cut.high));
  }
  for (let j = 0; j < relaxation.size; j++) {
    if (!residual.isFinite(j)) return -Infinity;
    bound = -addUp(-bound, -leastProduct(residual, j, relaxation.low[j], relaxation.high[j]));
  }
  if (!isFinite(bound)) return -Infinity;
  if (bound <= relaxation.best) return bound;
  relaxation.best = bound;
  for (let k = 0; k < relaxation.count; k++) relaxation.cut(k).isUsed = !exact.isZero(k);
  return bound;
}
