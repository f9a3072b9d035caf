import { chebyshev, erf } from "./special.ts";

/** Fills `table` with cos(first + k·step) for k < count, and then with the sines, by rotation. */
function harmonics(table: Float64Array, first: number, step: number, count: number): void {
  const stepCosine = Math.cos(step);
  const stepSine = Math.sin(step);
  let cosine = Math.cos(first);
  let sine = Math.sin(first);
  for (let k = 0; k < count; k++) {
    table[k] = cosine;
    table[count + k] = sine;
    const next = cosine * stepCosine - sine * stepSine;
    sine = sine * stepCosine + cosine * stepSine;
    cosine = next;
  }
}

/** Fills `table` with T_k(u) for k < count, and then with each further derivative that fits. */
function chebyshevs(table: Float64Array, u: number, count: number): void {
  table[0] = 1;
  for (let k = 1, previous = 1, current = u; k < count; k++) {
    table[k] = current;
    const next = 2 * u * current - previous;
    previous = current;
    current = next;
  }
  for (let order = 1, row = count; row < table.length; order++, row += count) {
    let previous = 0;
    let current = order === 1 ? 1 : 0;
    table[row] = previous;
    for (let k = 1; k < count; k++) {
      table[row + k] = current;
      const lower = 2 * order * table[row - count + k];
      const next = 2 * u * current + (lower - previous);
      previous = current;
      current = next;
    }
  }
}

/** Σ weights[from + k] · table[at + k] for k < count. */
function series(weights: Float64Array, from: number, table: Float64Array, at: number, count: number): number {
  let even = 0;
  let odd = 0;
  let k = 0;
  for (; k + 1 < count; k += 2) {
    even += weights[from + k] * table[at + k];
    odd += weights[from + k + 1] * table[at + k + 1];
  }
  return k < count ? even + odd + weights[from + k] * table[at + k] : even + odd;
}

/** The functions that generated code may call. */
export const KERNELS = { harmonics, chebyshevs, series, chebyshev, erf };
