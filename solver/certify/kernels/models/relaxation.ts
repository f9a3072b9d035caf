import { cholesky, dot, setIdentity, solveLowerTransposed } from "../../../numeric/kernels/dense.ts";
import { List, newList, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Items } from "../arena.ts";
import { ONE } from "../interval.ts";
import { Monomials } from "./monomials.ts";
import { highest, withinCell } from "./polynomial.ts";
import { product } from "./products.ts";
import { constantModel, Model, Models, newModel, Sum } from "./taylor.ts";

/** The barrier's weight shrinks by this factor from one stage to the next. */
const SHRINK: f64 = 0.04;
const MOST_NEWTON_STEPS = 30;

/** The part of a polynomial up to degree 2, as the entries of a symmetric matrix that acts on (1, t). */
@unmanaged
class Quadratic {
  rows: List;
  columns: List;
  values: Vector;
  size: i32;

  constructor(basis: Monomials, model: Model, scale: f64) {
    const size = basis.dimension + 1;
    this.size = size;
    this.rows = newList(size * size);
    this.columns = newList(size * size);
    this.values = newVector(size * size);
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++) {
        const value = model.term(basis.products[row][column]) * (row === column ? scale : scale / 2);
        if (value === 0) continue;
        this.values[this.rows.length] = value;
        this.rows.push(row);
        this.columns.push(column);
      }
    }
  }

  addTo(matrix: Vector, weight: f64): void {
    for (let i = 0; i < this.rows.length; i++)
      matrix[this.rows[i] * this.size + this.columns[i]] += weight * this.values[i];
  }

  /** The trace of W times this. */
  trace(w: Vector): f64 {
    let sum: f64 = 0;
    for (let i = 0; i < this.rows.length; i++) sum += this.values[i] * w[this.rows[i] * this.size + this.columns[i]];
    return sum;
  }

  /** The trace of W·this·W·other. */
  pairing(w: Vector, other: Quadratic): f64 {
    let sum: f64 = 0;
    for (let i = 0; i < this.rows.length; i++) {
      const left = w.from(this.columns[i] * this.size);
      const right = w.from(this.rows[i] * this.size);
      for (let k = 0; k < other.rows.length; k++)
        sum += this.values[i] * other.values[k] * left[other.rows[k]] * right[other.columns[k]];
    }
    return sum;
  }
}

/** Overwrites `side` with (L Lᵀ)⁻¹ times it. */
function solveFactorised(factor: Vector, size: i32, side: Vector): void {
  for (let i = 0; i < size; i++) side[i] = (side[i] - dot(factor.from(i * size), side, i)) / factor[i * size + i];
  solveLowerTransposed(factor, size, side, size);
}

/**
 * Shor's relaxation: the least γ for which γ − g + Σ λⱼhⱼ is a sum of squares, with λ ≥ 0, and tₖ² ≤ 1 among the
 * conditions. It is exact for a concave quadratic on a convex set and for any quadratic on an ellipsoid, however
 * many the variables. A barrier method looks for the multipliers and squares; only `bound` needs to be rigorous.
 */
@unmanaged
export class Relaxation {
  /** The constant 1, whose multiplier is γ, and then the conditions. */
  private models: Models;
  private quadratics: Items<Quadratic>;
  private target: Quadratic;
  private size: i32;
  private factor: Vector;
  private inverse: Vector;
  private hessian: Vector;
  /** These and the weight are for the models scaled to a spread of 1. */
  private multipliers: Vector;
  private weight: f64 = 1;

  constructor(
    private basis: Monomials,
    private g: Model,
    conditions: Models,
  ) {
    const size = basis.dimension + 1;
    const count = size + conditions.length;
    this.size = size;
    this.models = new Items<Model>(count).push(constantModel(ONE));
    this.quadratics = new Items<Quadratic>(count);
    this.target = new Quadratic(basis, g, -1 / g.spread);
    this.factor = newVector(size * size);
    this.inverse = setIdentity(newVector(size * size), size);
    this.hessian = newVector(count * count);
    this.multipliers = newVector(count);
    for (let j = 1; j < size; j++) {
      const side = newModel(basis.products[j][j] + 1);
      side.terms[0] = -1;
      side.terms[side.length - 1] = 1;
      this.models.push(side.finish(0));
    }
    this.models.append(conditions);
    for (let j = 0; j < count; j++) {
      this.quadratics.push(new Quadratic(basis, this.models[j], j === 0 ? 1 : 1 / this.models[j].spread));
      // Large enough to make the matrix diagonally dominant.
      this.multipliers[j] = j >= size ? 0.5 / conditions.length : 2;
    }
    this.multipliers[0] = 2 * basis.dimension + 4 + g.terms[0] / g.spread;
  }

  /** γ, which approaches the maximum of the quadratic part from above. */
  get estimate(): f64 {
    return this.multipliers[0] * this.g.spread;
  }

  /** About how much further the estimate can fall. */
  get gap(): f64 {
    return this.weight * (this.size + this.models.length) * this.g.spread;
  }

  get workPerStage(): f64 {
    const entries = f64(this.size * this.models.length);
    return 8 * entries * entries;
  }

  /** The peak, if the relaxation is exact. Of two equal peaks it sees the mean, so the second guess adds the spread. */
  guesses(): Items<Vector> {
    let widest = 1;
    for (let i = 2; i < this.size; i++) if (this.covariance(i, i) > this.covariance(widest, widest)) widest = i;
    const deviation = sqrt(this.covariance(widest, widest));
    const guesses = new Items<Vector>(2);
    for (let k = 0; k < (deviation > 0.01 ? 2 : 1); k++) {
      const point = newVector(this.size);
      const share: f64 = k === 0 ? 0 : 1 / deviation;
      for (let i = 1; i < this.size; i++)
        point[i - 1] = withinCell(this.moment(0, i) + share * this.covariance(widest, i));
      guesses.push(point);
    }
    return guesses;
  }

  /** Follows the central path one stage further. False if rounding does not allow it. */
  advance(): bool {
    const count = this.models.length;
    const step = newVector(count);
    const trial = newVector(count);
    this.weight *= SHRINK;
    let merit = this.merit(this.multipliers);
    for (let round = 0; round < MOST_NEWTON_STEPS && merit < Infinity; round++) {
      const decrement = this.newton(step, trial);
      if (decrement < 0.01) return true;
      for (let length: f64 = 1; ; length /= 3) {
        if (!(length > 1e-7 && decrement < Infinity)) return false;
        for (let j = 0; j < count; j++) trial[j] = this.multipliers[j] - length * step[j];
        const next = this.merit(trial);
        if (!(next < merit - 0.01 * length * decrement)) continue;
        merit = next;
        break;
      }
      this.multipliers.copy(trial, count);
    }
    return false;
  }

  /** A rigorous bound on g where the conditions hold. */
  bound(): f64 {
    if (this.merit(this.multipliers) === Infinity) return Infinity;
    const size = this.size;
    const spread = this.g.spread;
    const sum = new Sum(this.basis.size, 0).add(1, this.g);
    for (let j = 1; j < this.models.length; j++)
      sum.add((-this.multipliers[j] * spread) / this.models[j].spread, this.models[j]);
    for (let column = 0; column < size; column++) {
      const line = newModel(size);
      for (let row = column; row < size; row++) line.terms[row] = this.factor[row * size + column];
      line.finish(0);
      sum.add(spread, product(this.basis, line, line));
    }
    return highest(this.basis, sum.finish(0), 1);
  }

  private moment(i: i32, j: i32): f64 {
    return this.inverse[i * this.size + j] / this.inverse[0];
  }

  private covariance(i: i32, j: i32): f64 {
    return this.moment(i, j) - this.moment(0, i) * this.moment(0, j);
  }

  /** The barrier function, which is infinite outside its domain. Leaves the factor of the matrix behind. */
  private merit(multipliers: Vector): f64 {
    const size = this.size;
    const matrix = this.factor.clear(size * size);
    this.target.addTo(matrix, 1);
    let merit = multipliers[0] / this.weight;
    for (let j = 0; j < this.models.length; j++) {
      this.quadratics[j].addTo(matrix, multipliers[j]);
      if (j > 0) merit -= Math.log(multipliers[j]);
    }
    if (cholesky(matrix, size, 0, matrix, 0, size) < size) return Infinity;
    for (let i = 0; i < size; i++) merit -= 2 * Math.log(matrix[i * size + i]);
    return merit < Infinity ? merit : Infinity;
  }

  /** Writes Newton's step and the gradient, and gives the decrement. */
  private newton(step: Vector, gradient: Vector): f64 {
    const size = this.size;
    const count = this.models.length;
    const inverse = setIdentity(this.inverse, size);
    for (let row = 0; row < size; row++) solveFactorised(this.factor, size, inverse.from(row * size));
    for (let j = 0; j < count; j++) {
      const own = this.quadratics[j];
      const multiplier = this.multipliers[j];
      gradient[j] = (j === 0 ? 1 / this.weight : -1 / multiplier) - own.trace(inverse);
      for (let k = 0; k <= j; k++) this.hessian[j * count + k] = own.pairing(inverse, this.quadratics[k]);
      if (j > 0) this.hessian[j * count + j] += 1 / (multiplier * multiplier);
    }
    if (cholesky(this.hessian, count, 0, this.hessian, 0, count) < count) return Infinity;
    solveFactorised(this.hessian, count, step.copy(gradient, count));
    return dot(step, gradient, count);
  }
}
