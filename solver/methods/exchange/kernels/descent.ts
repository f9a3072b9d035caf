import { isFarFromOne, scaleModel, Scaling } from "../../../evaluate/kernels/scaling.ts";
import { largest } from "../../../numeric/kernels/dense.ts";
import { mustStop } from "../../../numeric/kernels/host.ts";
import { List, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Sqp } from "../../../subsolve/kernels/sqp.ts";
import { CONVERGED, GOES_ON, INTERRUPTED, NO_STEP_IMPROVES, NO_STEP_RESTORES, OUT_OF_ITERATIONS } from "./codes.ts";
import { Exchange } from "./exchange.ts";
import { Outcome } from "./outcome.ts";
import { Iterate, ReducedProgram } from "./reduced-program.ts";
import { Runaway } from "./runaway.ts";
import * as tolerances from "./tolerances.ts";
import { WeightedPoints } from "./weighted-points.ts";

/** The scaling is checked after this many iterations, since the model may be of quite another size by then. */
const RESCALING_PERIOD = 12;
const MOST_RESCALINGS = 20;
/** Newton steps that have not converged after this many may be held up by a nearly dependent basis. */
const LABOURED = 20;
/** From a start that is close to a solution, this many must do. */
const MOST_POLISHING_STEPS = 25;
/** After this many steps in a row that promise no more than rounding, no more is to be had. */
const IDLE_PATIENCE = 5;
/** After this many elastic steps in a row that fail to halve the violation, the constraints seem to conflict. */
const ELASTIC_PATIENCE = 10;

/** Exchanges index points after every SQP step, until a point is stationary. */
@unmanaged
export class Descent {
  private readonly program: ReducedProgram;
  private readonly sqp: Sqp<ReducedProgram, Iterate>;
  private readonly residual: Vector;
  private plans: i32 = 0;
  private elasticSteps: i32 = 0;
  private elasticViolation: f64 = Infinity;

  constructor(
    private readonly exchange: Exchange,
    scaling: Scaling,
  ) {
    const program = new ReducedProgram(exchange, scaling);
    this.program = program;
    this.sqp = new Sqp<ReducedProgram, Iterate>(program);
    this.residual = newVector(exchange.size);
  }

  /** `known` are the active points of a start that is close to a solution. Such a descent keeps its scaling. */
  run(start: Vector, scaling: Scaling, known: WeightedPoints | null): Outcome {
    const exchange = this.exchange;
    const sqp = this.sqp;
    const runaway = new Runaway(exchange, start, scaling);
    const limit: f64 = known ? MOST_POLISHING_STEPS : exchange.iterationLimit;
    if (known) this.program.active.copy(known);
    this.restart(start, scaling);
    let iteration = 0;
    let rescalings = known ? MOST_RESCALINGS : 0;
    while (true) {
      iteration++;
      let ending = this.iterate();
      if (!sqp.point.separation.isDefined) return this.finish(NO_STEP_IMPROVES);
      const escape = runaway.watch(sqp.point, false);
      if (escape) return escape;
      const isLaboured = iteration === LABOURED || ending === NO_STEP_IMPROVES;
      if (!known && isLaboured && exchange.hasBetterBasis()) return this.finish(NO_STEP_IMPROVES);
      const isDoubtful = ending !== GOES_ON && (ending !== CONVERGED || this.wentFar());
      if (rescalings < MOST_RESCALINGS && (iteration % RESCALING_PERIOD === 0 || isDoubtful) && this.rescale()) {
        rescalings++;
        continue;
      }
      const isInterrupted = mustStop();
      if (ending === GOES_ON) ending = isInterrupted ? INTERRUPTED : iteration >= limit ? OUT_OF_ITERATIONS : GOES_ON;
      if (ending === GOES_ON) continue;
      const last = !isInterrupted ? runaway.watch(sqp.point, true) : null;
      return last ? last : this.finish(ending);
    }
  }

  private restart(start: Vector, scaling: Scaling): void {
    const point = this.sqp.point;
    this.program.restart(scaling);
    for (let j = 0; j < this.exchange.size; j++) point.x[j] = start[j] / scaling.variables[j];
    this.program.measure(point);
    this.sqp.restart(max(1.0, min(tolerances.LONGEST_FIRST_STEP, 2 * point.violation)));
    this.plans = this.elasticSteps = 0;
    this.elasticViolation = Infinity;
  }

  /** Starts afresh from the present point, if its scaling is quite another. */
  private rescale(): bool {
    const x = this.sqp.point.separation.x;
    const fresh = scaleModel(this.exchange.model, x, this.exchange.samples, this.program.scaling);
    if (!fresh.differsFrom(this.program.scaling)) return false;
    this.restart(x, fresh);
    return true;
  }

  /** Whether the constraints' slopes now are far from those by which they were scaled. */
  private wentFar(): bool {
    const active = this.sqp.qp.active;
    for (let k = 0; k < active.length; k++) if (isFarFromOne(this.program.set.norm(active[k]))) return true;
    return false;
  }

  /** One iteration. Returns why there can be no more, or `GOES_ON`. */
  private iterate(): i32 {
    const sqp = this.sqp;
    const solvedBefore = sqp.subproblems;
    if (!sqp.point.separation.isDefined) return NO_STEP_IMPROVES;
    if (!sqp.plan())
      return mustStop()
        ? INTERRUPTED
        : sqp.point.violation > tolerances.SCALED_VIOLATION
          ? NO_STEP_RESTORES
          : this.stuck();
    // The first Hessian knew no multipliers, so it could not tell a saddle from a minimum.
    const isInformed = ++this.plans > 1 || sqp.qp.active.length === 0;
    if (sqp.point.separation.meetsAims(this.program.scaling) && this.isStationary())
      return isInformed ? CONVERGED : GOES_ON;
    if (!sqp.advance()) return sqp.shareLeft > 0 && this.stuck() !== CONVERGED ? NO_STEP_RESTORES : this.stuck();
    sqp.point.separation.recordIteration(sqp.subproblems - solvedBefore, this.program.set.count);
    if (this.seemsInfeasible()) return NO_STEP_RESTORES;
    return sqp.idleSteps >= IDLE_PATIENCE ? this.stuck() : GOES_ON;
  }

  private stuck(): i32 {
    return this.sqp.point.separation.violation <= this.exchange.tolerance ? CONVERGED : NO_STEP_IMPROVES;
  }

  private finish(ending: i32): Outcome {
    const separation = this.sqp.point.separation;
    const fall = ending === CONVERGED ? this.sqp.fall : null;
    if (fall) for (let j = 0; j < this.exchange.size; j++) fall[j] *= this.program.scaling.variables[j];
    return new Outcome(ending, separation.x, this.program.active, separation, fall);
  }

  /** Whether the subproblem's multipliers satisfy the optimality conditions at the point itself. */
  private isStationary(): bool {
    const sqp = this.sqp;
    const set = this.program.set;
    const scaling = this.program.scaling;
    const size = set.size;
    const residual = this.residual.copy(sqp.gradient, size);
    let gap: f64 = 0;
    let forces: f64 = 0;
    for (let k = 0; k < sqp.qp.active.length; k++) {
      const side = sqp.qp.active[k];
      if (side < 0 && !sqp.isBound(side)) continue;
      const multiplier = sqp.qp.multipliers[k];
      set.addNormal(side, multiplier, residual);
      gap += multiplier * abs(set.limit(side));
      forces += multiplier * set.norm(side);
    }
    const allowed = this.exchange.allowedGap(scaling, sqp.point.separation.objective);
    const rounding = tolerances.VALUE_ROUNDING * forces * largest(sqp.point.x, size);
    if (!(gap <= (tolerances.SUFFICIENT_SHARE * allowed) / scaling.objective + rounding)) return false;
    const optimality = this.exchange.optimality;
    const aim =
      sqp.idleSteps > 0
        ? tolerances.SUFFICIENT_SHARE * optimality
        : min(tolerances.RESIDUAL, tolerances.RESIDUAL_SHARE * optimality);
    const level = abs(sqp.point.objective) + tolerances.FAINTEST_OBJECTIVE * min(1.0, 1 / scaling.objective);
    for (let j = 0; j < size; j++) {
      const terms =
        abs(sqp.gradient[j]) + tolerances.FORCE_SHARE * forces + sqrt(abs(sqp.hessian[j * size + j]) * level);
      if (!(abs(residual[j]) <= aim * terms)) return false;
    }
    return true;
  }

  private seemsInfeasible(): bool {
    const violation = this.sqp.point.violation;
    if (this.sqp.shareLeft === 0 || violation < 0.5 * this.elasticViolation) {
      this.elasticSteps = 0;
      this.elasticViolation = violation;
    }
    return ++this.elasticSteps > ELASTIC_PATIENCE;
  }
}

/** Descends from the start, and reports the outcome. */
export function descend(exchange: Exchange): List {
  const scaling = scaleModel(exchange.model, exchange.start, exchange.samples, null);
  return new Descent(exchange, scaling).run(exchange.start, scaling, null).report();
}
