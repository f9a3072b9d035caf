import { begin, kernels, put, take } from "./workspace/memory.ts";

/**
 * Writes the Cholesky factor L of `matrix` + shift·I into the lower triangle of `factor`. Returns the first row whose
 * pivot is not positive, or `size`.
 */
export function cholesky(matrix: Float64Array, size: number, shift: number, factor: Float64Array): number {
  begin();
  const inPlace = put(matrix, size * size);
  const done = kernels.cholesky(inPlace, size, shift, inPlace, 0, size);
  take(inPlace, factor, size * size);
  return done;
}

/** Overwrites the square matrix `sides` with L⁻¹ times it. */
export function solveLower(factor: Float64Array, size: number, sides: Float64Array): void {
  begin();
  const solved = put(sides, size * size);
  kernels.solveLower(put(factor, size * size), size, solved, size);
  take(solved, sides, size * size);
}

/** Overwrites the vector `side` with (L Lᵀ)⁻¹ times it. */
export function solveFactorised(factor: Float64Array, size: number, side: Float64Array): Float64Array {
  begin();
  const lower = put(factor, size * size);
  const solved = put(side, size);
  kernels.solveLower(lower, size, solved, 1);
  kernels.solveLowerTransposed(lower, size, solved, size);
  return take(solved, side, size);
}
