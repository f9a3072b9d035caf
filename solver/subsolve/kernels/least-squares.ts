import { ROW_ENTRIES } from "../../numeric/kernels/codes.ts";
import {
  addFourScaled,
  addScaled,
  dot,
  solveLower,
  solveLowerTransposed,
  WORK_BETWEEN_CHECKS,
} from "../../numeric/kernels/dense.ts";
import { mustStop } from "../../numeric/kernels/host.ts";
import { mark, newVector, release, Vector } from "../../numeric/kernels/memory.ts";
import { Polyhedron } from "./polyhedron.ts";

/** A pivot below this share of its diagonal entry is rounding. Its variable is then left where it is. */
const LOST_PIVOT: f64 = 1e-15;
/** This many rows stay in the processor's cache while the sum passes through it. */
const ROWS_AT_ONCE = 16;

/** Adds the terms of the rows `from` to `to` to the lower triangle of `sum`. `shares` is scratch. */
function addSquares(set: Polyhedron, weights: Vector, from: i32, to: i32, sum: Vector, shares: Vector): void {
  const size = set.size;
  for (let i = 0; i < size; i++) {
    const target = sum.from(i * size);
    let side = from;
    for (; side + 3 < to; side += 4) {
      for (let k = 0; k < 4; k++) shares[k] = weights[side + k] * set.normal(side + k)[i];
      addFourScaled(target, shares, set.normal(side), ROW_ENTRIES + size, i + 1);
    }
    for (; side < to; side++) addScaled(target, weights[side] * set.normal(side)[i], set.normal(side), i + 1);
  }
}

/**
 * Writes the Cholesky factor of Σ weights[k] · row k · its transpose, plus the diagonal matrix `extra`, to the lower
 * triangle of `factor`. Returns false if the caller asked to stop.
 */
export function factoriseRows(set: Polyhedron, weights: Vector, extra: Vector, factor: Vector): bool {
  const size = set.size;
  const period = 1 + WORK_BETWEEN_CHECKS / (1 + size * size);
  const shares = newVector(4);
  factor.clear(size * size);
  for (let first = 0; first < set.count; first += ROWS_AT_ONCE) {
    if ((first / ROWS_AT_ONCE) % (1 + period / ROWS_AT_ONCE) === period / ROWS_AT_ONCE && mustStop()) return false;
    addSquares(set, weights, first, min(first + ROWS_AT_ONCE, set.count), factor, shares);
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

/** Writes the x, free of the bounds, that makes the sum of the rows' squared excesses least. False if stopped. */
export function fitRows(set: Polyhedron, x: Vector): bool {
  const before = mark();
  const size = set.size;
  const weights = newVector(set.count);
  const factor = newVector(size * size);
  for (let row = 0; row < set.count; row++) weights[row] = 1;
  const isDone = factoriseRows(set, weights, x.clear(size), factor);
  if (isDone) {
    for (let row = 0; row < set.count; row++) set.addNormal(row, set.limit(row), x);
    solveLower(factor, size, x, 1);
    solveLowerTransposed(factor, size, x, size);
  }
  release(before);
  return isDone;
}
