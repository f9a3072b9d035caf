import { clamp } from "../finite/dense.ts";
import type { Method, Task } from "./method.ts";
import { Newton, type Descent } from "./penalty/newton.ts";
import { runOuterLoop, type InnerSolver } from "./penalty/outer-loop.ts";
import { Penalty, type PenaltyPoint } from "./penalty/penalty.ts";

/** The most that ρ grows between one Newton descent and the next. */
const LONGEST_STRIDE = 25;
/** A violation of this many times 1/ρ is still close enough for Newton's method. */
const WITHIN_REACH = 10;
/** Where Newton's method crawls, G is too sharp for the scale of the constraints, and ρ goes back by this factor. */
const RETREAT = 1e3;
const MOST_RETREATS = 6;

/** Whether a minimum of G is violated by more than a larger ρ would mend. */
function wantsLargerLambda({ unmet }: PenaltyPoint): boolean {
  return unmet.some(
    ({ integral: { top, rho } }) => Math.abs(top.value) > WITHIN_REACH * (1 / Math.sqrt(rho) + 1 / rho),
  );
}

/**
 * Newton's method needs few steps from the minimum for a slightly smaller ρ, and very many from anywhere else.
 * So where λ has just grown, or ρ by much, it works its way up to the outer loop's ρ.
 */
function createInnerSolver(task: Task): InnerSolver {
  const { options, model } = task;
  const newton = new Newton(task);
  const stepLimit = options["spg.innerLimit"];
  const goodEnough = (point: PenaltyPoint): boolean =>
    model.objective.support.length === 0 && point.violation <= options.tolerance;
  let retreats = 0;
  /** The last point that met (3.18), or the first of all. */
  let anchor: PenaltyPoint | undefined;

  /** A λ that was too small may have let x stray to where the constraints are flat, and no λ brings it back. */
  function chooseStart(start: PenaltyPoint): { from: PenaltyPoint; rho: number } {
    anchor ??= start;
    if (anchor === start || anchor.x === start.x) {
      return { from: start, rho: anchor.penalty.rho * (newton.restsAt(start.x) ? LONGEST_STRIDE : 1) };
    }
    const back = start.penalty.at(anchor.x);
    if (back && back.value < start.value) return { from: back, rho: anchor.penalty.rho };
    return { from: start, rho: clamp(WITHIN_REACH / start.violation, anchor.penalty.rho, start.penalty.rho) };
  }

  return (start) => {
    const { problem, rho: target, lambda } = start.penalty;
    const chosen = chooseStart(start);
    let descent: Descent = { point: chosen.from, steps: 0, ending: "short" };
    let steps = 0;
    for (let rho = Math.min(chosen.rho, target); ;) {
      const { x, penalty } = descent.point;
      const from = rho === penalty.rho ? descent.point : new Penalty(problem, rho, lambda, x).at(x);
      if (!from?.differentiable) break;
      descent = newton.minimise(from, Math.min(stepLimit - steps, 40 + 2 * model.size), goodEnough);
      steps += descent.steps;
      const hopeless =
        descent.ending === "runaway" || (descent.ending === "minimum" && wantsLargerLambda(descent.point));
      const hasPeaks = problem.terms.length > 0;
      if (hopeless || steps >= stepLimit || task.interruption() || goodEnough(descent.point)) break;
      if (descent.ending === "short" && hasPeaks && retreats++ < MOST_RETREATS) rho /= RETREAT;
      else if (rho < target) rho = Math.min(rho * LONGEST_STRIDE, target);
      else break;
    }
    const arrived = descent.point.penalty.rho === target;
    const point = arrived ? descent.point : (start.penalty.at(descent.point.x) ?? start);
    if (descent.ending !== "runaway" && point.unmet.length === 0) anchor = descent.point;
    return { point, steps, ending: arrived || descent.ending === "runaway" ? descent.ending : "short" };
  };
}

/** Algorithm 3.1's outer loop and its G, with a projected Newton method in place of Step 1's gradient steps. */
export const smoothing: Method = (task) => runOuterLoop(task, createInnerSolver(task));
