import { cholesky, solveLower } from "../../../numeric/cholesky.ts";
import { addScaled, dot, setIdentity } from "../../../numeric/dense.ts";
import { spend } from "../../../numeric/watch.ts";

/**
 * A matrix D + Σ w·r·rᵀ, kept as its triangular square root. At a large ρ the outer products in ∇²G outweigh the rest
 * by 1e13 and more, so a plain sum would round that rest away.
 */
export class SquareRoot {
  readonly #size: number;
  /** Upper triangular. */
  readonly #root: Float64Array;

  constructor(diagonal: Float64Array) {
    const size = (this.#size = diagonal.length);
    this.#root = new Float64Array(size * size);
    diagonal.forEach((entry, i) => (this.#root[i * (size + 1)] = Math.sqrt(entry)));
  }

  /** Rotates the row, which is overwritten, into the triangle. */
  readonly add = (row: Float64Array, weight: number): void => {
    const [size, root] = [this.#size, this.#root];
    const factor = Math.sqrt(weight);
    for (let i = 0; i < size; i++) row[i] *= factor;
    for (let i = 0; i < size; i++) {
      if (row[i] === 0) continue;
      const from = i * size;
      spend(4 * (size - i));
      const length = Math.sqrt(root[from + i] ** 2 + row[i] ** 2);
      const cosine = root[from + i] / length;
      const sine = row[i] / length;
      for (let j = i; j < size; j++) {
        const entry = root[from + j];
        root[from + j] = cosine * entry + sine * row[j];
        row[j] = cosine * row[j] - sine * entry;
      }
    }
  };

  /** The lower triangular J with J · matrix · Jᵀ = I. */
  inverse(): Float64Array {
    const size = this.#size;
    const inverse = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      const from = i * size;
      spend(i * i);
      inverse[from + i] = 1;
      for (let j = 0; j < i; j++) addScaled(inverse, from, -this.#root[j * size + i], inverse, j * size, j + 1);
      for (let j = 0; j <= i; j++) inverse[from + j] /= this.#root[from + i];
    }
    return inverse;
  }
}

/** The inverse of a matrix times a vector, given the J with J · matrix · Jᵀ = I. */
export function applyInverse(factor: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  const result = new Float64Array(size);
  for (let i = 0; i < size; i++) addScaled(result, 0, dot(factor, i * size, vector, 0, i + 1), factor, i * size, i + 1);
  return result;
}

/** The lower half of J · matrix · Jᵀ, for a lower triangular J and a symmetric matrix. */
function transform(factor: Float64Array, matrix: Float64Array, size: number): Float64Array {
  const result = new Float64Array(size * size);
  const row = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    spend(2 * i * i);
    row.fill(0);
    for (let k = 0; k <= i; k++) addScaled(row, 0, factor[i * size + k], matrix, k * size, i + 1);
    for (let j = 0; j <= i; j++) result[i * size + j] = dot(row, 0, factor, j * size, j + 1);
  }
  return result;
}

/**
 * Given the inverse factor of B + cushion, finds that of B + curvature + shift · cushion, with a shift near the least
 * that makes it positive definite. `cushion` is a diagonal that outweighs `curvature`, so a shift of 1 always does.
 */
export function includeCurvature(
  factor: Float64Array,
  curvature: Float64Array,
  cushion: Float64Array,
): { factor: Float64Array; shift: number } {
  const size = cushion.length;
  const triangle = new Float64Array(size * size);
  const shifted = curvature.slice();
  const fits = (shift: number): boolean => {
    cushion.forEach((entry, i) => (shifted[i * (size + 1)] = curvature[i * (size + 1)] + (shift - 1) * entry));
    return cholesky(transform(factor, shifted, size), size, 1, triangle) === size;
  };
  let shift = 0;
  if (!fits(0)) {
    // A bisection on the exponent, from 2⁻³² to 1.
    let enough = 0;
    for (let stride = 16; stride >= 1; stride /= 2) if (fits(2 ** (enough - stride))) enough -= stride;
    // Twice what is just enough leaves the matrix well away from singular.
    shift = 2 ** (enough + 1);
    if (!fits(shift)) setIdentity(triangle, size);
  }
  const combined = factor.slice();
  solveLower(triangle, size, combined);
  return { factor: combined, shift };
}
