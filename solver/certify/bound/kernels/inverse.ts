/** The two cubic loops of a verified solve. Both take four rows at a time. */
import { addFourScaled, addScaled, WORK_BETWEEN_CHECKS } from "../../../numeric/kernels/dense.ts";
import { mustStop } from "../../../numeric/kernels/host.ts";
import { List, newList, newVector, Vector } from "../../../numeric/kernels/memory.ts";

/** Exchanges `row` for its largest free column, among the rows `from` to `to` alone. Returns that column, or −1. */
function pivotOn(rows: Vector, size: i32, row: i32, from: i32, to: i32, scales: Vector): i32 {
  const own = rows.from(row * size);
  let column = -1;
  let best: f64 = 0;
  for (let j = 0; j < size; j++) {
    const weight = abs(own[j]) * scales[j];
    if (!(weight > best)) continue;
    best = weight;
    column = j;
  }
  if (column < 0) return column;
  const pivot = own[column];
  scales[column] = 0;
  // The column that has been eliminated makes room for one of the inverse.
  own[column] = 1;
  for (let j = 0; j < size; j++) own[j] /= pivot;
  for (let i = from; i < to; i++) {
    if (i === row) continue;
    const other = rows.from(i * size);
    const factor = other[column];
    other[column] = 0;
    addScaled(other, -factor, own, size);
  }
  return column;
}

/** target += Σ factors[k] · row k of `rows`, for k < count ≤ 4. */
function addRows(target: Vector, factors: Vector, rows: Vector, count: i32, size: i32): void {
  if (count === 4) addFourScaled(target, factors, rows, size, size);
  else for (let k = 0; k < count; k++) addScaled(target, factors[k], rows.from(k * size), size);
}

/** Takes the rows `from` to `to`, which have had their pivots, out of all the others. */
function eliminate(rows: Vector, size: i32, from: i32, to: i32, columns: List, factors: Vector): void {
  for (let i = 0; i < size; i++) {
    if (i >= from && i < to) continue;
    const other = rows.from(i * size);
    for (let k = from; k < to; k++) {
      factors[k - from] = -other[columns[k]];
      other[columns[k]] = 0;
    }
    addRows(other, factors, rows.from(from * size), to - from, size);
  }
}

/** Gauss–Jordan elimination with scaled partial pivoting. False for a singular matrix, or if the caller asked to stop. */
export function invert(matrix: Vector, size: i32, inverse: Vector): bool {
  const rows = newVector(size * size).copy(matrix, size * size);
  const scales = newVector(size).clear(size);
  const columns = newList(size);
  const factors = newVector(4);
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) scales[j] = max(scales[j], abs(rows[i * size + j]));
  for (let j = 0; j < size; j++) scales[j] = 1 / scales[j];
  for (let from = 0; from < size; from += 4) {
    if (4 * size * size > WORK_BETWEEN_CHECKS >> 4 && mustStop()) return false;
    const to = min(from + 4, size);
    for (let row = from; row < to; row++) {
      columns[row] = pivotOn(rows, size, row, from, to, scales);
      if (columns[row] < 0) return false;
    }
    eliminate(rows, size, from, to, columns, factors);
  }
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) inverse[columns[i] * size + j] = rows[i * size + columns[j]];
  return true;
}

/** Writes |inverse · matrix − I|, as computed, and replaces `inverse` by its absolute values. False if stopped. */
export function measureDefect(inverse: Vector, matrix: Vector, size: i32, defect: Vector): bool {
  defect.clear(size * size);
  for (let at = 0; at < size; at++) defect[at * size + at] = -1;
  for (let from = 0; from < size; from += 4) {
    if (4 * size * size > WORK_BETWEEN_CHECKS >> 4 && mustStop()) return false;
    for (let i = 0; i < size; i++)
      addRows(
        defect.from(i * size),
        inverse.from(i * size + from),
        matrix.from(from * size),
        min(4, size - from),
        size,
      );
  }
  for (let at = 0; at < size * size; at++) {
    defect[at] = abs(defect[at]);
    inverse[at] = abs(inverse[at]);
  }
  return true;
}
