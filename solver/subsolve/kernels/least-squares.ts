import { addScaled, dot, WORK_BETWEEN_CHECKS } from "../../numeric/kernels/dense.ts";
import { mustStop } from "../../numeric/kernels/host.ts";
import { Vector } from "../../numeric/kernels/memory.ts";
import { Polyhedron } from "./polyhedron.ts";

/** A pivot below this share of its diagonal entry is rounding. Its variable is then left where it is. */
const LOST_PIVOT: f64 = 1e-15;

/**
 * Writes the Cholesky factor of Σ weights[k] · row k · its transpose, plus the diagonal matrix `extra`, to the lower
 * triangle of `factor`. Returns false if the caller asked to stop.
 */
export function factoriseRows(set: Polyhedron, weights: Vector, extra: Vector, factor: Vector): bool {
  const size = set.size;
  const period = 1 + WORK_BETWEEN_CHECKS / (1 + size * size);
  factor.clear(size * size);
  for (let side = 0; side < set.count; side++) {
    if (side % period === period - 1 && mustStop()) return false;
    const row = set.normal(side);
    for (let i = 0; i < size; i++) addScaled(factor.from(i * size), weights[side] * row[i], row, i + 1);
  }
  for (let i = 0; i < size; i++) {
    if (i % period === period - 1 && mustStop()) return false;
    const row = factor.from(i * size);
    for (let j = 0; j < i; j++) row[j] = (row[j] - dot(row, factor.from(j * size), j)) / factor[j * size + j];
    const whole = row[i] + extra[i];
    const pivot = whole - dot(row, row, i);
    row[i] = pivot > LOST_PIVOT * whole ? sqrt(pivot) : Infinity;
  }
  return true;
}
