import { OPTIMAL, ROW_ENTRIES } from "../../numeric/kernels/codes.ts";
import { clamp, dot, EPSILON, largest } from "../../numeric/kernels/dense.ts";
import { Polyhedron } from "../../subsolve/kernels/polyhedron.ts";
import { newQpSolver, QpSolver } from "../../subsolve/kernels/qp.ts";
import { List, newVector, Vector } from "../../numeric/kernels/memory.ts";
import { Landscape } from "./landscape.ts";

/** The box of an index set that holds some point, and the `where` conditions. Steps are in units of its widths. */
@unmanaged
export class Region {
  readonly low: Vector;
  readonly high: Vector;
  readonly width: Vector;
  /** The steps that keep to the region, to first order. */
  readonly steps: Polyhedron;
  readonly qp: QpSolver;
  private readonly slopeRows: Vector;
  private readonly origin: Vector;

  /** For each axis, `ranges` has the number of its ranges and then their ends. `where` lists landscapes. */
  constructor(
    readonly dimension: i32,
    private readonly ranges: Vector,
    private readonly where: List,
  ) {
    const rows = newVector(where.length * (ROW_ENTRIES + dimension));
    const steps = new Polyhedron(dimension, newVector(dimension), newVector(dimension), rows, 0);
    this.low = newVector(dimension);
    this.high = newVector(dimension);
    this.width = newVector(dimension);
    this.steps = steps;
    this.qp = newQpSolver(steps);
    this.slopeRows = newVector(where.length * (1 + dimension + dimension * dimension));
    this.origin = newVector(dimension).clear(dimension);
    this.focus(null);
  }

  get conditionCount(): i32 {
    return this.where.length;
  }

  condition(k: i32): Landscape {
    return changetype<Landscape>(this.where[k]);
  }

  /** A condition's value, gradient and Hessian at the point last linearised. */
  conditionSlopes(k: i32): Vector {
    return this.slopeRows.from(k * (1 + this.dimension + this.dimension * this.dimension));
  }

  /** Chooses the box that holds `point`, or else the nearest; the first, where there is no point. */
  focus(point: Vector | null): void {
    let union = this.ranges;
    for (let axis = 0; axis < this.dimension; axis++) {
      const count = i32(union[0]);
      let nearest = union.from(1);
      if (point) {
        for (let k = 1; k < count; k++) {
          const range = union.from(1 + 2 * k);
          if (distanceTo(range, point[axis]) < distanceTo(nearest, point[axis])) nearest = range;
        }
      }
      this.low[axis] = nearest[0];
      this.high[axis] = nearest[1];
      this.width[axis] = nearest[1] - nearest[0];
      union = union.from(1 + 2 * count);
    }
  }

  holds(point: Vector): bool {
    for (let k = 0; k < this.where.length; k++) if (!(this.condition(k).value(point) <= 0)) return false;
    return true;
  }

  /** g at a point of the set. Where rounding alone puts a point on an edge outside g's domain, it is moved inward. */
  valueAt(g: Landscape, point: Vector): f64 {
    let value = g.value(point);
    for (let inset = EPSILON; isNaN(value) && this.where.length > 0 && inset < 1e-14; inset *= 2) {
      if (this.project(point, inset)) this.move(point, 1, this.qp.x, point);
      value = g.value(point);
    }
    return value;
  }

  /** Writes a function's value, gradient and Hessian in the indices, in units of the box. */
  slopes(g: Landscape, point: Vector, out: Vector): void {
    const dimension = this.dimension;
    const width = this.width;
    g.slopes(point, out);
    for (let i = 0, at = 1 + dimension; i < dimension; i++) {
      out[1 + i] = width[i] === 0 ? 0 : out[1 + i] * width[i];
      for (let j = 0; j < dimension; j++, at++) out[at] = width[i] * width[j] === 0 ? 0 : out[at] * width[i] * width[j];
    }
  }

  /** Sets `steps` up at `point`, with every condition tightened by a distance of `inset`. */
  linearise(point: Vector, inset: f64): void {
    const steps = this.steps;
    steps.count = 0;
    for (let axis = 0; axis < this.dimension; axis++) {
      const unit = this.width[axis] || 1;
      steps.lower[axis] = (this.low[axis] - point[axis]) / unit;
      steps.upper[axis] = (this.high[axis] - point[axis]) / unit;
    }
    for (let k = 0; k < this.where.length; k++) {
      const slopes = this.conditionSlopes(k);
      this.slopes(this.condition(k), point, slopes);
      steps.add(slopes.from(1), -slopes[0] - inset * largest(slopes.from(1), this.dimension), 0);
    }
  }

  /** Writes `point` + length · step, kept to the box, to `target`. */
  move(point: Vector, length: f64, step: Vector, target: Vector): void {
    for (let axis = 0; axis < this.dimension; axis++) {
      const low = this.low[axis];
      const high = this.high[axis];
      const moved = point[axis] + length * step[axis] * this.width[axis];
      const snap = 4 * EPSILON * this.width[axis];
      target[axis] = clamp(moved - low < snap ? low : high - moved < snap ? high : moved, low, high);
    }
  }

  keepToBox(point: Vector): void {
    this.move(point, 0, this.origin, point);
  }

  /** Brings `point` into the set by Newton projections. Returns whether that succeeded. */
  restore(point: Vector): bool {
    const qp = this.qp;
    let inset = EPSILON;
    for (let round = 0; round < 40; round++) {
      if (this.holds(point)) return true;
      this.linearise(point, inset);
      if (this.projectOnOneEdge(point, inset)) continue;
      if (qp.solve(null, this.origin) !== OPTIMAL) {
        // A set without an interior, such as a curve, can be reached only to rounding.
        if (!this.project(point, -8 * EPSILON)) return false;
        if (qp.active.length === 0) return this.allowsNoStep();
        this.project(point, -4 * EPSILON);
      }
      if (largest(qp.x, this.dimension) < 16 * inset) inset *= 4;
      this.move(point, 1, qp.x, point);
    }
    return false;
  }

  /** Whether there is a shortest step into the linearised set, which is left in `qp.x`. */
  private project(point: Vector, inset: f64): bool {
    this.linearise(point, inset);
    return this.qp.solve(null, this.origin) === OPTIMAL;
  }

  private allowsNoStep(): bool {
    for (let k = 0; k < this.steps.count; k++) if (!(this.steps.limit(k) >= 0)) return false;
    return true;
  }

  /** The usual case of a projection, which needs no QP: one condition, and a step that is long and stays in the box. */
  private projectOnOneEdge(point: Vector, inset: f64): bool {
    const steps = this.steps;
    const step = this.qp.x;
    if (steps.count !== 1 || -steps.limit(0) < 16 * inset * steps.norm(0)) return false;
    const normal = steps.normal(0);
    const factor = steps.limit(0) / dot(normal, normal, this.dimension);
    for (let axis = 0; axis < this.dimension; axis++) {
      step[axis] = factor * normal[axis];
      if (!(step[axis] >= steps.lower[axis] && step[axis] <= steps.upper[axis])) return false;
    }
    this.move(point, 1, step, point);
    return true;
  }
}

function distanceTo(range: Vector, position: f64): f64 {
  return max(range[0] - position, position - range[1]);
}

export function createRegion(dimension: i32, ranges: Vector, where: List): Region {
  return new Region(dimension, ranges, where);
}
