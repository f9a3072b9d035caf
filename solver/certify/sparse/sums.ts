/** Sparse products whose rounding errors are carried along, so that long sums that cancel are still known closely. */
import type { SparseProgram } from "../../model/sparse/program.ts";
import type { EnclosedRows } from "../../model/sparse/rows.ts";
import { padded, productError, sumError, UNDERFLOW } from "../../numeric/intervals/rounding.ts";

/** Each exact value lies within its radius of its centre. After an overflow a radius is no number. */
export interface Enclosures {
  readonly centres: Float64Array;
  readonly radii: Float64Array;
}

/** Below this, the error of a product may itself underflow. */
const TINY = 1e-270;

class Sums {
  readonly #heads: Float64Array;
  /** The errors of all products and additions so far, added up in floating point; and their absolute values likewise. */
  readonly #tails: Float64Array;
  readonly #tailSizes: Float64Array;
  readonly #radii: Float64Array;
  readonly #terms: Int32Array;

  constructor(count: number) {
    [this.#heads, this.#tails, this.#tailSizes, this.#radii] = [0, 1, 2, 3].map(() => new Float64Array(count));
    this.#terms = new Int32Array(count);
  }

  /** Adds factor · entry to a sum, where the entry may be out by `error`. */
  add(sum: number, factor: number, entry: number, error: number): void {
    if (factor === 0) return;
    const product = factor * entry;
    const head = this.#heads[sum] + product;
    const isTiny = Math.abs(product) < TINY;
    const first = isTiny ? 0 : productError(factor, entry, product);
    const second = sumError(this.#heads[sum], product, head);
    this.#heads[sum] = head;
    this.#tails[sum] += first + second;
    this.#tailSizes[sum] += Math.abs(first) + Math.abs(second);
    this.#radii[sum] += Math.abs(factor) * error + (isTiny ? TINY : UNDERFLOW);
    this.#terms[sum]++;
  }

  finish(): Enclosures {
    const centres = this.#heads.map((head, k) => head + this.#tails[k]);
    const radii = this.#radii.map((radius, k) => {
      const steps = 2 * this.#terms[k] + 2;
      const rounding = Number.EPSILON * (Math.abs(centres[k]) + steps * this.#tailSizes[k]);
      return this.#terms[k] === 0 ? 0 : padded(radius + rounding, steps + 4);
    });
    return { centres, radii };
  }
}

/** row · x − limit, for every row. */
export function valuesOf(rows: EnclosedRows, x: Float64Array): Enclosures {
  const { count, starts, columns, entries, errors } = rows;
  const sums = new Sums(count);
  for (let row = 0; row < count; row++) {
    sums.add(row, -1, rows.limits[row], rows.limitErrors[row]);
    for (let at = starts[row]; at < starts[row + 1]; at++) sums.add(row, x[columns[at]], entries[at], errors[at]);
  }
  return sums.finish();
}

/** cost + Σ multiplier · row, for every variable. */
export function residualsOf({ rows, objective, size }: SparseProgram, multipliers: Float64Array): Enclosures {
  const sums = new Sums(size);
  const addRow = ({ starts, columns, entries, errors }: EnclosedRows, row: number, factor: number): void => {
    for (let at = starts[row]; at < starts[row + 1]; at++) sums.add(columns[at], factor, entries[at], errors[at]);
  };
  addRow(objective, 0, 1);
  for (let row = 0; row < rows.count; row++) addRow(rows, row, multipliers[row]);
  return sums.finish();
}
