/** Without the kernels of numeric/cholesky.ts: the editor reads index sets too, and its page may not run WebAssembly. */
import { dot } from "../../numeric/dense.ts";

/**
 * Overwrites the lower triangle of a symmetric matrix A with its Cholesky factor, and gives A⁻¹ `pull`.
 * Null where A is not positive definite.
 */
export function completeSquares(matrix: Float64Array, pull: Float64Array): Float64Array | null {
  const size = pull.length;
  const shift = pull.slice();
  for (let i = 0; i < size; i++) {
    const row = i * size;
    let first = 0;
    while (first < i && matrix[row + first] === 0) first++;
    for (let k = first; k <= i; k++) {
      const rest = matrix[row + k] - dot(matrix, row + first, matrix, k * size + first, k - first);
      if (k === i && !(rest > 0)) return null;
      matrix[row + k] = k === i ? Math.sqrt(rest) : rest / matrix[k * size + k];
    }
    shift[i] = (shift[i] - dot(matrix, row, shift, 0, i)) / matrix[row + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    shift[i] /= matrix[i * size + i];
    for (let k = 0; k < i; k++) shift[k] -= matrix[i * size + k] * shift[i];
  }
  return shift;
}
