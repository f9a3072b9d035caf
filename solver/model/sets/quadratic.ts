import { cholesky, solveFactorised } from "../../numeric/plain-cholesky.ts";
import { dot } from "../../numeric/dense.ts";
import type { Box } from "../../numeric/intervals/boxes.ts";
import {
  add,
  between,
  divide,
  exactly,
  middle,
  multiply,
  ONE,
  reach,
  square,
  subtract,
  TWO,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import { padded, sumError } from "../../numeric/intervals/rounding.ts";
import { root, type Condition } from "./conditions.ts";
import { scaleForm, type Form } from "./forms.ts";

const UNIT_FORM: Form = { constant: ONE, weights: new Map() };
/** Each try at the least eigenvalue is this share of the last. */
const SHRINK = 0.25;
const MOST_TRIES = 12;
const INVERSE_ITERATIONS = 8;
const CENTRING_STEPS = 60;

/** [z, 1]ᵀ H [z, 1] in double precision, with bounds on how far that is from the exact polynomial. */
export class Quadratic {
  readonly size: number;
  /** Of order `size` + 1. Only its symmetric part counts. */
  readonly #entries: Float64Array;
  /** The sums of the errors of the coefficients of degree 0, 1 and 2. */
  readonly #errors = [0, 0, 0];
  #steps = 0;

  constructor(size: number) {
    this.size = size;
    this.#entries = new Float64Array((size + 1) ** 2);
  }

  addProduct(a: Form, b: Form, sign = 1): this {
    const { size } = this;
    const spell = ({ constant, weights }: Form): number[][] =>
      [...weights, [size, constant] as const].map(([axis, weight]) => [
        axis,
        middle(weight),
        reach(weight, middle(weight)),
      ]);
    const columns = spell(b);
    for (const [i, left, leftError] of spell(a)) {
      for (const [j, right, rightError] of columns) {
        const [at, product] = [i * (size + 1) + j, sign * left * right];
        const sum = this.#entries[at] + product;
        const spread = leftError * (Math.abs(right) + rightError) + Math.abs(left) * rightError;
        this.#errors[Number(i < size) + Number(j < size)] +=
          spread + Number.EPSILON * Math.abs(product) + Math.abs(sumError(this.#entries[at], product, sum));
        this.#entries[at] = sum;
      }
      this.#steps += columns.length;
    }
    return this;
  }

  addCondition({ linear, products }: Condition): this {
    for (const [a, b] of products) this.addProduct(a, b);
    return this.addProduct(linear, UNIT_FORM);
  }

  /** The symmetric matrix of the terms of degree 2, and half the coefficients of degree 1. Halving rounds once more. */
  parts(): { matrix: Float64Array; vector: Float64Array; constant: number } {
    const { size } = this;
    const entry = (i: number, j: number): number =>
      (this.#entries[i * (size + 1) + j] + this.#entries[j * (size + 1) + i]) / 2;
    return {
      matrix: new Float64Array(size * size).map((_, k) => entry(Math.floor(k / size), k % size)),
      vector: new Float64Array(size).map((_, i) => entry(i, size)),
      constant: entry(size, size),
    };
  }

  /** For each degree, a bound on the sum of the differences between the exact coefficients and those of `parts`. */
  errors(): number[] {
    const { matrix, vector } = this.parts();
    return [0, 2 * total(vector), total(matrix)].map((size, degree) =>
      padded(this.#errors[degree] + Number.EPSILON * size, this.#steps + matrix.length + 8),
    );
  }

  /** A bound on the size of the exact polynomial where no index exceeds `extent` in size. */
  largestWithin(extent: number): number {
    const { matrix, vector, constant } = this.parts();
    const sizes = [Math.abs(constant), 2 * total(vector), total(matrix)];
    return padded(
      this.errors().reduce((sum, error, degree) => sum + (error + sizes[degree]) * extent ** degree, 0),
      matrix.length + 16,
    );
  }
}

const total = (values: Float64Array): number => values.reduce((sum, value) => sum + Math.abs(value), 0);

/** A proved lower bound on the eigenvalues, by Rump's criterion: Cholesky's method runs through on a shifted matrix. */
function leastEigenvalue(matrix: Float64Array, size: number, factor: Float64Array): number {
  let guess = 0;
  for (
    let k = 0, vector: Float64Array = new Float64Array(size).map((_, i) => Math.cos(i + 1));
    k < INVERSE_ITERATIONS;
    k++
  ) {
    const length = Math.sqrt(dot(vector, 0, vector, 0, size));
    vector = solveFactorised(
      factor,
      size,
      vector.map((entry) => entry / length),
    );
    guess = 1 / Math.sqrt(dot(vector, 0, vector, 0, size));
  }
  const trace = matrix.reduce((sum, entry, k) => sum + (k % (size + 1) === 0 ? entry : 0), 0);
  for (let tries = 0, shift = 0.8 * guess; tries < MOST_TRIES; tries++, shift *= SHRINK)
    if (cholesky(matrix, size, -shift, new Float64Array(size * size)) === size)
      return shift - padded(2 * (size + 4) * Number.EPSILON * trace, size);
  return 0;
}

/** A box around the ball that holds all points at which the polynomial is at most 0; null unless it is positive definite. */
function boxOf(quadratic: Quadratic): Box | null {
  const { size } = quadratic;
  const { matrix, vector, constant } = quadratic.parts();
  const factor = new Float64Array(size * size);
  if (cholesky(matrix, size, 0, factor) < size) return null;
  const centre = solveFactorised(
    factor,
    size,
    vector.map((entry) => -entry),
  );
  const [error0, error1, error2] = quadratic.errors().map(exactly);
  const far = exactly(Math.max(...centre.map(Math.abs)));
  // At a distance d from the centre the polynomial is at least curvature·d² − slope·d + least.
  let [least, slope] = [exactly(constant), add(error1, multiply(TWO, multiply(error2, far)))];
  centre.forEach((position, i) => {
    const row = centre.reduce(
      (sum, other, j) =>
        matrix[i * size + j] === 0 ? sum : add(sum, multiply(exactly(matrix[i * size + j]), exactly(other))),
      exactly(vector[i]),
    );
    least = add(least, multiply(exactly(position), add(row, exactly(vector[i]))));
    slope = add(slope, exactly(2 * Math.max(-row.low, row.high)));
  });
  least = subtract(least, add(error0, multiply(far, add(error1, multiply(error2, far)))));
  const curvature = subtract(exactly(leastEigenvalue(matrix, size, factor)), error2);
  if (!(curvature.low > 0)) return null;
  const { high } = add(divide(slope, curvature), root(divide(exactly(Math.max(0, -least.low)), curvature)));
  return Number.isFinite(high) ? Array.from(centre, (position) => add(exactly(position), between(-high, high))) : null;
}

/** Positive weights under which the normals of the faces cancel, as they can on a bounded polytope: Newton's method on Σ exp(nᵀz). */
function balance(faces: readonly Form[], size: number): number[] {
  const lengths = faces.map(
    ({ weights }) => Math.sqrt([...weights.values()].reduce((sum, weight) => sum + square(weight).high, 0)) || 1,
  );
  const normals = faces.map(({ weights }, k) =>
    [...weights].map(([axis, weight]) => [axis, middle(weight) / lengths[k]]),
  );
  let shares = faces.map(() => 1);
  for (let steps = 0; steps < CENTRING_STEPS; steps++) {
    const [pull, matrix] = [new Float64Array(size), new Float64Array(size * size)];
    normals.forEach((normal, k) => {
      for (const [i, entry] of normal) {
        pull[i] -= shares[k] * entry;
        for (const [j, other] of normal) matrix[i * size + j] += shares[k] * entry * other;
      }
    });
    if (total(pull) <= size * Number.EPSILON * faces.length || cholesky(matrix, size, Number.EPSILON, matrix) < size)
      break;
    const step = solveFactorised(matrix, size, pull);
    const changes = normals.map((normal) => normal.reduce((sum, [i, entry]) => sum + entry * step[i], 0));
    const damping = changes.reduce((most, change) => Math.max(most, Math.abs(change)), 1);
    shares = shares.map((share, k) => share * Math.exp(changes[k] / damping));
  }
  return shares.map((share, k) => share / lengths[k]);
}

/** Where no face is positive, the sum of their squares is at most the square of their sum. */
function addPolytope(quadratic: Quadratic, faces: readonly Form[]): void {
  const weighted = balance(faces, quadratic.size).map((share, k) => scaleForm(faces[k], exactly(share)));
  const weights = new Map<number, Interval>();
  for (const face of weighted) {
    quadratic.addProduct(face, face);
    for (const [axis, weight] of face.weights) weights.set(axis, add(weights.get(axis) ?? ZERO, weight));
  }
  const sum = { constant: weighted.reduce((all, { constant }) => add(all, constant), ZERO), weights };
  quadratic.addProduct(sum, sum, -1);
}

/** A finite box around all points of `box` that meet the conditions, for slanted ellipsoids and polytopes; or null. */
export function encloseConvexSet(conditions: readonly Condition[], box: Box): Box | null {
  const sides = box.flatMap(({ low, high }, axis): Form[] => [
    ...(low > -Infinity ? [{ constant: exactly(low), weights: new Map([[axis, exactly(-1)]]) }] : []),
    ...(high < Infinity ? [{ constant: exactly(-high), weights: new Map([[axis, ONE]]) }] : []),
  ]);
  const quadratic = new Quadratic(box.length);
  const faces: Form[] = [];
  for (const condition of conditions) {
    const { linear, absolutes, products } = condition;
    if (products.length > 0) quadratic.addCondition(condition);
    else if (absolutes.length === 0) faces.push(linear);
    else absolutes.reduce((sum, each) => sum.addProduct(each, each), quadratic.addProduct(linear, linear, -1));
  }
  const round = boxOf(quadratic);
  if (round || faces.length + sides.length === 0) return round;
  addPolytope(quadratic, [...faces, ...sides]);
  return boxOf(quadratic);
}
