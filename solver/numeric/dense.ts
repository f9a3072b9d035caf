/** Small vector operations. Matrices are row-major, and a row is given by the offset at which it starts. */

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

/** A number, or nested lists of numbers: the value of a parameter or of a declared variable. */
export type Tensor = number | Tensor[];

export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}
