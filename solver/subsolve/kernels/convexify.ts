/**
 * Makes Hessians positive definite for the QP kernel. Curvature across the held sides is changed freely, since
 * that leaves the Newton step as it is; curvature along them is changed only where it is negative.
 */
import { List, newVector, Vector } from "../../numeric/kernels/memory.ts";
import {
  addScaled,
  cholesky,
  dot,
  eliminateRow,
  largest,
  reflectRows,
  setIdentity,
  solveLower,
  solveLowerTransposed,
  spendOn,
} from "../../numeric/kernels/dense.ts";
import { Polyhedron } from "./polyhedron.ts";

/**
 * Writes to `basis` a J with J B Jᵀ = I, for a positive definite B close to `hessian`. `floor` is the least
 * curvature, and `crossing` the fraction of the step that must go across the `held` sides. Returns a direction along
 * them in which the Hessian curves downward, where there is one.
 */
export function convexify(
  set: Polyhedron,
  hessian: Vector,
  held: List,
  floor: f64,
  crossing: f64,
  basis: Vector,
): Vector | null {
  const size = set.size;
  const matrix = newVector(size * size).copy(hessian, size * size);
  const factor = newVector(size * size);
  let fall: Vector | null = null;
  setIdentity(basis, size);
  for (let j = 0; j < size; j++) matrix[j * size + j] *= 1 + 1e-14;
  if (cholesky(matrix, size, floor, factor, 0, size) < size) {
    const free = alignWith(set, held, basis, matrix);
    rotate(hessian, basis, size, matrix);
    let coupling: f64 = 0;
    for (let i = free; i < size; i++) coupling = max(coupling, largest(matrix.from(i * size), free));
    const curvature = largest(matrix, size * size);
    const failed = cholesky(matrix, size, floor + 1e-7 * curvature, factor, 0, free);
    if (failed < free) fall = directionOfFall(factor, size, failed, basis);
    factoriseAlong(matrix, size, free, floor + 1e-14 * curvature + coupling * min(crossing, 1), factor);
    if (cholesky(matrix, size, floor, factor, free, size) < size)
      flattenAcross(matrix, size, free, floor + 1e-12 * curvature, factor);
  }
  solveLower(factor, size, basis, size);
  return fall;
}

/** Turns the rows of the basis so that the last ones span the normals of `sides`. Returns how many are left free. */
function alignWith(set: Polyhedron, sides: List, basis: Vector, scratch: Vector): i32 {
  const size = set.size;
  const products = newVector(size);
  let rank = 0;
  for (let k = 0; k < sides.length; k++) {
    for (let i = rank; i < size; i++) products[i] = set.times(sides[k], basis.from(i * size));
    if (largest(products.from(rank), size - rank) > 1e-12 * set.norm(sides[k]))
      reflectRows(basis, size, rank++, products, scratch);
  }
  scratch.copy(basis, size * size);
  for (let i = 0; i < size; i++) basis.from(i * size).copy(scratch.from((size - 1 - i) * size), size);
  return size - rank;
}

/** Sets `out` to basis · hessian · basisᵀ. */
function rotate(hessian: Vector, basis: Vector, size: i32, out: Vector): void {
  const row = newVector(size);
  for (let i = 0; i < size; i++) {
    spendOn(size, size);
    for (let j = 0; j < size; j++) row[j] = dot(basis.from(i * size), hessian.from(j * size), size);
    for (let j = 0; j <= i; j++) {
      const entry = dot(row, basis.from(j * size), size);
      out[i * size + j] = entry;
      out[j * size + i] = entry;
    }
  }
}

/** Factorises the first `free` rows. With no more shift than it needs, a step of negative curvature goes as far as the caller's box allows. */
function factoriseAlong(matrix: Vector, size: i32, free: i32, least: f64, factor: Vector): void {
  if (cholesky(matrix, size, least, factor, 0, free) === free) return;
  let low = least;
  let high = f64(free) * largest(matrix, size * size) + least;
  for (let round = 0; round < 100 && high > 1.15 * low; round++) {
    const middle = sqrt(low) * sqrt(high);
    if (cholesky(matrix, size, middle, factor, 0, free) === free) high = middle;
    else low = middle;
  }
  cholesky(matrix, size, 1.05 * high, factor.clear(size * size), 0, free);
}

/** The direction on which a Cholesky factorisation broke down in row `failed`, with largest entry 1. */
function directionOfFall(factor: Vector, size: i32, failed: i32, basis: Vector): Vector {
  const weights = newVector(failed).copy(factor.from(failed * size), failed);
  solveLowerTransposed(factor, size, weights, failed);
  const direction = newVector(size).copy(basis.from(failed * size), size);
  for (let i = 0; i < failed; i++) addScaled(direction, -weights[i], basis.from(i * size), size);
  const length = largest(direction, size);
  for (let j = 0; j < size; j++) direction[j] /= length;
  return direction;
}

/** Completes a factor from row `free` on as if the Schur complement were `curvature` · I. */
function flattenAcross(matrix: Vector, size: i32, free: i32, curvature: f64, factor: Vector): void {
  for (let i = free; i < size; i++) {
    eliminateRow(matrix, size, factor, i, free);
    factor.from(i * size + free).clear(i - free);
    factor[i * size + i] = sqrt(curvature);
  }
}
