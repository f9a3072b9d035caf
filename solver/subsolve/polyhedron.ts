import { kernels, put, take, type Address } from "../numeric/workspace/memory.ts";
import { ROW_ENTRIES, ROW_LIMIT, ROW_NORM, ROW_TOLERANCE } from "../numeric/kernels/codes.ts";
import { addScaled, dot, largest } from "../numeric/dense.ts";

/**
 * One inequality a·x ≤ b of a polyhedron: a row's position, or a negative number for a bound.
 * An equality is a pair of opposite rows.
 */
export type Side = number;

export const lowerSide = (variable: number): Side => -1 - 2 * variable;
export const upperSide = (variable: number): Side => -2 - 2 * variable;
/** The variable of a bound. */
export const variableOf = (side: Side): number => (-1 - side) >> 1;
/** The one entry of a bound's normal. */
export const signOf = (side: Side): number => (side & 1 ? -1 : 1);

/** Bounds and dense rows, for the LP and QP kernels. */
export class Polyhedron {
  readonly size: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  count = 0;
  readonly #stride: number;
  #rows: Float64Array;

  constructor(size: number, lower?: Float64Array, upper?: Float64Array) {
    this.size = size;
    this.lower = lower ?? new Float64Array(size).fill(-Infinity);
    this.upper = upper ?? new Float64Array(size).fill(Infinity);
    this.#stride = ROW_ENTRIES + size;
    this.#rows = new Float64Array(0);
  }

  /** Adds the row `factor` · source[from…] · x ≤ limit, and returns its side. An excess up to `tolerance` is no violation. */
  add(source: Float64Array, from: number, factor: number, limit: number, tolerance = 0): Side {
    const rows = this.#makeRoom(1);
    const at = this.count * this.#stride;
    for (let j = 0; j < this.size; j++) rows[at + ROW_ENTRIES + j] = factor * source[from + j];
    rows[at + ROW_LIMIT] = limit;
    rows[at + ROW_TOLERANCE] = tolerance;
    rows[at + ROW_NORM] = largest(rows, at + ROW_ENTRIES, this.size);
    return this.count++;
  }

  /** Adds rows that lie in the kernels' memory. */
  takeRows(rows: Address, count: number): void {
    take(rows, this.#makeRoom(count), count * this.#stride, this.count * this.#stride);
    this.count += count;
  }

  clear(): void {
    this.count = 0;
  }

  limit(side: Side): number {
    if (side >= 0) return this.#rows[side * this.#stride + ROW_LIMIT];
    return signOf(side) < 0 ? -this.lower[variableOf(side)] : this.upper[variableOf(side)];
  }

  /** The largest entry of the side's normal. */
  norm(side: Side): number {
    return side >= 0 ? this.#rows[side * this.#stride + ROW_NORM] : 1;
  }

  /** The row's normal times a vector. */
  times(row: Side, vector: Float64Array): number {
    return dot(this.#rows, row * this.#stride + ROW_ENTRIES, vector, 0, this.size);
  }

  /** target += factor · the side's normal. */
  addNormal(side: Side, factor: number, target: Float64Array): void {
    if (side >= 0) addScaled(target, 0, factor, this.#rows, side * this.#stride + ROW_ENTRIES, this.size);
    else target[variableOf(side)] += factor * signOf(side);
  }

  /** A copy in the kernels' memory. */
  put(): Address {
    const rows = put(this.#rows, this.count * this.#stride);
    return kernels.createPolyhedron(this.size, put(this.lower), put(this.upper), rows, this.count);
  }

  #makeRoom(more: number): Float64Array {
    const needed = (this.count + more) * this.#stride;
    if (needed <= this.#rows.length) return this.#rows;
    const grown = new Float64Array(Math.ceil(1.5 * needed) + 16 * this.#stride);
    grown.set(this.#rows.subarray(0, this.count * this.#stride));
    return (this.#rows = grown);
  }
}
