import { ROW_ENTRIES } from "../../numeric/kernels/codes.ts";
import { allFinite, clamp, largest } from "../../numeric/kernels/dense.ts";
import { callBack, Callback } from "../../numeric/kernels/host.ts";
import { List, newList, newVector, Vector } from "../../numeric/kernels/memory.ts";
import { Polyhedron } from "../../subsolve/kernels/polyhedron.ts";
import { Measured, Sqp } from "../../subsolve/kernels/sqp.ts";
import { Landscape } from "./landscape.ts";

const MOST_STEPS = 60;
const IDLE_PATIENCE = 3;
/** A step this short, as a share of the ranges, changes the weights by no more than rounding. */
const SHORTEST_STEP: f64 = 1e-12;
const FIRST_RADIUS: f64 = 0.25;
/** How far the edge of g's domain is stepped back from, as a share of the ranges, where its slope is infinite there. */
const BACK_STEP: f64 = 1e-3;
/** Heights that differ by less than this share of the relief are level. */
const LEVEL: f64 = 1e-9;

@unmanaged
class Step extends Measured {
  readonly point: Vector;
  readonly values: Vector;

  constructor(dimension: i32, count: i32) {
    super(newVector(dimension + 1));
    this.point = newVector(dimension);
    this.values = newVector(count);
  }
}

/**
 * Maximises a level that no function is below. Its variables are the indices, as shares of their ranges, and then the
 * level, as a share of `relief`. With `withinSet` the level is that of the first function, and the others stay above 0.
 */
@unmanaged
class Ridge {
  readonly lower: Vector;
  readonly upper: Vector;
  readonly hasPlateaus: bool = false;
  readonly set: Polyhedron;
  readonly weights: Vector;
  /** The function of each row of the subproblem. */
  private readonly owners: List;
  private readonly slopes: Vector;
  private readonly scratch: Vector;

  /** `ranges` has the two ends of each axis. */
  constructor(
    private readonly functions: List,
    private readonly dimension: i32,
    private readonly ranges: Vector,
    private readonly relief: f64,
    private readonly withinSet: bool,
  ) {
    const size = dimension + 1;
    const count = functions.length;
    this.lower = newVector(size).clear(size);
    this.upper = newVector(size);
    this.set = new Polyhedron(size, newVector(size), newVector(size), newVector(count * (ROW_ENTRIES + size)), 0);
    this.weights = newVector(count).clear(count);
    this.owners = newList(count);
    this.slopes = newVector(1 + dimension + dimension * dimension);
    this.scratch = newVector(size);
    for (let axis = 0; axis < dimension; axis++) this.upper[axis] = this.width(axis) > 0 ? 1 : 0;
    this.lower[dimension] = -Infinity;
    this.upper[dimension] = Infinity;
  }

  newPoint(): Step {
    return new Step(this.dimension, this.functions.length);
  }

  startAt(point: Vector, step: Step): Step {
    for (let axis = 0; axis < this.dimension; axis++)
      step.x[axis] = clamp((point[axis] - this.ranges[2 * axis]) / this.width(axis) || 0, 0, 1);
    step.x[this.dimension] = 0;
    this.measure(step);
    step.x[this.dimension] = this.heightOf(step) / this.relief;
    this.measure(step);
    return step;
  }

  heightOf(step: Step): f64 {
    return this.withinSet ? step.values[0] : leastOf(step.values, this.functions.length);
  }

  measure(step: Step): void {
    const x = step.x;
    const count = this.functions.length;
    for (let axis = 0; axis < this.dimension; axis++) {
      const high = this.ranges[2 * axis + 1];
      step.point[axis] = x[axis] === 1 ? high : min(high, this.ranges[2 * axis] + x[axis] * this.width(axis));
    }
    for (let k = 0; k < count; k++) step.values[k] = changetype<Landscape>(this.functions[k]).value(step.point);
    const isExcused = isNaN(step.values[0]) && leastOf(step.values, count) < 0;
    step.objective = -x[this.dimension];
    step.violation = 0;
    for (let k = i32(isExcused); k < count; k++)
      step.violation = max(step.violation, this.excess(k, step.values[k], x));
  }

  linearise(step: Step, gradient: Vector, hessian: Vector, held: List): void {
    const dimension = this.dimension;
    const slopes = this.slopes;
    const row = this.scratch;
    gradient.clear(dimension)[dimension] = -1;
    this.owners.length = 0;
    for (let k = 0; k < this.functions.length; k++) {
      const value = this.measureSlopes(changetype<Landscape>(this.functions[k]), step);
      if (!allFinite(slopes, 1 + dimension + dimension * dimension)) continue;
      for (let axis = 0; axis < dimension; axis++) row[axis] = (-slopes[1 + axis] * this.width(axis)) / this.relief;
      row[dimension] = this.isLevelled(k) ? 1 : 0;
      if (this.weights[k] > 0) held.push(this.set.count);
      this.set.add(row, -this.excess(k, value, step.x), 0);
      this.owners.push(k);
      for (let i = 0; i < dimension; i++)
        for (let j = 0; j < dimension; j++)
          hessian[i * (dimension + 1) + j] -=
            (this.weights[k] * slopes[1 + dimension * (1 + i) + j] * this.width(i) * this.width(j)) / this.relief;
    }
  }

  revise(_step: Step, trial: Step): void {
    for (let row = 0; row < this.owners.length; row++) {
      const k = this.owners[row];
      this.set.setLimit(row, -this.excess(k, trial.values[k], trial.x) || 0);
    }
  }

  accept(sides: List, multipliers: Vector): void {
    this.weights.clear(this.functions.length);
    for (let k = 0; k < sides.length; k++) if (sides[k] >= 0) this.weights[this.owners[sides[k]]] = multipliers[k];
  }

  /** Makes the weights add up to 1. Where they do not explain the height, the least function gets all. */
  shareOut(step: Step, height: f64): void {
    const count = this.functions.length;
    const weights = this.weights;
    let total: f64 = 0;
    let mean: f64 = 0;
    for (let k = 0; k < count; k++) total += weights[k];
    for (let k = 0; k < count; k++) {
      weights[k] /= total;
      if (weights[k] > 0) mean += weights[k] * step.values[k];
    }
    if (total > 0 && abs(mean - height) <= LEVEL * this.relief) return;
    let least = 0;
    while (least < count && step.values[least] !== height) least++;
    weights.clear(count)[least % count] = 1;
  }

  /** Returns the value. */
  private measureSlopes(g: Landscape, step: Step): f64 {
    const dimension = this.dimension;
    g.slopes(step.point, this.slopes);
    const value = this.slopes[0];
    if (!isFinite(value) || allFinite(this.slopes, 1 + dimension + dimension * dimension)) return value;
    for (let axis = 0; axis < dimension; axis++)
      this.scratch[axis] = step.point[axis] + BACK_STEP * (0.5 - step.x[axis]) * this.width(axis);
    g.slopes(this.scratch, this.slopes);
    return value;
  }

  private width(axis: i32): f64 {
    return this.ranges[2 * axis + 1] - this.ranges[2 * axis];
  }

  private isLevelled(k: i32): bool {
    return k === 0 || !this.withinSet;
  }

  private excess(k: i32, value: f64, x: Vector): f64 {
    return (this.isLevelled(k) ? x[this.dimension] : 0) - value / this.relief;
  }
}

/** The least of g and the walls. An undefined g is as high as can be, and an undefined wall as low. */
function leastOf(values: Vector, count: i32): f64 {
  let least: f64 = isNaN(values[0]) ? Infinity : values[0];
  for (let k = 1; k < count; k++) least = isNaN(values[k]) ? -Infinity : min(least, values[k]);
  return least;
}

/**
 * Climbs by sequential quadratic programming, which follows a ridge where Newton's method would zigzag across it.
 * `functions` lists landscapes. Reports the summit's height, its point and the weights; nothing once `isKnown` says
 * so of a point on the way, or where a climb `withinSet` ends outside it.
 */
export function climbRidge(
  functions: List,
  ranges: Vector,
  relief: f64,
  withinSet: bool,
  from: Vector,
  isKnown: Callback,
): Vector | null {
  const dimension = changetype<Landscape>(functions[0]).dimension;
  const ridge = new Ridge(functions, dimension, ranges, relief, withinSet);
  const sqp = new Sqp<Ridge, Step>(ridge);
  const firstHeight = ridge.heightOf(ridge.startAt(from, sqp.point));
  sqp.restart(FIRST_RADIUS);
  for (let steps = 0; steps < MOST_STEPS && sqp.idleSteps < IDLE_PATIENCE && isFinite(sqp.point.objective); steps++) {
    if (callBack(isKnown, changetype<usize>(sqp.point.point), 0, 0, 0, 0)) return null;
    if (!sqp.plan() || largest(sqp.qp.x, dimension + 1) <= SHORTEST_STEP) break;
    // The first plan has no weights, and so no curvature. Next to a summit its step leads nowhere.
    if (!sqp.advance() && steps > 0) break;
  }
  const end = sqp.point;
  if (withinSet && !(end.violation <= SHORTEST_STEP)) return null;
  if (!withinSet && ridge.heightOf(end) < firstHeight - LEVEL * relief) ridge.startAt(from, end);
  const report = newVector(1 + dimension + functions.length);
  report[0] = ridge.heightOf(end);
  if (!withinSet) ridge.shareOut(end, report[0]);
  report.from(1).copy(end.point, dimension);
  report.from(1 + dimension).copy(ridge.weights, functions.length);
  return report;
}
