import { OPTIMAL } from "../../numeric/kernels/codes.ts";
import {
  addScaled,
  allFinite,
  cholesky,
  dot,
  largest,
  setIdentity,
  solveLower,
  solveLowerTransposed,
} from "../../numeric/kernels/dense.ts";
import { Polyhedron } from "../../subsolve/kernels/polyhedron.ts";
import { newVector, Vector } from "../../numeric/kernels/memory.ts";
import { climbByCuts } from "./cut-climb.ts";
import { Landscape } from "./landscape.ts";
import { Region } from "./region.ts";
import { climbBySimplex } from "./simplex-climb.ts";

/** A Newton step this short, in units of the box, leaves an error at the level of rounding. */
const LAST_STEP: f64 = 1e-7;

/** Climbs to local maxima of a function of several indices, within a region. */
@unmanaged
export class Climber {
  /** Where the last climb ended. */
  readonly point: Vector;
  /** g, its gradient and its Hessian at the present point. */
  private readonly slopes: Vector;
  /** Minus the Hessian of the Lagrangian, and its factor. */
  private readonly bend: Vector;
  private readonly factor: Vector;
  private readonly step: Vector;
  private readonly trial: Vector;
  /** The multipliers of the `where` conditions. */
  private readonly weights: Vector;

  /** `relief` is how much g varies. With `cuts`, those take over where Newton steps fail. */
  constructor(
    private readonly g: Landscape,
    private readonly region: Region,
    private readonly relief: f64,
    private readonly cuts: Polyhedron | null,
  ) {
    const dimension = region.dimension;
    this.point = newVector(dimension);
    this.slopes = g.newSlopes();
    this.bend = newVector(dimension * dimension);
    this.factor = newVector(dimension * dimension);
    this.step = newVector(dimension);
    this.trial = newVector(dimension);
    this.weights = newVector(region.conditionCount);
  }

  /** Returns the height of the peak. `start` lies in the set, and `firstReach` bounds the first step, in units of the box. */
  climb(start: Vector, firstReach: f64): f64 {
    const region = this.region;
    const dimension = region.dimension;
    const relief = this.relief;
    const step = this.step;
    const point = this.point.copy(start, dimension);
    const isBox = region.conditionCount === 0;
    let reach = firstReach;
    region.focus(point);
    this.weights.clear(region.conditionCount);
    if (!isBox) region.valueAt(this.g, point);
    for (let round = 0; round < 40; round++) {
      region.slopes(this.g, point, this.slopes);
      const value = this.slopes[0];
      if (!isFinite(value)) return value;
      if (!allFinite(this.slopes, 1 + dimension + dimension * dimension)) break;
      if (!(isBox ? this.stepWithinBox(reach) : this.stepWithinSet(reach))) break;
      const length = largest(step, dimension);
      const gain = dot(this.slopes.from(1), step, dimension);
      if (length === 0) return value;
      const last = length <= LAST_STEP || gain <= 1e-15 * relief;
      if (last && isBox && gain <= 1e-13 * relief) {
        region.move(point, length <= LAST_STEP ? 1 : 0, step, point);
        return length <= LAST_STEP ? value + gain / 2 : value;
      }
      const floor = last || length < 1e-4 ? value - 1e-11 * relief : value;
      const taken = this.searchLine(floor, last ? 1 : 12, reach / length);
      if (last || (taken === 0 && gain <= 1e-10 * relief)) return taken === 0 ? value : this.g.value(point);
      if (taken === 0) break;
      reach = max(1e-3 * firstReach, min(taken * length > 0.7 * reach ? 2 * reach : reach, 1));
    }
    const cuts = this.cuts;
    return cuts ? climbByCuts(this.g, region, cuts, point) : climbBySimplex(this.g, region, point, firstReach);
  }

  /** Moves the point along the step to where g is at least `floor`. Returns the fraction taken. */
  private searchLine(floor: f64, tries: i32, longest: f64): f64 {
    const region = this.region;
    const trial = this.trial;
    for (let fraction = min(longest, 1); tries-- > 0; fraction /= 3) {
      region.move(this.point, fraction, this.step, trial);
      if (!region.restore(trial) || region.valueAt(this.g, trial) < floor) continue;
      this.point.copy(trial, region.dimension);
      return fraction;
    }
    return 0;
  }

  /** A projected Newton step: an axis on which g rises out of the box stays where it is. */
  private stepWithinBox(reach: f64): bool {
    const region = this.region;
    const dimension = region.dimension;
    const point = this.point;
    const bend = this.startBend();
    const step = this.step.copy(this.slopes.from(1), dimension);
    const stiffness = largest(this.slopes.from(1), dimension + dimension * dimension);
    for (let i = 0; i < dimension; i++) {
      if (!(point[i] === region.low[i] && step[i] <= 0) && !(point[i] === region.high[i] && step[i] >= 0)) continue;
      isolateAxis(bend, dimension, i, stiffness);
      step[i] = 0;
    }
    const steepness = largest(step, dimension);
    if (steepness === 0) return true;
    if (!this.factorise(steepness / reach)) return false;
    solveLower(this.factor, dimension, step, 1);
    solveLowerTransposed(this.factor, dimension, step, dimension);
    return true;
  }

  /** A step of sequential quadratic programming. */
  private stepWithinSet(reach: f64): bool {
    const region = this.region;
    const dimension = region.dimension;
    const qp = region.qp;
    const descent = this.step;
    for (let i = 0; i < dimension; i++) descent[i] = -this.slopes[1 + i];
    const steepness = largest(descent, dimension);
    if (steepness === 0) return true;
    region.linearise(this.point, 0);
    this.bendWithinSet(descent);
    if (!this.factorise(steepness / reach)) return false;
    const inverse = setIdentity(this.bend, dimension);
    solveLower(this.factor, dimension, inverse, dimension);
    for (let k = 0; k < region.steps.count; k++) region.steps.setLimit(k, max(region.steps.limit(k), 0));
    if (qp.solve(inverse, descent) !== OPTIMAL) return false;
    this.step.copy(qp.x, dimension);
    this.weights.clear(region.conditionCount);
    for (let k = 0; k < qp.active.length; k++) if (qp.active[k] >= 0) this.weights[qp.active[k]] = qp.multipliers[k];
    return true;
  }

  private startBend(): Vector {
    const dimension = this.region.dimension;
    for (let k = 0; k < dimension * dimension; k++) this.bend[k] = -this.slopes[1 + dimension + k];
    return this.bend;
  }

  private bendWithinSet(descent: Vector): void {
    const region = this.region;
    const dimension = region.dimension;
    const bend = this.startBend();
    for (let k = 0; k < region.conditionCount; k++)
      addScaled(bend, this.weights[k], region.conditionSlopes(k).from(1 + dimension), dimension * dimension);
    // Curvature across an edge that holds the point does not change the step, and may be made positive freely.
    const stiffness = 10 * largest(bend, dimension * dimension);
    for (let k = 0; k < region.conditionCount; k++)
      if (this.weights[k] > 0) stiffenAcross(bend, dimension, region.conditionSlopes(k).from(1), stiffness);
    for (let i = 0; i < dimension; i++)
      if ((descent[i] > 0 ? region.low[i] : region.high[i]) === this.point[i]) bend[i * dimension + i] += stiffness;
  }

  /** Factorises the bend, shifted where it is not positive definite by enough to keep the step about `damping` short. */
  private factorise(damping: f64): bool {
    const dimension = this.region.dimension;
    if (cholesky(this.bend, dimension, 1e-3 * damping, this.factor, 0, dimension) === dimension) return true;
    let shift = max(damping, 1e-6 * largest(this.bend, dimension * dimension));
    for (; shift > 0 && shift < Infinity; shift *= 4)
      if (cholesky(this.bend, dimension, shift, this.factor, 0, dimension) === dimension) return true;
    return false;
  }
}

/** Uncouples one axis of a matrix from the others. */
export function isolateAxis(bend: Vector, dimension: i32, axis: i32, diagonal: f64): void {
  for (let j = 0; j < dimension; j++) {
    bend[axis * dimension + j] = 0;
    bend[j * dimension + axis] = 0;
  }
  bend[axis * dimension + axis] = diagonal;
}

/** Adds curvature in the direction of `normal`. */
export function stiffenAcross(bend: Vector, dimension: i32, normal: Vector, stiffness: f64): void {
  const weight = stiffness / dot(normal, normal, dimension);
  for (let i = 0; i < dimension; i++) addScaled(bend.from(i * dimension), weight * normal[i], normal, dimension);
}
