import { linearise } from "../../evaluate/linearisation.ts";
import { addScaled, clamp, largest } from "../../numeric/dense.ts";
import { Sqp } from "../../subsolve/sqp.ts";
import { isDefined, type Separation } from "../../separate/separation.ts";
import type { Proposal, WeightedPeak } from "../method.ts";
import { ReducedProgram, type Iterate } from "./reduced-program.ts";
import { Runaway } from "./runaway.ts";
import { differs, FAR_EXPONENT, measureScaling, type Scaling } from "../../evaluate/scaling.ts";
import { allowedGap, meetsAims, recordIteration, stopRuleOf, type Exchange } from "./aims.ts";
import { AIM, NONLINEAR } from "./tolerances.ts";

/** A start close to a solution. */
export interface WarmStart {
  readonly scaling: Scaling;
  readonly active: readonly WeightedPeak[];
  readonly iterationLimit: number;
}

export interface Descent extends Proposal {
  readonly separation: Separation;
  /** Set where x is a saddle point: a step along the constraints on which the objective curves downward. */
  readonly fall?: Float64Array;
}

/** The scaling is checked after this many iterations, since the model may be of quite another size by then. */
const RESCALING_PERIOD = 12;
const MOST_RESCALINGS = 20;
/** Newton steps that have not converged after this many may be held up by a nearly dependent basis. */
const LABOURED = 20;
/** After this many steps in a row that promise no more than rounding, no more is to be had. */
const IDLE_PATIENCE = 5;
/** After this many elastic steps in a row that fail to halve the violation, the constraints seem to conflict. */
const ELASTIC_PATIENCE = 10;

/** Exchanges index points after every SQP step, from `start` to a stationary point. */
export function descend(exchange: Exchange, start: Float64Array, warm?: WarmStart): Descent {
  const { input } = exchange;
  let scaling = warm?.scaling ?? scalingAt(exchange, start);
  const runaway = new Runaway(input, start, scaling);
  let descent = new ScaledDescent(exchange, scaling, start, warm?.active ?? []);
  const limit = warm?.iterationLimit ?? input.options.iterationLimit;
  for (let iteration = 1, rescalings = 0; ; iteration++) {
    const ending = descent.iterate();
    if (!isDefined(descent.point.separation)) return descent.finish("stalled");
    const escape = runaway.watch(descent.point, false);
    if (escape) return { ending: "unbounded", reason: REASONS.unbounded, ...escape };
    const isLaboured = iteration === LABOURED || ending === "stalled";
    if (!warm && isLaboured && exchange.hasBetterBasis?.()) return descent.finish("stalled");
    if (
      !warm &&
      rescalings < MOST_RESCALINGS &&
      (iteration % RESCALING_PERIOD === 0 || (ending && (ending !== "converged" || descent.wentFar)))
    ) {
      const fresh = scalingAt(exchange, descent.point.unscaled, scaling);
      if (differs(fresh, scaling)) {
        descent = new ScaledDescent(exchange, (scaling = fresh), descent.point.unscaled, descent.active);
        rescalings++;
        continue;
      }
    }
    const stop = ending ?? input.interruption() ?? (iteration >= limit ? "limit" : null);
    if (!stop) continue;
    const last = input.interruption() ? null : runaway.watch(descent.point, true);
    return last ? { ending: "unbounded", reason: REASONS.unbounded, ...last } : descent.finish(stop);
  }
}

function scalingAt({ input: { model }, samples }: Exchange, x: Float64Array, previous?: Scaling): Scaling {
  return measureScaling(model, x, (p) => linearise(model, model.pieces[p].g, x, samples[p]), previous);
}

const REASONS: Record<Proposal["ending"], string> = {
  converged: "The steps became negligible.",
  stalled: "No step improved on the point.",
  infeasible: "No step lessened the violation.",
  unbounded: "The objective kept improving as the variables grew without bound.",
  limit: "The limit was reached.",
  cancelled: "The run was cancelled.",
};

/** A stretch of iterations under one scaling. */
class ScaledDescent {
  readonly #exchange: Exchange;
  readonly #scaling: Scaling;
  readonly #program: ReducedProgram;
  readonly #sqp: Sqp<Iterate>;

  #elastic = { steps: 0, violation: Infinity };
  #plans = 0;

  constructor(exchange: Exchange, scaling: Scaling, start: Float64Array, active: readonly WeightedPeak[]) {
    this.#exchange = exchange;
    this.#scaling = scaling;
    this.#program = new ReducedProgram(
      { ...exchange.input, start },
      scaling,
      exchange.samples,
      active,
      exchange.peaksMove,
    );
    const first = this.#program.measure(start.map((value, j) => value / scaling.variables[j]));
    const radius = Math.max(1, Math.min(NONLINEAR.longestFirstStep, 2 * first.violation));
    this.#sqp = new Sqp(this.#program, first, radius, stopRuleOf(exchange.input));
  }

  get point(): Iterate {
    return this.#sqp.point;
  }

  get active(): readonly WeightedPeak[] {
    return this.#program.active;
  }

  /** Whether the constraints' slopes now are far from those by which they were scaled. */
  get wentFar(): boolean {
    const { qp, subproblem } = this.#sqp;
    return qp.active.some((side) => Math.abs(Math.log2(subproblem.set.norm(side))) >= FAR_EXPONENT);
  }

  /** One iteration. Returns why there can be no more, or null. */
  iterate(): Proposal["ending"] | null {
    const { input } = this.#exchange;
    const sqp = this.#sqp;
    const solvedBefore = sqp.subproblems;
    const feasible = meetsAims(input, this.#scaling, sqp.point.separation);
    const stuck = (): Proposal["ending"] =>
      sqp.point.separation.violation <= input.options.tolerance ? "converged" : "stalled";
    if (!isDefined(sqp.point.separation)) return "stalled";
    if (!sqp.plan())
      return input.interruption() ?? (sqp.point.violation > AIM.scaledViolation ? "infeasible" : stuck());
    // The first Hessian knew no multipliers, so it could not tell a saddle from a minimum.
    const informed = ++this.#plans > 1 || sqp.qp.active.length === 0;
    if (feasible && this.#isStationary()) return informed ? "converged" : null;
    if (!sqp.advance()) return sqp.shareLeft > 0 && stuck() === "stalled" ? "infeasible" : stuck();
    recordIteration(
      input,
      sqp.point.unscaled,
      sqp.point.separation,
      sqp.subproblems - solvedBefore,
      sqp.subproblem.set.count,
    );

    if (this.#seemsInfeasible()) return "infeasible";
    return sqp.idleSteps >= IDLE_PATIENCE ? stuck() : null;
  }

  finish(ending: Proposal["ending"]): Descent {
    const { unscaled, separation } = this.point;
    const { variables } = this.#scaling;
    const fall = ending === "converged" ? this.#sqp.fall?.map((value, j) => value * variables[j]) : undefined;
    return { ending, reason: REASONS[ending], x: unscaled, separation, active: this.active, fall };
  }

  /** Whether the subproblem's multipliers satisfy the optimality conditions at the point itself. */
  #isStationary(): boolean {
    const sqp = this.#sqp;
    const { gradient, hessian, set } = sqp.subproblem;
    const { optimality } = this.#exchange.input.options;
    const aim =
      sqp.idleSteps > 0
        ? NONLINEAR.sufficientShare * optimality
        : Math.min(NONLINEAR.residual, NONLINEAR.residualShare * optimality);
    const level = Math.abs(sqp.point.objective) + NONLINEAR.objectiveFloor * Math.min(1, 1 / this.#scaling.objective);
    const residual = gradient.slice();
    let gap = 0;
    let forces = 0;
    sqp.qp.active.forEach((side, k) => {
      if (side < 0 && !sqp.isBound(side)) return;
      const multiplier = sqp.qp.multipliers[k];
      set.addNormal(side, multiplier, residual);
      gap += multiplier * Math.abs(set.limit(side));
      forces += multiplier * set.norm(side);
    });
    const balanced = (j: number): number =>
      Math.abs(gradient[j]) + NONLINEAR.forceShare * forces + Math.sqrt(Math.abs(hessian[j * set.size + j]) * level);
    const allowed = allowedGap(this.#exchange.input, this.#scaling, sqp.point.separation.objective);
    const rounding = NONLINEAR.rounding * forces * largest(sqp.point.x);
    return (
      gap <= (NONLINEAR.sufficientShare * allowed) / this.#scaling.objective + rounding &&
      residual.every((value, j) => Math.abs(value) <= aim * balanced(j))
    );
  }

  #seemsInfeasible(): boolean {
    const { violation } = this.point;
    if (this.#sqp.shareLeft === 0 || violation < 0.5 * this.#elastic.violation) this.#elastic = { steps: 0, violation };
    return ++this.#elastic.steps > ELASTIC_PATIENCE;
  }
}

/** Descends, and while that ends on a saddle point, steps off it and descends again. */
export function descendPastSaddles(exchange: Exchange, start: Float64Array): Descent {
  const { lower, upper } = exchange.input.model;
  let best = descend(exchange, start);
  for (let saddles = 0, sign = 1; best.fall && saddles < 2 * start.length + 2; saddles++) {
    const aside = best.x.slice();
    addScaled(aside, 0, NONLINEAR.offSaddle * sign, best.fall, 0, aside.length);
    const next = descend(
      exchange,
      aside.map((value, j) => clamp(value, lower[j], upper[j])),
    );
    const better =
      next.separation.objective <
      best.separation.objective - NONLINEAR.saddleGain * Math.abs(best.separation.objective);
    if (next.ending === "unbounded" || (next.ending === "converged" && better)) [best, sign] = [next, 1];
    else if (sign < 0) break;
    else sign = -1;
  }
  return best;
}
