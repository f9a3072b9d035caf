/** The weighted least-squares problem by which multipliers are made exact. `bound.ts` has the argument. */
import { AT_MOST, type EnclosedRows } from "../../model/sparse/rows.ts";
import { dot } from "../../numeric/dense.ts";
import { divideUp, multiplyUp, padded, rootDown, rootUp, addUp } from "../../numeric/intervals/rounding.ts";
import { SparseNormalEquations } from "../../numeric/normal-equations.ts";
import { orderColumns } from "../../numeric/ordering.ts";
import { createRandom } from "../../numeric/random.ts";
import { RowList } from "../../numeric/sparse.ts";
import type { Enclosures } from "./sums.ts";

/** Steps of inverse iteration, to estimate the least eigenvalue. */
const ESTIMATING_STEPS = 4;
/** The shifts to try, as shares of that estimate, which errs upward. */
const SHIFTS = [1 / 4, 1 / 64, 1 / 4096];
/** Scaling factors stay within 2 to the power of this, so that none of their products leaves the normal doubles. */
const LARGEST_EXPONENT = 200;
/** More than the underflow of any scaled entry, or of the whole factorisation. */
const UNDERFLOWS = 1e-100;

const powerOfTwoBelow = (size: number): number =>
  2 ** Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, Math.floor(Math.log2(size))));

export class Correction {
  readonly #rows: EnclosedRows;
  /** W A S, for the rows `#kept` with the weights `#weights`, and for the variables `#free` with the factors `#scales`. */
  readonly #matrix: SparseNormalEquations;
  readonly #kept: number[] = [];
  readonly #weights: number[] = [];
  readonly #free: number[] = [];
  readonly #scales: Float64Array;
  /** At least the norm of what the exact W A S differs from that by. */
  readonly #uncertainty: number;
  readonly #mustStop: () => boolean;

  /** Null where the weighted rows do not hold every free variable, or there is no time. */
  static prepare(
    rows: EnclosedRows,
    isFree: Float64Array,
    weights: Float64Array,
    mustStop: () => boolean,
  ): Correction | null {
    const correction = new Correction(rows, isFree, weights, mustStop);
    return correction.#factorise(0) ? correction : null;
  }

  private constructor(rows: EnclosedRows, isFree: Float64Array, weights: Float64Array, mustStop: () => boolean) {
    const { starts, columns, entries, errors } = rows;
    this.#rows = rows;
    this.#mustStop = mustStop;
    const places = Int32Array.from(isFree, (free, j) => (free ? this.#free.push(j) - 1 : -1));
    const matrix = new RowList();
    const squares = new Float64Array(this.#free.length);
    for (let row = 0; row < rows.count; row++) {
      if (!(weights[row] >= 2 ** -LARGEST_EXPONENT)) continue;
      const weight = powerOfTwoBelow(weights[row]);
      for (let at = starts[row]; at < starts[row + 1]; at++) {
        if (places[columns[at]] < 0) continue;
        matrix.push(places[columns[at]], weight * entries[at]);
        squares[places[columns[at]]] += (weight * entries[at]) ** 2;
      }
      matrix.close(0);
      this.#kept.push(row);
      this.#weights.push(weight);
    }
    const scales = (this.#scales = squares.map((square) => powerOfTwoBelow(1 / Math.sqrt(square))));
    for (let at = 0; at < matrix.length; at++) matrix.entries[at] *= scales[matrix.columns[at]];
    let sum = 0;
    this.#kept.forEach((row, k) => {
      for (let at = starts[row]; at < starts[row + 1]; at++)
        if (places[columns[at]] >= 0) sum += (this.#weights[k] * errors[at] * scales[places[columns[at]]]) ** 2;
    });
    this.#uncertainty = addUp(rootUp(padded(sum, matrix.length + 4)), UNDERFLOWS);
    this.#matrix = new SparseNormalEquations(matrix, orderColumns(matrix, scales.length, mustStop));
  }

  /** Moves the multipliers so as to take away their residuals, in floating point. */
  refine(multipliers: Float64Array, residuals: Float64Array): void {
    const side = this.#scales.map((scale, k) => -scale * residuals[this.#free[k]]);
    const z = new Float64Array(this.#kept.length);
    this.#matrix.solve(side);
    this.#matrix.times(side, z);
    this.#kept.forEach((row, k) => {
      multipliers[row] += this.#weights[k] * z[k];
      if (this.#rows.roles[row] === AT_MOST) multipliers[row] = Math.max(0, multipliers[row]);
    });
  }

  /** By row, how far at most the multipliers are from exact ones of the right sign; null where that is not proved. Call it last. */
  boundMoves(multipliers: Float64Array, { centres, radii }: Enclosures): Float64Array | null {
    const least = this.#leastSingularValue();
    if (!(least > 0)) return null;
    const square = this.#free.reduce(
      (sum, j, k) => sum + (this.#scales[k] * (Math.abs(centres[j]) + radii[j])) ** 2,
      0,
    );
    const length = divideUp(rootUp(padded(square, this.#free.length + 8)), least);
    const moves = new Float64Array(multipliers.length);
    const keepsSigns = this.#kept.every((row, k) => {
      moves[row] = multiplyUp(this.#weights[k], length);
      return moves[row] <= (this.#rows.roles[row] === AT_MOST ? multipliers[row] : Infinity);
    });
    return keepsSigns ? moves : null;
  }

  #factorise(shift: number): boolean {
    const matrix = this.#matrix;
    const ones = new Float64Array(matrix.count).fill(1);
    return matrix.work < Infinity && matrix.factorise(ones, this.#mustStop, shift) && matrix.lost === 0;
  }

  /** A lower bound on that of the exact matrix. */
  #leastSingularValue(): number {
    let vector = this.#scales.map(createRandom(1));
    let estimate = Infinity;
    for (let step = 0; step < ESTIMATING_STEPS; step++) {
      const length = Math.sqrt(dot(vector, 0, vector, 0, vector.length));
      this.#matrix.solve((vector = vector.map((entry) => entry / length)));
      estimate = 1 / Math.sqrt(dot(vector, 0, vector, 0, vector.length));
    }
    const shift = SHIFTS.map((share) => share * estimate).find((each) => this.#factorise(each));
    if (shift === undefined) return 0;
    // L Lᵀ has no negative eigenvalue, and is the shifted matrix but for rounding. EPSILON is twice the unit roundoff.
    const { roundings, norm } = this.#matrix.errorTerms(new Float64Array(this.#matrix.count).fill(1));
    const rounding =
      padded(roundings * Number.EPSILON * (norm + shift), 2 * (this.#rows.length + this.#free.length)) + UNDERFLOWS;
    const eigenvalue = -addUp(rounding, -shift);
    return eigenvalue > 0 ? -addUp(this.#uncertainty, -rootDown(eigenvalue)) : 0;
  }
}
