import type { Linearisation } from "../../compile/linearisation.ts";
import { cholesky, dot, solveLower, solveLowerTransposed } from "../../finite/dense.ts";
import type { Scaling } from "./scaling.ts";

/**
 * The x that brings the samples of linear pieces closest to 0 in the least-squares sense, or null. The error of a
 * least-squares fit ripples much as that of the best one does, so its peaks are a good first working set.
 */
export function fitLeastSquares(
  sampled: readonly Linearisation[],
  { variables, pieces }: Scaling,
): Float64Array | null {
  const size = variables.length;
  const count = sampled.reduce((sum, each) => sum + (each.points.length > 0 ? each.count : 0), 0);
  const columns = new Float64Array(size * count);
  const targets = new Float64Array(count);
  let row = 0;
  sampled.forEach(({ points, values, rows }, p) => {
    for (let k = 0; points.length > 0 && k < values.length; k++, row++) {
      targets[row] = -values[k] / pieces[p];
      for (let j = 0; j < size; j++) columns[j * count + row] = (rows[k * size + j] * variables[j]) / pieces[p];
    }
  });
  const normal = new Float64Array(size * size);
  const x = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) normal[i * size + j] = dot(columns, i * count, columns, j * count, count);
    x[i] = dot(columns, i * count, targets, 0, count);
  }
  if (cholesky(normal, size, 1e-14 * count, normal) < size) return null;
  solveLower(normal, size, x);
  solveLowerTransposed(normal, size, x);
  return x.map((value, j) => value * variables[j]);
}
