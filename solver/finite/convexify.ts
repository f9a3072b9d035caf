import {
  addScaled,
  cholesky,
  dot,
  largest,
  reflectRows,
  setIdentity,
  solveLower,
  solveLowerTransposed,
} from "./dense.ts";
import type { Polyhedron, Side } from "./polyhedron.ts";

/**
 * Makes Hessians positive definite for the QP kernel. Curvature across the held sides is changed freely, since
 * that leaves the Newton step as it is; curvature along them is changed only where it is negative.
 */
export class Convexifier {
  /** J with J B Jᵀ = I, for a positive definite B close to the last Hessian. */
  readonly inverseFactor: Float64Array;
  readonly #set: Polyhedron;
  readonly #matrix: Float64Array;
  readonly #factor: Float64Array;
  readonly #products: Float64Array;
  readonly #scratch: Float64Array;

  constructor(set: Polyhedron) {
    const { size } = set;
    this.#set = set;
    this.inverseFactor = new Float64Array(size * size);
    this.#matrix = new Float64Array(size * size);
    this.#factor = new Float64Array(size * size);
    this.#products = new Float64Array(size);
    this.#scratch = new Float64Array(size);
  }

  /**
   * `floor` is the least curvature, and `crossing` the fraction of the step that must go across the `held` sides.
   * Returns a direction along them in which the Hessian curves downward, where there is one.
   */
  factorise(hessian: Float64Array, held: readonly Side[], floor: number, crossing: number): Float64Array | null {
    const { size } = this.#set;
    const matrix = this.#matrix;
    const factor = this.#factor;
    const basis = setIdentity(this.inverseFactor, size);
    let fall: Float64Array | null = null;
    matrix.set(hessian);
    for (let j = 0; j < size; j++) matrix[j * size + j] *= 1 + 1e-14;
    if (cholesky(matrix, size, floor, factor) < size) {
      const free = this.#alignWith(held);
      this.#rotate(hessian);
      let coupling = 0;
      for (let i = free; i < size; i++) coupling = Math.max(coupling, largest(matrix, i * size, free));
      const curvature = largest(matrix);
      const failed = cholesky(matrix, size, floor + 1e-7 * curvature, factor, 0, free);
      if (failed < free) fall = directionOfFall(factor, size, failed, basis);
      this.#factoriseAlong(free, floor + 1e-14 * curvature + coupling * Math.min(1, crossing));
      if (cholesky(matrix, size, floor, factor, free) < size)
        flattenAcross(matrix, size, free, floor + 1e-12 * curvature, factor);
    }
    solveLower(factor, size, basis, size);
    return fall;
  }

  /** Factorises the first `free` rows. With no more shift than it needs, a step of negative curvature goes as far as the caller's box allows. */
  #factoriseAlong(free: number, least: number): void {
    const succeeds = (shift: number): boolean =>
      cholesky(this.#matrix, this.#set.size, shift, this.#factor, 0, free) === free;
    if (succeeds(least)) return;
    let low = least;
    let high = free * largest(this.#matrix) + least;
    while (high > 1.15 * low) {
      const middle = Math.sqrt(low) * Math.sqrt(high);
      if (succeeds(middle)) high = middle;
      else low = middle;
    }
    succeeds(1.05 * high);
  }

  /** Turns the rows of the basis so that the last ones span the normals of `sides`. Returns how many are left free. */
  #alignWith(sides: readonly Side[]): number {
    const set = this.#set;
    const { size } = set;
    const basis = this.inverseFactor;
    const products = this.#products;
    let rank = 0;
    for (let k = 0; k < sides.length; k++) {
      for (let i = rank; i < size; i++) products[i] = set.times(sides[k], basis, i * size);
      if (largest(products, rank, size - rank) > 1e-12 * set.norm(sides[k]))
        reflectRows(basis, size, rank++, size, products, this.#scratch);
    }
    this.#matrix.set(basis);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) basis[i * size + j] = this.#matrix[(size - 1 - i) * size + j];
    }
    return size - rank;
  }

  /** Sets the matrix to basis · hessian · basisᵀ. */
  #rotate(hessian: Float64Array): void {
    const { size } = this.#set;
    const basis = this.inverseFactor;
    const matrix = this.#matrix;
    const row = this.#products;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) row[j] = dot(basis, i * size, hessian, j * size, size);
      for (let j = 0; j <= i; j++) matrix[i * size + j] = matrix[j * size + i] = dot(row, 0, basis, j * size, size);
    }
  }
}

/** The direction on which a Cholesky factorisation broke down in row `failed`, with largest entry 1. */
function directionOfFall(factor: Float64Array, size: number, failed: number, basis: Float64Array): Float64Array {
  const weights = factor.slice(failed * size, failed * size + failed);
  solveLowerTransposed(factor, size, weights, failed);
  const direction = basis.slice(failed * size, (failed + 1) * size);
  weights.forEach((weight, i) => addScaled(direction, 0, -weight, basis, i * size, size));
  const length = largest(direction);
  return direction.map((value) => value / length);
}

/** Completes a factor from row `free` on as if the Schur complement were `curvature` · I. */
function flattenAcross(
  matrix: Float64Array,
  size: number,
  free: number,
  curvature: number,
  factor: Float64Array,
): void {
  for (let i = free; i < size; i++) {
    const row = i * size;
    for (let j = 0; j < free; j++)
      factor[row + j] = (matrix[row + j] - dot(factor, row, factor, j * size, j)) / factor[j * size + j];
    factor.fill(0, row + free, row + i);
    factor[row + i] = Math.sqrt(curvature);
  }
}
