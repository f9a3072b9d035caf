import { linearise } from "../../compile/linearisation.ts";
import { addScaled, clamp, largest } from "../../finite/dense.ts";
import { Sqp } from "../../finite/sqp.ts";
import { isDefined, type Heights } from "../heights.ts";
import type { Outcome, WeightedPeak } from "../method.ts";
import { ReducedProgram, type Surveyed } from "./reduced-program.ts";
import { Runaway } from "./runaway.ts";
import { differs, measureScaling, type Scaling } from "./scaling.ts";
import { allowedGap, meetsAims, recordIteration, type Setting } from "./setting.ts";

/** A start close to a solution. */
export interface WarmStart {
  readonly scaling: Scaling;
  readonly active: readonly WeightedPeak[];
  readonly iterationLimit: number;
}

export interface Descent extends Outcome {
  readonly heights: Heights;
  /** Set where x is a saddle point: a step along the constraints on which the objective curves downward. */
  readonly fall?: Float64Array;
}

/** The scaling is checked after this many iterations, since the model may be of quite another size by then. */
const LEG = 12;
/** After this many elastic steps in a row that fail to halve the violation, the constraints seem to conflict. */
const ELASTIC_PATIENCE = 10;

/** Exchanges index points after every SQP step, from `start` to a stationary point. */
export function descend(setting: Setting, start: Float64Array, warm?: WarmStart): Descent {
  const { task } = setting;
  let scaling = warm?.scaling ?? scalingAt(setting, start);
  const runaway = new Runaway(start, scaling);
  let leg = new Leg(setting, scaling, start, warm?.active ?? []);
  const limit = warm?.iterationLimit ?? task.options.iterationLimit;
  for (let iteration = 1, rescalings = 0; ; iteration++) {
    const ending = leg.iterate();
    if (!isDefined(leg.point.heights)) return leg.finish("stalled");
    const escape = runaway.watch(leg.point, task.options.tolerance);
    if (escape) return { ending: "unbounded", reason: REASONS.unbounded, ...escape };
    if (!warm && rescalings < 20 && (iteration % LEG === 0 || (ending && (ending !== "converged" || leg.wentFar)))) {
      const fresh = scalingAt(setting, leg.point.unscaled, scaling);
      if (differs(fresh, scaling)) {
        leg = new Leg(setting, (scaling = fresh), leg.point.unscaled, leg.active);
        rescalings++;
        continue;
      }
    }
    const stop = ending ?? task.interruption() ?? (iteration >= limit ? "limit" : null);
    if (stop) return leg.finish(stop);
  }
}

function scalingAt({ task: { model }, samples }: Setting, x: Float64Array, previous?: Scaling): Scaling {
  return measureScaling(
    model,
    x,
    model.pieces.map(({ g }, p) => linearise(model, g, x, samples[p])),
    previous,
  );
}

const REASONS: Record<Outcome["ending"], string> = {
  converged: "The steps became negligible.",
  stalled: "No step improved on the point.",
  infeasible: "No step lessened the violation.",
  unbounded: "The objective kept improving as the variables grew without bound.",
  limit: "The limit was reached.",
  cancelled: "The run was cancelled.",
};

/** A stretch of iterations under one scaling. */
class Leg {
  readonly #setting: Setting;
  readonly #scaling: Scaling;
  readonly #program: ReducedProgram;
  readonly #sqp: Sqp<Surveyed>;

  #elastic = { steps: 0, violation: Infinity };
  #plans = 0;

  constructor(setting: Setting, scaling: Scaling, start: Float64Array, active: readonly WeightedPeak[]) {
    this.#setting = setting;
    this.#scaling = scaling;
    this.#program = new ReducedProgram({ ...setting.task, start }, scaling, setting.samples, active, setting.peaksMove);
    const first = this.#program.measure(start.map((value, j) => value / scaling.variables[j]));
    const radius = Math.max(1, Math.min(1e6, 2 * first.violation));
    this.#sqp = new Sqp(this.#program, first, radius, () => setting.task.interruption() !== null);
  }

  get point(): Surveyed {
    return this.#sqp.point;
  }

  get active(): readonly WeightedPeak[] {
    return this.#program.active;
  }

  /** Whether the constraints' slopes now are far from those by which they were scaled. */
  get wentFar(): boolean {
    const { qp, subproblem } = this.#sqp;
    return qp.active.some((side) => Math.abs(Math.log2(subproblem.set.norm(side))) >= 10);
  }

  /** One iteration. Returns why there can be no more, or null. */
  iterate(): Outcome["ending"] | null {
    const { task } = this.#setting;
    const sqp = this.#sqp;
    const solvedBefore = sqp.subproblems;
    const feasible = meetsAims(task, this.#scaling, sqp.point.heights);
    const stuck = (): Outcome["ending"] =>
      sqp.point.heights.violation <= task.options.tolerance ? "converged" : "stalled";
    if (!isDefined(sqp.point.heights)) return "stalled";
    if (!sqp.plan()) return task.interruption() ?? (sqp.point.violation > 1e-9 ? "infeasible" : stuck());
    // The first Hessian knew no multipliers, so it could not tell a saddle from a minimum.
    const informed = ++this.#plans > 1 || sqp.qp.active.length === 0;
    if (feasible && this.#isStationary()) return informed ? "converged" : null;
    if (!sqp.advance()) return sqp.shareLeft > 0 && stuck() === "stalled" ? "infeasible" : stuck();
    recordIteration(
      task,
      sqp.point.unscaled,
      sqp.point.heights,
      sqp.subproblems - solvedBefore,
      sqp.subproblem.set.count,
    );

    if (this.#seemsInfeasible()) return "infeasible";
    return sqp.idleSteps >= 5 ? stuck() : null;
  }

  finish(ending: Outcome["ending"]): Descent {
    const { unscaled, heights } = this.point;
    const { variables } = this.#scaling;
    const fall = ending === "converged" ? this.#sqp.fall?.map((value, j) => value * variables[j]) : undefined;
    return { ending, reason: REASONS[ending], x: unscaled, heights, active: this.active, fall };
  }

  /** Whether the subproblem's multipliers satisfy the optimality conditions at the point itself. */
  #isStationary(): boolean {
    const sqp = this.#sqp;
    const { gradient, hessian, set } = sqp.subproblem;
    const { optimality } = this.#setting.task.options;
    const aim = sqp.idleSteps > 0 ? 0.3 * optimality : Math.min(3e-8, 0.03 * optimality);
    const level = Math.abs(sqp.point.objective) + 1e-12 * Math.min(1, 1 / this.#scaling.objective);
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
      Math.abs(gradient[j]) + 1e-3 * forces + Math.sqrt(Math.abs(hessian[j * set.size + j]) * level);
    return (
      gap <=
        (0.3 * allowedGap(this.#setting.task, this.#scaling, sqp.point.heights.objective)) / this.#scaling.objective +
          1e-15 * forces * largest(sqp.point.x) && residual.every((value, j) => Math.abs(value) <= aim * balanced(j))
    );
  }

  #seemsInfeasible(): boolean {
    const { violation } = this.point;
    if (this.#sqp.shareLeft === 0 || violation < 0.5 * this.#elastic.violation) this.#elastic = { steps: 0, violation };
    return ++this.#elastic.steps > ELASTIC_PATIENCE;
  }
}

/** Descends, and while that ends on a saddle point, steps off it and descends again. */
export function descendPastSaddles(setting: Setting, start: Float64Array): Descent {
  const { lower, upper } = setting.task.model;
  let best = descend(setting, start);
  for (let saddles = 0, sign = 1; best.fall && saddles < 2 * start.length + 2; saddles++) {
    const aside = best.x.slice();
    addScaled(aside, 0, 0.05 * sign, best.fall, 0, aside.length);
    const next = descend(
      setting,
      aside.map((value, j) => clamp(value, lower[j], upper[j])),
    );
    const better = next.heights.objective < best.heights.objective - 1e-10 * Math.abs(best.heights.objective);
    if (next.ending === "unbounded" || (next.ending === "converged" && better)) [best, sign] = [next, 1];
    else if (sign < 0) break;
    else sign = -1;
  }
  return best;
}
