import { convexify } from "./convexify.ts";
import { clamp, dot, largest } from "../numeric/dense.ts";
import { Polyhedron, signOf, variableOf, type Side } from "./polyhedron.ts";
import { QpSolver } from "./qp.ts";

export interface Measured {
  readonly x: Float64Array;
  readonly objective: number;
  /** The largest constraint value, at least 0. Not finite where the program is undefined. */
  readonly violation: number;
}

/** The quadratic program in the step: each row of `set` says that value + gradient · step ≤ 0. */
export interface Subproblem {
  readonly gradient: Float64Array;
  /** Of the Lagrangian. */
  readonly hessian: Float64Array;
  readonly set: Polyhedron;
}

/** A nonlinear program, scaled so that its variables and gradients are of order 1. */
export interface NonlinearProgram<Point extends Measured> {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Whether the violation may level off far from the constraints. A penalty that fell again would lead back there for ever. */
  readonly hasPlateaus?: boolean;
  measure(x: Float64Array): Point;
  /** Fills an empty subproblem, using the multipliers last accepted. Returns the rows that they belong to. */
  linearise(point: Point, subproblem: Subproblem): Side[];
  /** After a failed trial: makes each row's limit minus its value at the trial point, adding any rows that it lacked. */
  revise(point: Point, trial: Point, set: Polyhedron): void;
  /** The active sides of a solved subproblem, bounds among them. */
  accept(sides: readonly Side[], multipliers: readonly number[]): void;
}

/** The elastic mode: the shares of the violation that a step may leave, tried in turn. */
const SHARES_LEFT = [0, 0.5, 0.9, 0.99, 0.999];
/** Changes of the merit function below this fraction of its terms may be rounding. */
const ROUNDING = 1e-12;

/**
 * Sequential quadratic programming with exact Hessians, a box that bounds the step, second-order corrections and a
 * line search on f + penalty · violation. The caller alternates `plan` and `advance`, and decides when to stop.
 */
export class Sqp<Point extends Measured> {
  point: Point;
  /** How far the next step may go in any variable. */
  radius: number;
  /** Of the last plan: the share of the violation that its step leaves, and a direction of negative curvature. */
  shareLeft = 0;
  fall: Float64Array | null = null;
  /** How many steps in a row have promised no more than rounding. */
  idleSteps = 0;
  /** How many quadratic programs have been solved. */
  subproblems = 0;
  readonly subproblem: Subproblem;
  readonly qp: QpSolver;
  readonly #program: NonlinearProgram<Point>;
  /** J with J B Jᵀ = I, for a positive definite B close to the Hessian. */
  readonly #factor: Float64Array;
  #penalty = 0;

  constructor(program: NonlinearProgram<Point>, start: Point, radius: number, mustStop?: () => boolean) {
    const size = start.x.length;
    this.#program = program;
    this.point = start;
    this.radius = radius;
    this.subproblem = {
      gradient: new Float64Array(size),
      hessian: new Float64Array(size * size),
      set: new Polyhedron(size),
    };
    this.qp = new QpSolver(this.subproblem.set, mustStop);
    this.#factor = new Float64Array(size * size);
  }

  /** Solves the subproblem at the present point. False if stopped, or if no step lessens the violation much, to first order. */
  plan(): boolean {
    const { gradient, hessian, set } = this.subproblem;
    const { violation } = this.point;
    set.clear();
    hessian.fill(0);
    const bounds = this.qp.active.filter((side) => side < 0 && this.isBound(side));
    const held = bounds.concat(this.#program.linearise(this.point, this.subproblem));
    const floor = (1e-10 * (largest(gradient) || 1)) / this.radius;
    this.fall = convexify(this.subproblem, held, floor, violation / this.radius, this.#factor);
    this.#boxIn();
    for (const share of violation > 0 ? SHARES_LEFT : [0]) {
      this.shareLeft = share;
      if (!this.#solve(share * violation, held)) continue;
      this.#acceptMultipliers();
      return true;
    }
    return false;
  }

  /** Whether a bound of the subproblem is one of the program's own, not a wall of the box. */
  isBound(side: Side): boolean {
    const { lower, upper } = this.#program;
    const variable = variableOf(side);
    const bound = signOf(side) < 0 ? lower[variable] : upper[variable];
    return Math.abs(bound - this.point.x[variable]) <= Math.min(this.radius, this.subproblem.set.limit(side));
  }

  /** Takes the planned step, or part of it. False where no part of it improves the merit function. */
  advance(): boolean {
    const { point } = this;
    const step = this.qp.x.slice();
    const length = largest(step);
    const promise =
      this.#penalty * (1 - this.shareLeft) * point.violation - dot(this.subproblem.gradient, 0, step, 0, step.length);
    const rounding =
      ROUNDING * (Math.abs(point.objective) + this.#penalty * (point.violation + 1e-2 * largest(point.x)));
    this.idleSteps = promise <= rounding ? this.idleSteps + 1 : 0;
    const enough = (trial: Point, fraction: number): boolean =>
      this.#gain(trial) >= 1e-4 * fraction * promise - (promise <= rounding ? rounding : 0);
    let trial = this.#try(step, 1);
    const corrected = enough(trial, 1) ? trial : this.#correct(trial, (other) => enough(other, 1));
    if (corrected) {
      const ratio = this.#gain(corrected) / promise;
      // An idle step wanders along directions in which nothing changes, and a small box ends that.
      if (promise <= rounding) this.radius = Math.min(this.radius, Math.max(0.03 * length, 1e-4));
      else if (
        ratio > 0.3 &&
        length > 0.5 * this.radius &&
        corrected.violation <= Math.max(point.violation, 0.5 * length)
      )
        this.radius = (ratio > 0.8 ? 6 : 2) * length;
      else if (ratio < 0.1) this.radius = 0.5 * length;
      this.point = corrected;
      return true;
    }
    for (let fraction = 1, tries = 0; tries < 40 && fraction * promise > 1e-3 * rounding; tries++) {
      // The minimum of the parabola that fits what is known of the merit function along the step.
      const best = (0.5 * fraction * promise) / (fraction * promise - this.#gain(trial));
      fraction *= Number.isNaN(best) || best === 0 ? 0.25 : clamp(best, 0.15, 0.5);
      trial = this.#try(step, fraction);
      if (!enough(trial, fraction)) continue;
      this.radius = 1.5 * fraction * length;
      this.point = trial;
      return true;
    }
    return false;
  }

  /** Second-order corrections: solves again with the constraint values that the failed trial showed. */
  #correct(failed: Point, enough: (trial: Point) => boolean): Point | null {
    const { point } = this;
    const { set } = this.subproblem;
    const allowed = this.shareLeft * point.violation;
    for (let round = 0, trial = failed; round < 3 && trial.violation > allowed && trial.violation < Infinity; round++) {
      const taken = trial.x.map((value, j) => value - point.x[j]);
      this.#program.revise(point, trial, set);
      for (let row = 0; row < set.count; row++) set.setLimit(row, set.limit(row) + set.times(row, taken));
      if (!this.#solve(allowed, this.qp.active)) return null;
      const next = this.#try(this.qp.x, 1);
      if (enough(next)) {
        this.#acceptMultipliers();
        return next;
      }
      if (!(next.violation < 0.5 * trial.violation)) return null;
      trial = next;
    }
    return null;
  }

  #boxIn(): void {
    const { lower, upper } = this.#program;
    const { set } = this.subproblem;
    const { x } = this.point;
    for (let j = 0; j < x.length; j++) {
      set.lower[j] = Math.max(lower[j] - x[j], -this.radius);
      set.upper[j] = Math.min(upper[j] - x[j], this.radius);
    }
  }

  #solve(relaxation: number, warm: readonly Side[]): boolean {
    this.subproblems++;
    return this.qp.solve(this.#factor, this.subproblem.gradient, warm, relaxation) === "optimal";
  }

  /**
   * The penalty must exceed the sum of the multipliers, and falls again, by degrees, when they do. While the box
   * holds the step they understate it, and the objective must not buy its way out of the constraints.
   */
  #acceptMultipliers(): void {
    const { active, multipliers } = this.qp;
    let sum = 0;
    let boxed = false;
    for (let k = 0; k < active.length; k++) {
      if (active[k] >= 0) sum += multipliers[k];
      else boxed ||= !this.isBound(active[k]);
    }
    const least = (boxed ? 2 : 0.01) * largest(this.subproblem.gradient);
    const needed = 2 * sum + least || 1e-6;
    this.#penalty = Math.max(needed, this.#program.hasPlateaus ? this.#penalty : Math.sqrt(needed * this.#penalty));
    this.#program.accept(active, multipliers);
  }

  #try(step: Float64Array, fraction: number): Point {
    const { lower, upper } = this.#program;
    const x = this.point.x.slice();
    for (let j = 0; j < x.length; j++) {
      const moved = x[j] + fraction * step[j];
      const snap = 1e-14 * Math.abs(step[j]);
      x[j] = moved <= lower[j] + snap ? lower[j] : moved >= upper[j] - snap ? upper[j] : moved;
    }
    return this.#program.measure(x);
  }

  /** How much lower the merit function is at `trial`; NaN or −∞ where the program is undefined. */
  #gain(trial: Point): number {
    if (!Number.isFinite(trial.objective)) return NaN;
    return this.point.objective - trial.objective + this.#penalty * (this.point.violation - trial.violation);
  }
}
