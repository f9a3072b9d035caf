/** Dense kernels. Matrices are row-major, and a row is given by the offset at which it starts. */

/** Below this length, independent partial sums cost more than they save. */
const SHORT = 8;

export function dot(a: Float64Array, aFrom: number, b: Float64Array, bFrom: number, length: number): number {
  let s0 = 0;
  if (length < SHORT) {
    for (let k = 0; k < length; k++) s0 += a[aFrom + k] * b[bFrom + k];
    return s0;
  }
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let k = 0;
  for (; k + 3 < length; k += 4) {
    s0 += a[aFrom + k] * b[bFrom + k];
    s1 += a[aFrom + k + 1] * b[bFrom + k + 1];
    s2 += a[aFrom + k + 2] * b[bFrom + k + 2];
    s3 += a[aFrom + k + 3] * b[bFrom + k + 3];
  }
  for (; k < length; k++) s0 += a[aFrom + k] * b[bFrom + k];
  return s0 + s1 + (s2 + s3);
}

/** target += factor · source. */
export function addScaled(
  target: Float64Array,
  to: number,
  factor: number,
  source: Float64Array,
  from: number,
  length: number,
): void {
  if (factor === 0) return;
  let k = 0;
  for (; k + 3 < length; k += 4) {
    target[to + k] += factor * source[from + k];
    target[to + k + 1] += factor * source[from + k + 1];
    target[to + k + 2] += factor * source[from + k + 2];
    target[to + k + 3] += factor * source[from + k + 3];
  }
  for (; k < length; k++) target[to + k] += factor * source[from + k];
}

/** The largest absolute value; NaN if any entry is. */
export function largest(values: Float64Array, from = 0, length = values.length): number {
  let most = 0;
  for (let k = from; k < from + length; k++) most = Math.max(most, Math.abs(values[k]));
  return most;
}

export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value;
}

export function setIdentity(matrix: Float64Array, size: number): Float64Array {
  matrix.fill(0);
  for (let i = 0; i < size; i++) matrix[i * size + i] = 1;
  return matrix;
}

/**
 * Writes rows `from` to `to` of the Cholesky factor L of `matrix` + shift·I into `factor`, whose earlier rows must
 * be there. Returns the first row whose pivot is not positive, or `to`.
 */
export function cholesky(
  matrix: Float64Array,
  size: number,
  shift: number,
  factor: Float64Array,
  from = 0,
  to = size,
): number {
  for (let i = from; i < to; i++) {
    const row = i * size;
    for (let j = 0; j < i; j++) {
      factor[row + j] = (matrix[row + j] - dot(factor, row, factor, j * size, j)) / factor[j * size + j];
    }
    const pivot = matrix[row + i] + shift - dot(factor, row, factor, row, i);
    if (!(pivot > 0 && pivot < Infinity)) return i;
    factor[row + i] = Math.sqrt(pivot);
  }
  return to;
}

/** Overwrites `sides`, which has `width` columns, with L⁻¹ times it. */
export function solveLower(factor: Float64Array, size: number, sides: Float64Array, width = 1): void {
  for (let i = 0; i < size; i++) {
    if (width === 1) sides[i] -= dot(factor, i * size, sides, 0, i);
    else for (let j = 0; j < i; j++) addScaled(sides, i * width, -factor[i * size + j], sides, j * width, width);
    for (let k = i * width; k < (i + 1) * width; k++) sides[k] /= factor[i * size + i];
  }
}

/** Overwrites the first `count` entries of `side` with L⁻ᵀ times them. */
export function solveLowerTransposed(factor: Float64Array, size: number, side: Float64Array, count = size): void {
  for (let i = count - 1; i >= 0; i--) {
    side[i] /= factor[i * size + i];
    addScaled(side, 0, -side[i], factor, i * size, i);
  }
}

/**
 * Reflects rows `from` to `to` of `matrix` so that a vector whose products with them are `products` has a product
 * with row `from` alone, which is returned. `products` and `scratch` are overwritten.
 */
export function reflectRows(
  matrix: Float64Array,
  size: number,
  from: number,
  to: number,
  products: Float64Array,
  scratch: Float64Array,
): number {
  const norm = Math.sqrt(dot(products, from, products, from, to - from));
  const kept = products[from] > 0 ? -norm : norm;
  products[from] -= kept;
  scratch.fill(0);
  for (let i = from; i < to; i++) addScaled(scratch, 0, products[i], matrix, i * size, size);
  const weight = 1 / (kept * products[from]);
  for (let i = from; i < to; i++) addScaled(matrix, i * size, weight * products[i], scratch, 0, size);
  return kept;
}
