import { ROW_ENTRIES, ROW_LIMIT } from "../../numeric/kernels/codes.ts";
import { newVector, Vector } from "../../numeric/kernels/memory.ts";
import { cholesky, dot, solveLower, solveLowerTransposed } from "../../numeric/kernels/dense.ts";
import { Polyhedron } from "./polyhedron.ts";

/** The x that makes the sum of the rows' squared excesses least, or null where rounding defeats the normal equations. */
export function fitRows(set: Polyhedron): Vector | null {
  const size = set.size;
  const count = set.count;
  const columns = newVector(size * count);
  const limits = newVector(count);
  for (let side = 0; side < count; side++) {
    const row = set.row(side);
    limits[side] = row[ROW_LIMIT];
    for (let j = 0; j < size; j++) columns[j * count + side] = row[ROW_ENTRIES + j];
  }
  const normal = newVector(size * size);
  const x = newVector(size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) normal[i * size + j] = dot(columns.from(i * count), columns.from(j * count), count);
    x[i] = dot(columns.from(i * count), limits, count);
  }
  if (cholesky(normal, size, 1e-14 * f64(count), normal, 0, size) < size) return null;
  solveLower(normal, size, x, 1);
  solveLowerTransposed(normal, size, x, size);
  return x;
}
