import { OPTIMAL } from "../../numeric/kernels/codes.ts";
import { clamp, dot, largest } from "../../numeric/kernels/dense.ts";
import { List, mark, newList, newVector, release, Vector } from "../../numeric/kernels/memory.ts";
import { convexify } from "./convexify.ts";
import { Polyhedron, Side, signOf, variableOf } from "./polyhedron.ts";
import { newQpSolver, QpSolver } from "./qp.ts";

@unmanaged
export class Measured {
  objective: f64 = NaN;
  /** The largest constraint value, at least 0. Not finite where the program is undefined. */
  violation: f64 = NaN;

  constructor(readonly x: Vector) {}
}

/** A nonlinear program, scaled so that its variables and gradients are of order 1. */
export interface NonlinearProgram<Point> {
  readonly lower: Vector;
  readonly upper: Vector;
  /** Whether the violation may level off far from the constraints. A penalty that fell again would lead back there for ever. */
  readonly hasPlateaus: bool;
  /** The constraints on a step: each row says that value + gradient · step ≤ 0. */
  readonly set: Polyhedron;
  newPoint(): Point;
  /** Fills in all of a point but its x. */
  measure(point: Point): void;
  /** Writes the rows, and the Lagrangian's derivatives for the multipliers last accepted. Adds their rows to `held`. */
  linearise(point: Point, gradient: Vector, hessian: Vector, held: List): void;
  /** After a failed trial: makes each row's limit minus its value at the trial point, adding any rows that it lacked. */
  revise(point: Point, trial: Point): void;
  /** The active sides of a solved subproblem, bounds among them. */
  accept(sides: List, multipliers: Vector): void;
}

/** The elastic mode: the shares of the violation that a step may leave, tried in turn. */
function elasticShare(turn: i32): f64 {
  return turn === 0 ? 0 : turn === 1 ? 0.5 : turn === 2 ? 0.9 : turn === 3 ? 0.99 : 0.999;
}
const ELASTIC_TURNS = 5;
/** Changes of the merit function below this fraction of its terms may be rounding. */
const ROUNDING: f64 = 1e-12;
/** The share of what a step promises that it must gain (Armijo). */
const SUFFICIENT_GAIN: f64 = 1e-4;
const MOST_SHORTENINGS = 40;
const MOST_CORRECTIONS = 3;

/**
 * Sequential quadratic programming with exact Hessians, a box that bounds the step, second-order corrections and a
 * line search on f + penalty · violation. The caller alternates `plan` and `advance`, and decides when to stop.
 */
@unmanaged
export class Sqp<Program extends NonlinearProgram<Point>, Point extends Measured> {
  point: Point;
  /** How far the next step may go in any variable. */
  radius: f64 = 1;
  /** Of the last plan: the share of the violation that its step leaves, and a direction of negative curvature. */
  shareLeft: f64 = 0;
  fall: Vector | null = null;
  /** How many steps in a row have promised no more than rounding. */
  idleSteps: i32 = 0;
  /** How many quadratic programs have been solved. */
  subproblems: i32 = 0;
  readonly gradient: Vector;
  /** Of the Lagrangian. */
  readonly hessian: Vector;
  readonly qp: QpSolver;
  private trial: Point;
  /** J with J B Jᵀ = I, for a positive definite B close to the Hessian. */
  private readonly factor: Vector;
  private readonly step: Vector;
  private readonly roomForFall: Vector;
  private readonly held: List;
  private penalty: f64 = 0;
  /** What the planned step should gain in the merit function, and how much of a gain may be rounding. */
  private promise: f64 = 0;
  private rounding: f64 = 0;

  constructor(private readonly program: Program) {
    const size = program.set.size;
    this.point = program.newPoint();
    this.trial = program.newPoint();
    this.gradient = newVector(size);
    this.hessian = newVector(size * size);
    this.qp = newQpSolver(program.set);
    this.factor = newVector(size * size);
    this.step = newVector(size);
    this.roomForFall = newVector(size);
    this.held = newList(2 * size + 2);
  }

  /** Forgets all earlier steps. The caller has measured `point`. */
  restart(radius: f64): void {
    this.radius = radius;
    this.shareLeft = this.penalty = 0;
    this.idleSteps = this.qp.active.length = 0;
    this.fall = null;
  }

  /** Solves the subproblem at the present point. False if stopped, or if no step lessens the violation much, to first order. */
  plan(): bool {
    const set = this.program.set;
    const size = set.size;
    const violation = this.point.violation;
    const active = this.qp.active;
    const held = this.held;
    held.length = set.count = 0;
    for (let k = 0; k < active.length; k++) if (active[k] < 0 && this.isBound(active[k])) held.push(active[k]);
    this.program.linearise(this.point, this.gradient, this.hessian.clear(size * size), held);
    const before = mark();
    const floor = (1e-10 * (largest(this.gradient, size) || 1)) / this.radius;
    const fall = convexify(set, this.hessian, held, floor, violation / this.radius, this.factor);
    this.fall = fall ? this.roomForFall.copy(fall, size) : null;
    release(before);
    this.boxIn();
    for (let turn = 0; turn < (violation > 0 ? ELASTIC_TURNS : 1); turn++) {
      this.shareLeft = elasticShare(turn);
      if (!this.solve(this.shareLeft * violation, held)) continue;
      this.acceptMultipliers();
      return true;
    }
    return false;
  }

  /** Whether a bound of the subproblem is one of the program's own, not a wall of the box. */
  isBound(side: Side): bool {
    const variable = variableOf(side);
    const bound = signOf(side) < 0 ? this.program.lower[variable] : this.program.upper[variable];
    return abs(bound - this.point.x[variable]) <= min(this.radius, this.program.set.limit(side));
  }

  /** Takes the planned step, or part of it. False where no part of it improves the merit function. */
  advance(): bool {
    const point = this.point;
    const size = this.program.set.size;
    const step = this.step.copy(this.qp.x, size);
    const length = largest(step, size);
    const promise = this.penalty * (1 - this.shareLeft) * point.violation - dot(this.gradient, step, size);
    this.promise = promise;
    this.rounding =
      ROUNDING * (abs(point.objective) + this.penalty * (point.violation + 1e-2 * largest(point.x, size)));
    this.idleSteps = promise <= this.rounding ? this.idleSteps + 1 : 0;
    let gain = this.attempt(step, 1);
    if (this.isEnough(gain, 1) || this.correct()) return this.moveOn(this.radiusAfter(length));
    let fraction: f64 = 1;
    for (let tries = 0; tries < MOST_SHORTENINGS && fraction * promise > 1e-3 * this.rounding; tries++) {
      // The minimum of the parabola that fits what is known of the merit function along the step.
      const best = (0.5 * fraction * promise) / (fraction * promise - gain);
      fraction *= isNaN(best) || best === 0 ? 0.25 : clamp(best, 0.15, 0.5);
      gain = this.attempt(step, fraction);
      if (this.isEnough(gain, fraction)) return this.moveOn(1.5 * fraction * length);
    }
    return false;
  }

  private isEnough(gain: f64, fraction: f64): bool {
    return gain >= SUFFICIENT_GAIN * fraction * this.promise - (this.promise <= this.rounding ? this.rounding : 0);
  }

  /** After a full step of this length to the trial point. */
  private radiusAfter(length: f64): f64 {
    // An idle step wanders along directions in which nothing changes, and a small box ends that.
    if (this.promise <= this.rounding) return min(this.radius, max(0.03 * length, 1e-4));
    const ratio = this.gain() / this.promise;
    if (ratio > 0.3 && length > 0.5 * this.radius && this.trial.violation <= max(this.point.violation, 0.5 * length))
      return (ratio > 0.8 ? 6 : 2) * length;
    return ratio < 0.1 ? 0.5 * length : this.radius;
  }

  private moveOn(radius: f64): bool {
    const spare = this.point;
    this.point = this.trial;
    this.trial = spare;
    this.radius = radius;
    return true;
  }

  /** Second-order corrections: solves again with the constraint values that the failed trial showed. */
  private correct(): bool {
    const set = this.program.set;
    const trial = this.trial;
    const allowed = this.shareLeft * this.point.violation;
    for (let round = 0; round < MOST_CORRECTIONS && trial.violation > allowed && trial.violation < Infinity; round++) {
      const violation = trial.violation;
      this.program.revise(this.point, trial);
      const taken = trial.x;
      for (let j = 0; j < set.size; j++) taken[j] -= this.point.x[j];
      for (let row = 0; row < set.count; row++) set.setLimit(row, set.limit(row) + set.times(row, taken));
      if (!this.solve(allowed, this.qp.active)) return false;
      if (this.isEnough(this.attempt(this.qp.x, 1), 1)) {
        this.acceptMultipliers();
        return true;
      }
      if (!(trial.violation < 0.5 * violation)) return false;
    }
    return false;
  }

  private boxIn(): void {
    const set = this.program.set;
    for (let j = 0; j < set.size; j++) {
      set.lower[j] = max(this.program.lower[j] - this.point.x[j], -this.radius);
      set.upper[j] = min(this.program.upper[j] - this.point.x[j], this.radius);
    }
  }

  private solve(relaxation: f64, warm: List): bool {
    this.subproblems++;
    return this.qp.solveRelaxed(relaxation, this.factor, this.gradient, warm) === OPTIMAL;
  }

  /**
   * The penalty must exceed the sum of the multipliers, and falls again, by degrees, when they do. While the box
   * holds the step they understate it, and the objective must not buy its way out of the constraints.
   */
  private acceptMultipliers(): void {
    const active = this.qp.active;
    let sum: f64 = 0;
    let isBoxed = false;
    for (let k = 0; k < active.length; k++) {
      if (active[k] >= 0) sum += this.qp.multipliers[k];
      else if (!this.isBound(active[k])) isBoxed = true;
    }
    const share: f64 = isBoxed ? 2 : 0.01;
    const needed = 2 * sum + share * largest(this.gradient, this.program.set.size) || 1e-6;
    this.penalty = max(needed, this.program.hasPlateaus ? this.penalty : sqrt(needed * this.penalty));
    this.program.accept(active, this.qp.multipliers);
  }

  /** Measures the trial point at part of a step, and returns its gain. */
  private attempt(step: Vector, fraction: f64): f64 {
    const lower = this.program.lower;
    const upper = this.program.upper;
    for (let j = 0; j < this.program.set.size; j++) {
      const moved = this.point.x[j] + fraction * step[j];
      const snap = 1e-14 * abs(step[j]);
      this.trial.x[j] = moved <= lower[j] + snap ? lower[j] : moved >= upper[j] - snap ? upper[j] : moved;
    }
    this.program.measure(this.trial);
    return this.gain();
  }

  /** How much lower the merit function is at the trial point; NaN or −∞ where the program is undefined. */
  private gain(): f64 {
    const trial = this.trial;
    if (!isFinite(trial.objective)) return NaN;
    return this.point.objective - trial.objective + this.penalty * (this.point.violation - trial.violation);
  }
}
