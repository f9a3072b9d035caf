import { NO_INDEX, type ModelFunction, type Piece } from "../compile/model.ts";
import { clamp, dot, largest } from "../finite/dense.ts";
import { Polyhedron } from "../finite/polyhedron.ts";
import { QpSolver } from "../finite/qp.ts";
import type { Range } from "../problem.ts";
import { rangeAt } from "./axis.ts";

/** The box of an index set that holds some point, and the `where` conditions. Steps are in units of its widths. */
export class Region {
  readonly dimension: number;
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly width: Float64Array;
  readonly where: readonly ModelFunction[];
  /** For each condition, its value, gradient and Hessian at the point last linearised. */
  readonly conditions: Float64Array[];
  /** The steps that keep to the region, to first order. */
  readonly steps: Polyhedron;
  readonly qp: QpSolver;
  readonly #ranges: readonly (readonly Range[])[];
  readonly #hasUnion: boolean;
  readonly #origin: Float64Array;

  constructor({ indexSet: { ranges }, where }: Piece) {
    const dimension = (this.dimension = ranges.length);
    this.#ranges = ranges;
    this.#hasUnion = ranges.some((union) => union.length > 1);
    this.low = Float64Array.from(ranges, ([range]) => range[0]);
    this.high = Float64Array.from(ranges, ([range]) => range[1]);
    this.width = this.high.map((high, axis) => high - this.low[axis]);
    this.where = where;
    this.conditions = where.map(() => new Float64Array(1 + dimension + dimension ** 2));
    this.steps = new Polyhedron(dimension);
    this.qp = new QpSolver(this.steps);
    this.#origin = new Float64Array(dimension);
  }

  /** Chooses the box that holds `point`. */
  focus(point: Float64Array): void {
    if (!this.#hasUnion) return;
    this.#ranges.forEach((union, axis) => {
      [this.low[axis], this.high[axis]] = rangeAt(union, point[axis]);
      this.width[axis] = this.high[axis] - this.low[axis];
    });
  }

  holds(point: Float64Array): boolean {
    return this.where.every((condition) => condition.value(NO_INDEX, point) <= 0);
  }

  /** g at a point of the set. Where rounding alone puts a point on an edge outside g's domain, it is moved inward. */
  valueAt(g: ModelFunction, x: Float64Array, point: Float64Array): number {
    let value = g.value(x, point);
    for (let inset = Number.EPSILON; Number.isNaN(value) && this.where.length > 0 && inset < 1e-14; inset *= 2) {
      this.linearise(point, inset);
      if (this.qp.solve(null, this.#origin) === "optimal") this.move(point, 1, this.qp.x, point);
      value = g.value(x, point);
    }
    return value;
  }

  /** Writes a function's value, gradient and Hessian in the indices, in units of the box. */
  slopes(g: ModelFunction, x: Float64Array, point: Float64Array, out: Float64Array): void {
    const { dimension, width } = this;
    g.slopes(x, point, 1, out);
    for (let i = 0, at = 1 + dimension; i < dimension; i++) {
      out[1 + i] = width[i] === 0 ? 0 : out[1 + i] * width[i];
      for (let j = 0; j < dimension; j++, at++) out[at] = width[i] * width[j] === 0 ? 0 : out[at] * width[i] * width[j];
    }
  }

  /** Sets `steps` up at `point`, with every condition tightened by a distance of `inset`. */
  linearise(point: Float64Array, inset = 0): void {
    const { steps, width } = this;
    steps.clear();
    for (let axis = 0; axis < this.dimension; axis++) {
      steps.lower[axis] = (this.low[axis] - point[axis]) / (width[axis] || 1);
      steps.upper[axis] = (this.high[axis] - point[axis]) / (width[axis] || 1);
    }
    this.where.forEach((condition, k) => {
      const slopes = this.conditions[k];
      this.slopes(condition, NO_INDEX, point, slopes);
      steps.add(slopes, 1, 1, -slopes[0] - inset * largest(slopes, 1, this.dimension));
    });
  }

  /** Writes `point` + length · step, kept to the box, to `target`. */
  move(point: Float64Array, length: number, step: Float64Array, target: Float64Array): void {
    const { low, high, width } = this;
    for (let axis = 0; axis < this.dimension; axis++) {
      const moved = point[axis] + length * step[axis] * width[axis];
      const snap = 4 * Number.EPSILON * width[axis];
      target[axis] = clamp(
        moved - low[axis] < snap ? low[axis] : high[axis] - moved < snap ? high[axis] : moved,
        low[axis],
        high[axis],
      );
    }
  }

  /** The usual case of a projection, which needs no QP: one condition, and a step that is long and stays in the box. */
  #projectOnOneEdge(point: Float64Array, inset: number): boolean {
    const { dimension, steps, qp } = this;
    if (steps.count !== 1 || -steps.limits[0] < 16 * inset * steps.norms[0]) return false;
    const factor = steps.limits[0] / dot(steps.rows, 0, steps.rows, 0, dimension);
    for (let axis = 0; axis < dimension; axis++) {
      qp.x[axis] = factor * steps.rows[axis];
      if (!(qp.x[axis] >= steps.lower[axis] && qp.x[axis] <= steps.upper[axis])) return false;
    }
    this.move(point, 1, qp.x, point);
    return true;
  }

  /** Brings `point` into the set by Newton projections. Returns whether that succeeded. */
  restore(point: Float64Array): boolean {
    for (let round = 0, inset = Number.EPSILON; round < 40; round++) {
      if (this.holds(point)) return true;
      this.linearise(point, inset);
      if (this.#projectOnOneEdge(point, inset)) continue;
      if (this.qp.solve(null, this.#origin) !== "optimal") {
        // A set without an interior, such as a curve, can be reached only to rounding.
        this.linearise(point, -8 * Number.EPSILON);
        if (this.qp.solve(null, this.#origin) !== "optimal") return false;
        if (this.qp.active.length === 0) return this.steps.limits.every((limit) => limit >= 0);
        this.linearise(point, -4 * Number.EPSILON);
        this.qp.solve(null, this.#origin);
      }
      if (largest(this.qp.x) < 16 * inset) inset *= 4;
      this.move(point, 1, this.qp.x, point);
    }
    return false;
  }
}
