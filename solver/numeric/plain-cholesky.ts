/** As cholesky.ts, without its kernels: the editor reads index sets too, and its page may not run WebAssembly. */
import { dot } from "./dense.ts";
import { spend } from "./watch.ts";

/** `factor` may be `matrix` itself. Returns the first row whose pivot is not positive, or `size`. */
export function cholesky(matrix: Float64Array, size: number, shift: number, factor: Float64Array): number {
  factor.set(matrix);
  for (let i = 0; i < size; i++) {
    const row = i * size;
    factor[row + i] += shift;
    let first = 0;
    while (first < i && factor[row + first] === 0) first++;
    spend((i - first) ** 2);
    for (let k = first; k <= i; k++) {
      const rest = factor[row + k] - dot(factor, row + first, factor, k * size + first, k - first);
      if (k === i && !(rest > 0)) return i;
      factor[row + k] = k === i ? Math.sqrt(rest) : rest / factor[k * size + k];
    }
  }
  return size;
}

/** Overwrites the vector `side` with (L Lᵀ)⁻¹ times it. */
export function solveFactorised(factor: Float64Array, size: number, side: Float64Array): Float64Array {
  for (let i = 0; i < size; i++) side[i] = (side[i] - dot(factor, i * size, side, 0, i)) / factor[i * size + i];
  for (let i = size - 1; i >= 0; i--) {
    side[i] /= factor[i * size + i];
    for (let k = 0; k < i; k++) side[k] -= factor[i * size + k] * side[i];
  }
  return side;
}
