import { addScaled, cholesky, dot, reflectRows, setIdentity, solveLower, solveLowerTransposed } from "./dense.ts";
import type { Polyhedron, Side } from "./polyhedron.ts";

export type QpStatus = "optimal" | "infeasible" | "stalled";

/** A normal whose part outside the span of the active ones is smaller than this, relatively, depends on them. */
const DEPENDENT = 1e-13;

/** L⁻¹ for a positive definite matrix L Lᵀ, which is how the QP kernel takes its Hessian; null for any other. */
export function inverseFactor(hessian: Float64Array, size: number): Float64Array | null {
  const factor = new Float64Array(size * size);
  if (cholesky(hessian, size, 0, factor) < size) return null;
  const inverse = setIdentity(new Float64Array(size * size), size);
  solveLower(factor, size, inverse, size);
  return inverse;
}

/**
 * Minimises ½ xᵀH x + gradient·x over a polyhedron, for a positive definite H, by Goldfarb and Idnani's dual
 * active-set method: start at the free minimum, and bring in violated sides while the multipliers stay positive.
 */
export class QpSolver {
  readonly x: Float64Array;
  /** The sides that hold x, and their multipliers. */
  readonly active: Side[] = [];
  readonly multipliers: number[] = [];
  readonly #set: Polyhedron;
  /** J with J H Jᵀ = I. Its first rows span the active normals, and the others are orthogonal to them. */
  readonly #basis: Float64Array;
  /** Lower triangular: row k is J times the k-th active normal. */
  readonly #triangle: Float64Array;
  readonly #products: Float64Array;
  readonly #weights: Float64Array;
  readonly #scratch: Float64Array;

  constructor(set: Polyhedron) {
    const { size } = set;
    this.#set = set;
    this.x = new Float64Array(size);
    this.#basis = new Float64Array(size * size);
    this.#triangle = new Float64Array(size * size);
    this.#products = new Float64Array(size);
    this.#weights = new Float64Array(size);
    this.#scratch = new Float64Array(size);
  }

  /** `factor` is any J with J H Jᵀ = I, or null for H = I. The `warm` sides, such as the last active ones, are tried first. */
  solve(factor: Float64Array | null, gradient: Float64Array, warm: readonly Side[] = []): QpStatus {
    const set = this.#set;
    const { size } = set;
    const basis = this.#basis;
    let candidates = warm.slice();
    if (factor) basis.set(factor);
    else setIdentity(basis, size);
    this.active.length = this.multipliers.length = 0;
    this.#placeOnActiveSides(gradient);
    for (let budget = 50 + 30 * size + 2 * set.count, moved = true; budget > 0;) {
      const side = set.takeWorst(candidates, this.x);
      if (side === undefined) {
        if (!moved) return this.x.every(Number.isFinite) ? "optimal" : "stalled";
        if (this.active.length > 0) this.#placeOnActiveSides(gradient);
        candidates = set.exceeded(this.x);
        moved = false;
      } else if (!this.active.includes(side)) {
        const outcome = this.#bringIn(side);
        if (outcome === "infeasible") return outcome;
        moved ||= outcome === "added";
        budget--;
      }
    }
    return "stalled";
  }

  #bringIn(side: Side): "added" | "implied" | "infeasible" {
    const { active, multipliers, x } = this;
    const set = this.#set;
    const { size } = set;
    const products = this.#products;
    const weights = this.#weights;
    for (let i = 0; i < size; i++) products[i] = set.times(side, this.#basis, i * size);
    const whole = dot(products, 0, products, 0, size);
    for (let multiplier = 0; ;) {
      const count = active.length;
      weights.set(products);
      solveLowerTransposed(this.#triangle, size, weights, count);
      const outside = dot(products, count, products, count, size - count);
      const dependent = outside <= DEPENDENT ** 2 * whole;
      if (dependent && multiplier === 0 && set.isImplied(side, x, active, weights)) return "implied";
      let step = dependent ? Infinity : Math.max(0, set.excess(side, x)) / outside;
      let blocking = -1;
      for (let k = 0; k < count; k++) {
        if (weights[k] * set.norm(active[k]) > DEPENDENT * set.norm(side) && multipliers[k] < step * weights[k]) {
          step = multipliers[k] / weights[k];
          blocking = k;
        }
      }
      if (step === Infinity) return "infeasible";
      if (!dependent)
        for (let i = count; i < size; i++) addScaled(x, 0, -step * products[i], this.#basis, i * size, size);
      for (let k = 0; k < count; k++) multipliers[k] = Math.max(0, multipliers[k] - step * weights[k]);
      multiplier += step;
      if (blocking >= 0) {
        this.#drop(blocking);
        continue;
      }
      for (let i = 0; i < count; i++) this.#triangle[count * size + i] = products[i];
      this.#triangle[count * size + count] = reflectRows(this.#basis, size, count, size, products, this.#scratch);
      active.push(side);
      multipliers.push(multiplier);
      return "added";
    }
  }

  /** Takes a side out of the active set, and restores the triangle by plane rotations. */
  #drop(position: number): void {
    const { size } = this.#set;
    const triangle = this.#triangle;
    this.active.splice(position, 1);
    this.multipliers.splice(position, 1);
    const count = this.active.length;
    triangle.copyWithin(position * size, (position + 1) * size, (count + 1) * size);
    for (let k = position; k < count; k++) {
      const a = triangle[k * size + k];
      const b = triangle[k * size + k + 1];
      const length = Math.sqrt(a * a + b * b);
      rotate(triangle, k * size + k, 1, size, count - k, a / length, b / length);
      rotate(this.#basis, k * size, size, 1, size, a / length, b / length);
      rotate(this.#products, k, 1, 1, 1, a / length, b / length);
    }
  }

  /** Computes the minimum on the active sides afresh. Steps from a distant free minimum leave too much rounding in x. */
  #placeOnActiveSides(gradient: Float64Array): void {
    const { size } = this.#set;
    const basis = this.#basis;
    this.x.fill(0);
    for (let i = this.active.length; i < size; i++)
      addScaled(this.x, 0, -dot(basis, i * size, gradient, 0, size), basis, i * size, size);
    this.#removeExcess();
    this.#removeExcess();
  }

  #removeExcess(): void {
    const { active, x } = this;
    const set = this.#set;
    const { size } = set;
    const drift = this.#weights;
    for (let k = 0; k < active.length; k++) {
      drift[k] = (set.excess(active[k], x) - dot(this.#triangle, k * size, drift, 0, k)) / this.#triangle[k * size + k];
    }
    for (let k = 0; k < active.length; k++) addScaled(x, 0, -drift[k], this.#basis, k * size, size);
  }
}

/** Rotates `count` pairs of entries that lie `apart`, the first at `from` and each next one `stride` further. */
function rotate(
  values: Float64Array,
  from: number,
  apart: number,
  stride: number,
  count: number,
  cosine: number,
  sine: number,
): void {
  for (let k = 0, at = from; k < count; k++, at += stride) {
    const a = values[at];
    const b = values[at + apart];
    values[at] = cosine * a + sine * b;
    values[at + apart] = cosine * b - sine * a;
  }
}
