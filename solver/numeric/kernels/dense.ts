import { spend } from "./host.ts";
import { Vector } from "./memory.ts";

export const EPSILON: f64 = f64.EPSILON;
/** The caller is asked whether to stop about once in this many multiplications. */
export const WORK_BETWEEN_CHECKS = 1 << 20;

/** Reports work on a matrix, unless there is too little of it to be worth a call. */
export function spendOn(rows: i32, columns: i32): void {
  if (f64(rows) * f64(columns) > 4096) spend(f64(rows) * f64(columns));
}

function longDot(a: Vector, b: Vector, length: i32): f64 {
  let first = f64x2.splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  for (const end = a.from(length & ~7); a !== end; a = a.from(8), b = b.from(8)) {
    first = f64x2.add(first, f64x2.mul(a.nth(0), b.nth(0)));
    second = f64x2.add(second, f64x2.mul(a.nth(1), b.nth(1)));
    third = f64x2.add(third, f64x2.mul(a.nth(2), b.nth(2)));
    fourth = f64x2.add(fourth, f64x2.mul(a.nth(3), b.nth(3)));
  }
  const all = f64x2.add(f64x2.add(first, third), f64x2.add(second, fourth));
  let sum = f64x2.extract_lane(all, 0) + f64x2.extract_lane(all, 1);
  for (let k = 0; k < (length & 7); k++) sum += a[k] * b[k];
  return sum;
}

export function dot(a: Vector, b: Vector, length: i32): f64 {
  if (length >= 8) return longDot(a, b, length);
  let sum: f64 = 0;
  for (let k = 0; k < length; k++) sum += a[k] * b[k];
  return sum;
}

/** target += factor · source. */
export function addScaled(target: Vector, factor: f64, source: Vector, length: i32): void {
  if (factor === 0) return;
  const factors = f64x2.splat(factor);
  for (const end = target.from(length & ~7); target !== end; target = target.from(8), source = source.from(8)) {
    target.setNth(0, f64x2.add(target.nth(0), f64x2.mul(factors, source.nth(0))));
    target.setNth(1, f64x2.add(target.nth(1), f64x2.mul(factors, source.nth(1))));
    target.setNth(2, f64x2.add(target.nth(2), f64x2.mul(factors, source.nth(2))));
    target.setNth(3, f64x2.add(target.nth(3), f64x2.mul(factors, source.nth(3))));
  }
  for (let k = 0; k < (length & 7); k++) target[k] += factor * source[k];
}

/** target += Σ factors[k] · row k, for four rows that lie `stride` apart. It reads and writes the target a quarter as often. */
export function addFourScaled(target: Vector, factors: Vector, rows: Vector, stride: i32, length: i32): void {
  if (factors[0] === 0 && factors[1] === 0 && factors[2] === 0 && factors[3] === 0) return;
  const a = f64x2.splat(factors[0]);
  const b = f64x2.splat(factors[1]);
  const c = f64x2.splat(factors[2]);
  const d = f64x2.splat(factors[3]);
  let k = 0;
  for (; k + 3 < length; k += 4) {
    const sum = target.from(k);
    const first = rows.from(k);
    const second = first.from(stride);
    const third = second.from(stride);
    const fourth = third.from(stride);
    let front = f64x2.add(f64x2.mul(a, first.nth(0)), f64x2.mul(b, second.nth(0)));
    let back = f64x2.add(f64x2.mul(c, third.nth(0)), f64x2.mul(d, fourth.nth(0)));
    sum.setNth(0, f64x2.add(sum.nth(0), f64x2.add(front, back)));
    front = f64x2.add(f64x2.mul(a, first.nth(1)), f64x2.mul(b, second.nth(1)));
    back = f64x2.add(f64x2.mul(c, third.nth(1)), f64x2.mul(d, fourth.nth(1)));
    sum.setNth(1, f64x2.add(sum.nth(1), f64x2.add(front, back)));
  }
  for (; k < length; k++) for (let i = 0; i < 4; i++) target[k] += factors[i] * rows[i * stride + k];
}

/** The largest absolute value; NaN if any entry is. */
export function largest(values: Vector, length: i32): f64 {
  // Without their signs, numbers are ordered as their bits are, and NaN comes last.
  let most: u64 = 0;
  for (let k = 0; k < length; k++) most = max(most, reinterpret<u64>(values[k]) << 1);
  return reinterpret<f64>(most >> 1);
}

export function allFinite(values: Vector, length: i32): bool {
  return isFinite(largest(values, length));
}

export function clamp(value: f64, low: f64, high: f64): f64 {
  return value < low ? low : value > high ? high : value;
}

export function setIdentity(matrix: Vector, size: i32): Vector {
  matrix.clear(size * size);
  for (let i = 0; i < size; i++) matrix[i * size + i] = 1;
  return matrix;
}

/** Writes the first `count` entries of row `i` of a Cholesky factor. */
export function eliminateRow(matrix: Vector, size: i32, factor: Vector, i: i32, count: i32): void {
  spendOn(count, count >> 1);
  const row = factor.from(i * size);
  for (let j = 0; j < count; j++)
    row[j] = (matrix[i * size + j] - dot(row, factor.from(j * size), j)) / factor[j * size + j];
}

/**
 * Writes rows `from` to `to` of the Cholesky factor L of `matrix` + shift·I into `factor`, whose earlier rows must
 * be there. Returns the first row whose pivot is not positive, or `to`.
 */
export function cholesky(matrix: Vector, size: i32, shift: f64, factor: Vector, from: i32, to: i32): i32 {
  for (let i = from; i < to; i++) {
    const row = factor.from(i * size);
    eliminateRow(matrix, size, factor, i, i);
    const pivot = matrix[i * size + i] + shift - dot(row, row, i);
    if (!(pivot > 0 && pivot < Infinity)) return i;
    row[i] = sqrt(pivot);
  }
  return to;
}

/** Overwrites `sides`, which has `width` columns, with L⁻¹ times it. */
export function solveLower(factor: Vector, size: i32, sides: Vector, width: i32): void {
  for (let i = 0; i < size; i++) {
    spendOn(i, width);
    const row = sides.from(i * width);
    if (width === 1) row[0] -= dot(factor.from(i * size), sides, i);
    else for (let j = 0; j < i; j++) addScaled(row, -factor[i * size + j], sides.from(j * width), width);
    for (let k = 0; k < width; k++) row[k] /= factor[i * size + i];
  }
}

/** Overwrites the first `count` entries of `side` with L⁻ᵀ times them. */
export function solveLowerTransposed(factor: Vector, size: i32, side: Vector, count: i32): void {
  for (let i = count - 1; i >= 0; i--) {
    side[i] /= factor[i * size + i];
    addScaled(side, -side[i], factor.from(i * size), i);
  }
}

/**
 * Reflects the rows of `matrix` from `from` on, so that a vector whose products with them are `products` has a
 * product with row `from` alone, which is returned. `products` and `scratch` are overwritten.
 */
export function reflectRows(matrix: Vector, size: i32, from: i32, products: Vector, scratch: Vector): f64 {
  spendOn(size - from, 2 * size);
  const norm = sqrt(dot(products.from(from), products.from(from), size - from));
  const kept = products[from] > 0 ? -norm : norm;
  products[from] -= kept;
  scratch.clear(size);
  for (let i = from; i < size; i++) addScaled(scratch, products[i], matrix.from(i * size), size);
  const weight: f64 = 1 / (kept * products[from]);
  for (let i = from; i < size; i++) addScaled(matrix.from(i * size), weight * products[i], scratch, size);
  return kept;
}
