import { clamp } from "../../numeric/dense.ts";
import type { Method, MethodInput } from "../method.ts";
import { Newton, type Descent } from "./penalty/newton.ts";
import { runOuterLoop } from "./penalty/outer-loop.ts";
import type { Penalty, PenaltyPoint } from "./penalty/penalty.ts";

/** The most that the sharpness grows between one Newton descent and the next. */
const LONGEST_STRIDE = 25;
/** A violation of this many times G's blur is still close enough for Newton's method. */
const WITHIN_REACH = 10;
/** Where Newton's method crawls, the sharpness goes back by this factor, at most so many times an outer iteration. */
const RETREAT = 100;
const MOST_RETREATS = 5;
/** Retreats are given up once they have failed in this many outer iterations. */
const MOST_DEFEATS = 3;

/** Whether a minimum of a blurred G is violated by more than sharpening would mend. */
function wantsLargerLambda({ unmet, penalty }: PenaltyPoint): boolean {
  return unmet.some(
    ({ integral }) => Math.abs(integral.value) > WITHIN_REACH * (penalty.rho ** -0.5 + 1 / integral.rho),
  );
}

/**
 * Step 1 by Newton's method. That needs few steps from the minimum for a slightly smaller ρ, and very many from
 * anywhere else. So where λ has just grown, or a new peak has come into play, it minimises a blurred G first, and
 * sharpens that by stages.
 */
class InnerSolver {
  readonly #input: MethodInput;
  readonly #newton: Newton;
  /** The last point that met (3.18), or the first of all. */
  #anchor: PenaltyPoint | undefined;
  #defeats = 0;

  constructor(input: MethodInput) {
    this.#input = input;
    this.#newton = new Newton(input);
  }

  descend(start: PenaltyPoint): Descent {
    const { from, sharpness } = this.#chooseStart(start);
    const { point: reached, steps, ending } = this.#sharpen(from, sharpness);
    const arrived = reached.penalty === start.penalty;
    const point = arrived ? reached : (start.penalty.at(reached.x) ?? start);
    if (ending !== "runaway" && point.unmet.length === 0) this.#anchor = reached;
    return { point, steps, ending: arrived || ending === "runaway" ? ending : "short" };
  }

  #chooseStart(start: PenaltyPoint): { from: PenaltyPoint; sharpness: number } {
    const anchor = (this.#anchor ??= start);
    const known = anchor.penalty.meant;
    if (anchor.x === start.x)
      return { from: start, sharpness: known * (this.#newton.restsAt(start.x) ? LONGEST_STRIDE : 1) };
    // A λ that was too small may have let x stray to where the constraints are flat, and no λ brings it back.
    const back = start.penalty.at(anchor.x);
    if (back && back.value < start.value) return { from: back, sharpness: known };
    return { from: start, sharpness: clamp(WITHIN_REACH / start.violation, known, start.penalty.rho) };
  }

  #sharpen(start: PenaltyPoint, first: number): Descent {
    const { options, model, interruption } = this.#input;
    const target = start.penalty;
    const goodEnough = (point: PenaltyPoint): boolean =>
      model.objective.support.length === 0 && point.violation <= options.tolerance;
    let last: Descent = { point: start, steps: 0, ending: "short" };
    let retreats = target.problem.terms.length > 0 && this.#defeats < MOST_DEFEATS ? MOST_RETREATS : 0;
    for (let sharpness = first; ;) {
      const from = blurredAt(target, sharpness, last.point);
      if (!from?.differentiable) return last;
      const stepLimit = Math.min(options["spg.innerLimit"] - last.steps, 60 + 2 * model.size);
      const descent = this.#newton.minimise(from, { stepLimit, goodEnough, impatient: retreats > 0 });
      const { point, ending } = descent;
      last = { ...descent, steps: last.steps + descent.steps };
      if (last.steps >= options["spg.innerLimit"] || interruption() || goodEnough(point)) return last;
      if (ending === "runaway" || (ending === "minimum" && wantsLargerLambda(point))) return last;
      if (ending === "short" && retreats > 0) {
        sharpness = Math.max(...point.penalty.sharpness) / RETREAT;
        if (--retreats === 0) this.#defeats++;
      } else if (point.penalty === target) return last;
      else sharpness *= LONGEST_STRIDE;
    }
  }
}

function blurredAt(target: Penalty, sharpness: number, point: PenaltyPoint): PenaltyPoint | null {
  const penalty = sharpness < target.rho ? target.blurred(sharpness) : target;
  return penalty === point.penalty ? point : penalty.at(point.x);
}

/** Algorithm 3.1's outer loop and its G, with a projected Newton method in place of Step 1's gradient steps. */
export const smoothing: Method = (input) => {
  const inner = new InnerSolver(input);
  return runOuterLoop(input, (start) => inner.descend(start));
};
