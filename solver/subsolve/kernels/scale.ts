/** Brings derivatives from the user's units into those of a subproblem. */
import { List, newList, newVector, Vector } from "../../numeric/kernels/memory.ts";
import { allFinite } from "../../numeric/kernels/dense.ts";
import { Polyhedron } from "./polyhedron.ts";

/**
 * Writes to `rows` the inequality factor · (value + gradient · step) ≤ 0 of each point, and for an equality its
 * opposite too. Those that are not finite are left out. Lists for each row twice its point's position, plus 1 for an opposite.
 */
export function scaleRows(
  values: Vector,
  gradients: Vector,
  count: i32,
  size: i32,
  scales: Vector,
  factor: f64,
  tolerance: f64,
  equality: bool,
  rows: Vector,
): List {
  const set = new Polyhedron(size, scales, scales, rows, 0);
  const origins = newList(2 * count);
  const normal = newVector(size);
  for (let origin = 0; origin < 2 * count; origin += equality ? 1 : 2) {
    const signed = origin & 1 ? -factor : factor;
    const gradient = gradients.from((origin >> 1) * size);
    const limit = -signed * values[origin >> 1];
    for (let j = 0; j < size; j++) normal[j] = signed * gradient[j] * scales[j];
    if (!isFinite(limit) || !allFinite(normal, size)) continue;
    set.add(normal, limit, tolerance);
    origins.push(origin);
  }
  return origins;
}

/** Returns whether the matrix is finite. */
export function scaleHessian(hessian: Vector, size: i32, scales: Vector, factor: f64): bool {
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) hessian[i * size + j] *= factor * scales[i] * scales[j];
  return allFinite(hessian, size * size);
}
