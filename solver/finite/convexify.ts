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

export interface Convexified {
  /** J with J B Jᵀ = I, for a positive definite B close to the Hessian. */
  readonly inverseFactor: Float64Array;
  /** A direction along the held sides in which the Hessian curves downward, where there is one. */
  readonly fall: Float64Array | null;
}

/**
 * Makes a Hessian positive definite for the QP kernel. Curvature across the `held` sides is changed freely, since
 * that leaves the Newton step as it is; curvature along them is changed only where it is negative.
 * `floor` is the least curvature, and `crossing` the fraction of the step that must go across the sides.
 */
export function convexify(
  hessian: Float64Array,
  set: Polyhedron,
  held: readonly Side[],
  floor: number,
  crossing: number,
): Convexified {
  const { size } = set;
  const factor = new Float64Array(size * size);
  const matrix = hessian.slice();
  for (let j = 0; j < size; j++) matrix[j * size + j] *= 1 + 1e-14;
  let basis = setIdentity(new Float64Array(size * size), size);
  let fall: Float64Array | null = null;
  if (cholesky(matrix, size, floor, factor) < size) {
    const free = size - alignWith(set, held, basis);
    basis = reverseRows(basis, size);
    rotate(hessian, basis, size, matrix);
    let coupling = 0;
    for (let i = free; i < size; i++) coupling = Math.max(coupling, largest(matrix, i * size, free));
    const curvature = largest(matrix);
    const failed = cholesky(matrix, size, floor + 1e-7 * curvature, factor, 0, free);
    if (failed < free) fall = directionOfFall(factor, size, failed, basis);
    let shift = floor + 1e-14 * curvature + coupling * Math.min(1, crossing);
    if (cholesky(matrix, size, shift, factor, 0, free) < free) {
      while (shift < Infinity && cholesky(matrix, size, shift, factor, 0, free) < free) shift *= 3;
      // With no more shift than it needs, a step of negative curvature goes as far as the caller's box allows.
      for (let ratio = Math.sqrt(3); ratio > 1.1; ratio = Math.sqrt(ratio)) {
        if (cholesky(matrix, size, shift / ratio, factor, 0, free) === free) shift /= ratio;
      }
      cholesky(matrix, size, 1.05 * shift, factor, 0, free);
    }
    if (cholesky(matrix, size, floor, factor, free) < size)
      flattenAcross(matrix, size, free, floor + 1e-12 * curvature, factor);
  }
  solveLower(factor, size, basis, size);
  return { inverseFactor: basis, fall };
}

/** Turns the orthonormal rows of `basis` so that the first ones span the normals of `sides`. Returns how many do. */
function alignWith(set: Polyhedron, sides: readonly Side[], basis: Float64Array): number {
  const { size } = set;
  const products = new Float64Array(size);
  const scratch = new Float64Array(size);
  let rank = 0;
  for (const side of sides) {
    for (let i = rank; i < size; i++) products[i] = set.times(side, basis, i * size);
    if (largest(products, rank, size - rank) > 1e-12 * set.norm(side))
      reflectRows(basis, size, rank++, size, products, scratch);
  }
  return rank;
}

function reverseRows(matrix: Float64Array, size: number): Float64Array {
  return matrix.map((_, at) => matrix[(size - 1 - Math.floor(at / size)) * size + (at % size)]);
}

/** out = basis · hessian · basisᵀ. */
function rotate(hessian: Float64Array, basis: Float64Array, size: number, out: Float64Array): void {
  const row = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) row[j] = dot(basis, i * size, hessian, j * size, size);
    for (let j = 0; j <= i; j++) out[i * size + j] = out[j * size + i] = dot(row, 0, basis, j * size, size);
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
