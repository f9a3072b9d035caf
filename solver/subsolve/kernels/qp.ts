import { INFEASIBLE, OPTIMAL, STALLED } from "../../numeric/kernels/codes.ts";
import { mustStop } from "../../numeric/kernels/host.ts";
import { List, mark, newList, newVector, release, Vector } from "../../numeric/kernels/memory.ts";
import {
  addScaled,
  allFinite,
  dot,
  reflectRows,
  setIdentity,
  solveLowerTransposed,
  spendOn,
} from "../../numeric/kernels/dense.ts";
import { NO_SIDE, Polyhedron, Side } from "./polyhedron.ts";

/** A normal whose part outside the span of the active ones is smaller than this, relatively, depends on them. */
const DEPENDENT: f64 = 1e-13;
/** The caller is asked whether to stop after about this many operations. */
const WORK_BETWEEN_QUESTIONS = 1 << 23;

/** What became of a violated side. */
const ADDED = 0;
const IMPLIED = 1;
const CONFLICTS = 2;

/**
 * Minimises ½ xᵀH x + gradient·x over a polyhedron, for a positive definite H, by Goldfarb and Idnani's dual
 * active-set method: start at the free minimum, and bring in violated sides while the multipliers stay positive.
 */
@unmanaged
export class QpSolver {
  /** J with J H Jᵀ = I. Its first rows span the active normals, and the others are orthogonal to them. */
  private readonly basis: Vector;
  /** Lower triangular: row k is J times the k-th active normal. */
  private readonly triangle: Vector;
  private readonly products: Vector;
  private readonly weights: Vector;
  private readonly scratch: Vector;

  /** The solution is written to `x`, the sides that hold it to `active`, and theirs to `multipliers`. */
  constructor(
    readonly set: Polyhedron,
    readonly x: Vector,
    readonly active: List,
    readonly multipliers: Vector,
  ) {
    const size = set.size;
    this.basis = newVector(size * size);
    this.triangle = newVector(size * size);
    this.products = newVector(size);
    this.weights = newVector(size);
    this.scratch = newVector(size);
  }

  /** `factor` is any J with J H Jᵀ = I, or null for H = I. The `warm` sides, such as the last active ones, are tried first. */
  solve(factor: Vector | null, gradient: Vector, warm: List | null = null): i32 {
    const set = this.set;
    const before = mark();
    const candidates = newList(set.count + 2 * set.size + (warm ? warm.length : 0));
    if (warm) for (let k = 0; k < warm.length; k++) if (warm[k] < set.count) candidates.push(warm[k]);
    if (factor) this.basis.copy(factor, set.size * set.size);
    else setIdentity(this.basis, set.size);
    this.active.length = 0;
    const status = this.iterate(gradient, candidates);
    release(before);
    return status;
  }

  /** The same, where every row may be exceeded by `relaxation`. */
  solveRelaxed(relaxation: f64, factor: Vector | null, gradient: Vector, warm: List): i32 {
    const set = this.set;
    const before = mark();
    const count = relaxation > 0 ? set.count : 0;
    const limits = newVector(count);
    for (let row = 0; row < count; row++) {
      limits[row] = set.limit(row);
      set.setLimit(row, limits[row] + relaxation);
    }
    const status = this.solve(factor, gradient, warm);
    for (let row = 0; row < count; row++) set.setLimit(row, limits[row]);
    release(before);
    return status;
  }

  private iterate(gradient: Vector, candidates: List): i32 {
    const set = this.set;
    this.placeOnActiveSides(gradient);
    const period = 1 + WORK_BETWEEN_QUESTIONS / max(1, set.size * set.size);
    let moved = true;
    for (let budget = 50 + 30 * set.size + 2 * set.count; budget > 0;) {
      spendOn(candidates.length, set.size);
      const side = set.takeWorst(candidates, this.x);
      if (side === NO_SIDE) {
        if (!moved) return allFinite(this.x, set.size) ? OPTIMAL : STALLED;
        if (this.active.length > 0) this.placeOnActiveSides(gradient);
        set.listExceeded(this.x, candidates);
        moved = false;
      } else if (!this.active.includes(side)) {
        const outcome = this.bringIn(side);
        if (outcome === CONFLICTS) return INFEASIBLE;
        if (outcome === ADDED) moved = true;
        if (--budget % period === 0 && mustStop()) break;
      }
    }
    return STALLED;
  }

  private bringIn(side: Side): i32 {
    const set = this.set;
    const size = set.size;
    const active = this.active;
    const multipliers = this.multipliers;
    const products = this.products;
    const weights = this.weights;
    for (let i = 0; i < size; i++) products[i] = set.times(side, this.basis.from(i * size));
    const whole = dot(products, products, size);
    let multiplier: f64 = 0;
    while (true) {
      spendOn(size, size);
      const count = active.length;
      solveLowerTransposed(this.triangle, size, weights.copy(products, count), count);
      const outside = dot(products.from(count), products.from(count), size - count);
      const dependent = count === size || outside <= DEPENDENT * DEPENDENT * whole;
      if (dependent && multiplier === 0 && set.isImplied(side, this.x, active, weights)) return IMPLIED;
      let step: f64 = dependent ? Infinity : max(set.excess(side, this.x), 0) / outside;
      let blocking = -1;
      for (let k = 0; k < count; k++) {
        if (weights[k] * set.norm(active[k]) > DEPENDENT * set.norm(side) && multipliers[k] < step * weights[k]) {
          step = multipliers[k] / weights[k];
          blocking = k;
        }
      }
      if (step === Infinity) return CONFLICTS;
      if (!dependent)
        for (let i = count; i < size; i++) addScaled(this.x, -step * products[i], this.basis.from(i * size), size);
      for (let k = 0; k < count; k++) multipliers[k] = max(multipliers[k] - step * weights[k], 0);
      multiplier += step;
      if (blocking < 0) break;
      this.drop(blocking);
    }
    const last = active.length;
    const row = this.triangle.from(last * size).copy(products, last);
    row[last] = reflectRows(this.basis, size, last, products, this.scratch);
    multipliers[last] = multiplier;
    active.push(side);
    return ADDED;
  }

  /** Takes a side out of the active set, and restores the triangle by plane rotations. */
  private drop(position: i32): void {
    const size = this.set.size;
    const triangle = this.triangle;
    this.active.remove(position);
    const count = this.active.length;
    this.multipliers.from(position).copy(this.multipliers.from(position + 1), count - position);
    triangle.from(position * size).copy(triangle.from((position + 1) * size), (count - position) * size);
    for (let k = position; k < count; k++) {
      const a = triangle[k * size + k];
      const b = triangle[k * size + k + 1];
      const length = sqrt(a * a + b * b);
      rotate(triangle.from(k * size + k), 1, size, count - k, a / length, b / length);
      rotate(this.basis.from(k * size), size, 1, size, a / length, b / length);
      rotate(this.products.from(k), 1, 1, 1, a / length, b / length);
    }
  }

  /** Computes the minimum on the active sides afresh. Steps from a distant free minimum leave too much rounding in x. */
  private placeOnActiveSides(gradient: Vector): void {
    const size = this.set.size;
    this.x.clear(size);
    for (let i = this.active.length; i < size; i++) {
      const row = this.basis.from(i * size);
      addScaled(this.x, -dot(row, gradient, size), row, size);
    }
    this.removeExcess();
    this.removeExcess();
  }

  private removeExcess(): void {
    const size = this.set.size;
    const active = this.active;
    const drift = this.weights;
    for (let k = 0; k < active.length; k++) {
      const row = this.triangle.from(k * size);
      drift[k] = (this.set.excess(active[k], this.x) - dot(row, drift, k)) / row[k];
    }
    for (let k = 0; k < active.length; k++) addScaled(this.x, -drift[k], this.basis.from(k * size), size);
  }
}

/** Rotates `count` pairs of entries that lie `apart`, each `stride` further than the last. */
function rotate(values: Vector, apart: i32, stride: i32, count: i32, cosine: f64, sine: f64): void {
  for (let k = 0, at = 0; k < count; k++, at += stride) {
    const a = values[at];
    const b = values[at + apart];
    values[at] = cosine * a + sine * b;
    values[at + apart] = cosine * b - sine * a;
  }
}

export function newQpSolver(set: Polyhedron): QpSolver {
  return new QpSolver(set, newVector(set.size), newList(set.size), newVector(set.size));
}

/** Every row's limit is first raised by `relaxation`. */
export function solveQp(
  set: Polyhedron,
  relaxation: f64,
  factor: Vector | null,
  gradient: Vector,
  warm: List,
  x: Vector,
  active: List,
  multipliers: Vector,
): i32 {
  return new QpSolver(set, x, active, multipliers).solveRelaxed(relaxation, factor, gradient, warm);
}
