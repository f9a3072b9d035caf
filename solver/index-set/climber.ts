import type { ModelFunction } from "../compile/model.ts";
import { addScaled, cholesky, dot, largest, setIdentity, solveLower, solveLowerTransposed } from "../finite/dense.ts";
import { CutClimber } from "./cut-climber.ts";
import type { Peak } from "./peak.ts";
import type { Region } from "./region.ts";
import { climbBySimplex } from "./simplex-climb.ts";

/** A Newton step this short, in units of the box, leaves an error at the level of rounding. */
const LAST_STEP = 1e-7;

/** Climbs to a local maximum of a function of several indices, within a region. */
export class Climber {
  readonly #g: ModelFunction;
  readonly #region: Region;
  /** g, its gradient and its Hessian at the present point. */
  readonly #slopes: Float64Array;
  /** Minus the Hessian of the Lagrangian, and its factor. */
  readonly #bend: Float64Array;
  readonly #factor: Float64Array;
  readonly #step: Float64Array;
  readonly #trial: Float64Array;
  /** The multipliers of the `where` conditions. */
  readonly #weights: Float64Array;
  #cutClimber: CutClimber | undefined;

  constructor(g: ModelFunction, region: Region) {
    const { dimension } = region;
    this.#g = g;
    this.#region = region;
    this.#slopes = new Float64Array(1 + dimension + dimension ** 2);
    this.#bend = new Float64Array(dimension ** 2);
    this.#factor = new Float64Array(dimension ** 2);
    this.#step = new Float64Array(dimension);
    this.#trial = new Float64Array(dimension);
    this.#weights = new Float64Array(region.where.length);
  }

  /** `start` lies in the set. `reach` bounds the first step, in units of the box, and `relief` is how much g varies. */
  climb(x: Float64Array, start: Float64Array, reach: number, relief: number): Peak {
    const region = this.#region;
    const slopes = this.#slopes;
    const step = this.#step;
    const point = start.slice();
    const firstReach = reach;
    region.focus(point);
    this.#weights.fill(0);
    if (region.where.length > 0) region.valueAt(this.#g, x, point);
    for (let round = 0; round < 40; round++) {
      region.slopes(this.#g, x, point, slopes);
      const value = slopes[0];
      if (!Number.isFinite(value)) return { point, value };
      if (!Number.isFinite(largest(slopes))) break;
      if (!(region.where.length > 0 ? this.#stepWithinSet(point, reach) : this.#stepWithinBox(point, reach))) break;
      const length = largest(step);
      const gain = dot(slopes, 1, step, 0, region.dimension);
      if (length === 0) return { point, value };
      const last = length <= LAST_STEP || gain <= 1e-15 * relief;
      if (last && region.where.length === 0 && gain <= 1e-13 * relief) {
        region.move(point, length <= LAST_STEP ? 1 : 0, step, point);
        return { point, value: length <= LAST_STEP ? value + gain / 2 : value };
      }
      const taken = this.#searchLine(
        x,
        point,
        value - (last || length < 1e-4 ? 1e-11 * relief : 0),
        last ? 1 : 12,
        reach / length,
      );
      if (last || (taken === 0 && gain <= 1e-10 * relief))
        return { point, value: taken === 0 ? value : this.#g.value(x, point) };
      if (taken === 0) break;
      reach = Math.max(1e-3 * firstReach, Math.min(1, taken * length > 0.7 * reach ? 2 * reach : reach));
    }
    return this.#climbWithoutSlopes(x, point, firstReach);
  }

  /** Moves `point` along the step to where g is at least `floor`. Returns the fraction taken. */
  #searchLine(x: Float64Array, point: Float64Array, floor: number, tries: number, longest: number): number {
    const region = this.#region;
    const trial = this.#trial;
    for (let fraction = Math.min(1, longest); tries-- > 0; fraction /= 3) {
      region.move(point, fraction, this.#step, trial);
      if ((region.where.length > 0 && !region.restore(trial)) || region.valueAt(this.#g, x, trial) < floor) continue;
      point.set(trial);
      return fraction;
    }
    return 0;
  }

  /** A projected Newton step: an axis on which g rises out of the box stays where it is. */
  #stepWithinBox(point: Float64Array, reach: number): boolean {
    const { dimension, low, high } = this.#region;
    const slopes = this.#slopes;
    const bend = this.#bend;
    const step = this.#step;
    for (let k = 0; k < bend.length; k++) bend[k] = -slopes[1 + dimension + k];
    for (let i = 0; i < dimension; i++) {
      step[i] = slopes[1 + i];
      if (!(point[i] === low[i] && step[i] <= 0) && !(point[i] === high[i] && step[i] >= 0)) continue;
      for (let j = 0; j < dimension; j++) bend[i * dimension + j] = bend[j * dimension + i] = 0;
      bend[i * dimension + i] = largest(slopes, 1, slopes.length - 1);
      step[i] = 0;
    }
    if (largest(step) === 0) return true;
    if (!this.#factorise(largest(step) / reach)) return false;
    solveLower(this.#factor, dimension, step);
    solveLowerTransposed(this.#factor, dimension, step);
    return true;
  }

  /** A step of sequential quadratic programming. */
  #stepWithinSet(point: Float64Array, reach: number): boolean {
    const region = this.#region;
    const { dimension, qp, conditions } = region;
    const bend = this.#bend;
    const descent = this.#slopes.slice(1, 1 + dimension).map((slope) => -slope);
    this.#step.fill(0);
    if (largest(descent) === 0) return true;
    region.linearise(point);
    for (let k = 0; k < bend.length; k++) bend[k] = -this.#slopes[1 + dimension + k];
    conditions.forEach((condition, k) => addScaled(bend, 0, this.#weights[k], condition, 1 + dimension, bend.length));
    // Curvature across an edge that holds the point does not change the step, and may be made positive freely.
    const stiffness = 10 * largest(bend);
    conditions.forEach((condition, k) => {
      const weight = this.#weights[k] > 0 ? stiffness / dot(condition, 1, condition, 1, dimension) : 0;
      for (let i = 0; i < dimension; i++)
        addScaled(bend, i * dimension, weight * condition[1 + i], condition, 1, dimension);
    });
    for (let i = 0; i < dimension; i++) {
      if ((descent[i] > 0 ? region.low : region.high)[i] === point[i]) bend[i * dimension + i] += stiffness;
    }
    if (!this.#factorise(largest(descent) / reach)) return false;
    const inverse = setIdentity(bend, dimension);
    solveLower(this.#factor, dimension, inverse, dimension);
    region.steps.limits.forEach((limit, k) => (region.steps.limits[k] = Math.max(0, limit)));
    if (qp.solve(inverse, descent) !== "optimal") return false;
    this.#step.set(qp.x);
    this.#weights.fill(0);
    for (const [k, side] of qp.active.entries()) if (side >= 0) this.#weights[side] = qp.multipliers[k];
    return true;
  }

  /** Factorises the bend, shifted where it is not positive definite by enough to keep the step about `damping` short. */
  #factorise(damping: number): boolean {
    const { dimension } = this.#region;
    if (cholesky(this.#bend, dimension, 1e-3 * damping, this.#factor) === dimension) return true;
    for (let shift = Math.max(damping, 1e-6 * largest(this.#bend)); shift < Infinity; shift *= 4) {
      if (cholesky(this.#bend, dimension, shift, this.#factor) === dimension) return true;
    }
    return false;
  }

  #climbWithoutSlopes(x: Float64Array, start: Float64Array, reach: number): Peak {
    const region = this.#region;
    const visit = (point: Float64Array): Peak => {
      region.move(point, 0, this.#step.fill(0), point);
      return { point, value: region.restore(point) ? region.valueAt(this.#g, x, point) : -Infinity };
    };
    let best: Peak = { point: start, value: this.#g.value(x, start) };
    if (region.where.length > 0 && region.dimension > 3)
      return (this.#cutClimber ??= new CutClimber(this.#g, region)).climb(x, best);
    // A simplex can collapse on a ridge, short of its top; a fresh one goes on from there.
    for (let restart = 0, size = reach; restart < 3; restart++, size /= 30) {
      const before = best.value;
      best = climbBySimplex(
        best,
        region.width.map((width) => width * size),
        visit,
      );
      if (!(best.value > before)) break;
    }
    return best;
  }
}
