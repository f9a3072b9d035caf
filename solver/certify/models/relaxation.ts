import { cholesky, solveFactorised } from "../../numeric/cholesky.ts";
import { clamp, dot, setIdentity } from "../../numeric/dense.ts";
import { ONE } from "../../numeric/intervals/interval.ts";
import type { Monomials } from "./monomials.ts";
import { highest } from "./polynomial.ts";
import { combine, constantModel, modelOf, product, type TaylorModel } from "./taylor.ts";
import { zeros } from "../../numeric/zeros.ts";

/** The part of a polynomial up to degree 2, as the entries of a symmetric matrix that acts on (1, t). */
type Quadratic = readonly { readonly row: number; readonly column: number; readonly value: number }[];

/** The barrier's weight shrinks by this factor from one stage to the next. */
const SHRINK = 0.04;
const MOST_NEWTON_STEPS = 30;

function quadraticOf({ dimension, products }: Monomials, { terms }: TaylorModel, scale: number): Quadratic {
  const entries = [];
  for (let row = 0; row <= dimension; row++) {
    for (let column = 0; column <= dimension; column++) {
      const value = (terms[products[row][column]] ?? 0) * (row === column ? scale : scale / 2);
      if (value !== 0) entries.push({ row, column, value });
    }
  }
  return entries;
}

/**
 * Shor's relaxation: the least γ for which γ − g + Σ λⱼhⱼ is a sum of squares, with λ ≥ 0, and tₖ² ≤ 1 among the
 * conditions. It is exact for a concave quadratic on a convex set and for any quadratic on an ellipsoid, however
 * many the variables. A barrier method looks for the multipliers and squares; only `bound` needs to be rigorous.
 */
export class Relaxation {
  readonly #basis: Monomials;
  readonly #g: TaylorModel;
  /** The constant 1, whose multiplier is γ, and then the conditions. */
  readonly #models: TaylorModel[];
  readonly #quadratics: Quadratic[];
  readonly #target: Quadratic;
  readonly #size: number;
  readonly #factor: Float64Array;
  readonly #inverse: Float64Array;
  /** These and the weight are for the models scaled to a spread of 1. */
  #multipliers: Float64Array;
  #weight = 1;

  constructor(basis: Monomials, g: TaylorModel, conditions: readonly TaylorModel[]) {
    const sides = basis.chains.map(([chain]) =>
      modelOf(
        zeros(chain[2] + 1)
          .with(0, -1)
          .with(chain[2], 1),
        0,
      ),
    );
    this.#basis = basis;
    this.#g = g;
    this.#models = [constantModel(ONE), ...sides, ...conditions];
    this.#quadratics = this.#models.map((model, j) => quadraticOf(basis, model, j === 0 ? 1 : 1 / model.spread));
    this.#target = quadraticOf(basis, g, -1 / g.spread);
    this.#size = basis.dimension + 1;
    this.#factor = new Float64Array(this.#size ** 2);
    this.#inverse = new Float64Array(this.#size ** 2);
    // Large enough to make the matrix diagonally dominant.
    this.#multipliers = Float64Array.from(this.#models, (_, j) => (j > basis.dimension ? 0.5 / conditions.length : 2));
    this.#multipliers[0] = 2 * basis.dimension + 4 + g.terms[0] / g.spread;
  }

  /** γ, which approaches the maximum of the quadratic part from above. */
  get estimate(): number {
    return this.#multipliers[0] * this.#g.spread;
  }

  /** About how much further the estimate can fall. */
  get gap(): number {
    return this.#weight * (this.#size + this.#models.length) * this.#g.spread;
  }

  /** The peak, if the relaxation is exact. Of two equal peaks it sees the mean, so the second guess adds the spread. */
  get guesses(): number[][] {
    const size = this.#size;
    const moment = (i: number, j: number): number => this.#inverse[i * size + j] / this.#inverse[0];
    const covariance = (i: number, j: number): number => moment(i, j) - moment(0, i) * moment(0, j);
    const rows = Array.from({ length: size - 1 }, (_, axis) => axis + 1);
    const widest = rows.reduce((a, b) => (covariance(b, b) > covariance(a, a) ? b : a));
    const deviation = Math.sqrt(covariance(widest, widest));
    return (deviation > 0.01 ? [0, 1 / deviation] : [0]).map((share) =>
      rows.map((i) => clamp(moment(0, i) + share * covariance(widest, i), -1, 1) || 0),
    );
  }

  get workPerStage(): number {
    return 8 * (this.#size * this.#models.length) ** 2;
  }

  /** Follows the central path one stage further. False if rounding does not allow it. */
  advance(): boolean {
    this.#weight *= SHRINK;
    let merit = this.#merit(this.#multipliers);
    for (let round = 0; round < MOST_NEWTON_STEPS && merit < Infinity; round++) {
      const { step, decrement } = this.#newton();
      if (decrement < 0.01) return true;
      for (let length = 1; ; length /= 3) {
        if (!(length > 1e-7 && decrement < Infinity)) return false;
        const trial = this.#multipliers.map((multiplier, j) => multiplier - length * step[j]);
        const next = this.#merit(trial);
        if (!(next < merit - 0.01 * length * decrement)) continue;
        [this.#multipliers, merit] = [trial, next];
        break;
      }
    }
    return false;
  }

  /** A rigorous bound on g where the conditions hold. */
  bound(): number {
    if (this.#merit(this.#multipliers) === Infinity) return Infinity;
    const [size, { spread }] = [this.#size, this.#g];
    const models = [this.#g, ...this.#models.slice(1)];
    const weights = models.map((model, j) => (j === 0 ? 1 : (-this.#multipliers[j] * spread) / model.spread));
    for (let column = 0; column < size; column++) {
      const line = modelOf(
        zeros(size).map((_, row) => (row < column ? 0 : this.#factor[row * size + column])),
        0,
      );
      models.push(product(this.#basis, line, line));
      weights.push(spread);
    }
    return highest(this.#basis, combine(models, weights), 1);
  }

  /** The barrier function, which is infinite outside its domain. Leaves the factor of the matrix behind. */
  #merit(multipliers: Float64Array): number {
    const size = this.#size;
    const matrix = new Float64Array(size * size);
    for (const { row, column, value } of this.#target) matrix[row * size + column] = value;
    let merit = multipliers[0] / this.#weight;
    this.#quadratics.forEach((entries, j) => {
      for (const { row, column, value } of entries) matrix[row * size + column] += multipliers[j] * value;
      if (j > 0) merit -= Math.log(multipliers[j]);
    });
    if (cholesky(matrix, size, 0, this.#factor) < size) return Infinity;
    for (let i = 0; i < size; i++) merit -= 2 * Math.log(this.#factor[i * size + i]);
    return merit < Infinity ? merit : Infinity;
  }

  #newton(): { step: Float64Array; decrement: number } {
    const size = this.#size;
    const count = this.#models.length;
    const inverse = setIdentity(this.#inverse, size);
    for (let row = 0; row < size; row++)
      solveFactorised(this.#factor, size, inverse.subarray(row * size, (row + 1) * size));
    const gradient = new Float64Array(count);
    const hessian = new Float64Array(count * count);
    this.#quadratics.forEach((entries, j) => {
      const multiplier = this.#multipliers[j];
      gradient[j] = j === 0 ? 1 / this.#weight : -1 / multiplier;
      for (const { row, column, value } of entries) gradient[j] -= value * inverse[row * size + column];
      for (let k = 0; k <= j; k++) hessian[j * count + k] = pairing(inverse, size, entries, this.#quadratics[k]);
      if (j > 0) hessian[j * count + j] += 1 / multiplier ** 2;
    });
    const factor = new Float64Array(count * count);
    if (cholesky(hessian, count, 0, factor) < count) return { step: gradient, decrement: Infinity };
    const step = solveFactorised(factor, count, gradient.slice());
    return { step, decrement: dot(step, 0, gradient, 0, count) };
  }
}

/** The trace of W·A·W·B. */
function pairing(w: Float64Array, size: number, a: Quadratic, b: Quadratic): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) {
    const { row, column, value } = a[i];
    for (let k = 0; k < b.length; k++)
      sum += value * b[k].value * w[column * size + b[k].row] * w[row * size + b[k].column];
  }
  return sum;
}
