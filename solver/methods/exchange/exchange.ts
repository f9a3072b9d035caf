import { isLinear } from "../../compile/structure.ts";
import type { Piece } from "../../compile/model.ts";
import type { Points } from "../../compile/points.ts";
import { coarseSample } from "../../index-set/samples.ts";
import { settleLevel } from "../heights.ts";
import type { Method, Outcome, Task } from "../method.ts";
import { leastViolation } from "./least-violation.ts";
import { exchangeLinear } from "./linear.ts";
import { descendPastSaddles } from "./nonlinear.ts";

/** The exchange method on any searches. `sample` gives a piece's first working set. */
export function exchangeOn(task: Task, sample: (piece: Piece) => Points, peaksMove: boolean): Outcome {
  const outcome = optimiseOrExplain(task, (each, distrustLp) => {
    const setting = { task: each, samples: each.model.pieces.map(sample), peaksMove };
    const outcome = isLinear(each.model) && !distrustLp ? exchangeLinear(setting) : null;
    // In a basis that is singular to working precision the simplex method breaks down, and damped steps do not.
    return outcome && outcome.ending !== "stalled" ? outcome : descendPastSaddles(setting, each.start);
  });
  return outcome.ending === "converged" ? outcome : { ...outcome, x: settleLevel(task, outcome.x), heights: undefined };
}

function optimiseOrExplain(task: Task, optimise: (task: Task, distrustLp?: boolean) => Outcome): Outcome {
  let outcome = optimise(task);
  // Only the problem of least violation can tell whether a feasible point exists. If it finds one, go on from there.
  for (let round = 0; round < 3 && (outcome.ending === "infeasible" || outcome.ending === "unbounded"); round++) {
    const least = leastViolation(task, outcome.x, optimise);
    if (least.ending !== "converged") return least;
    if (outcome.ending === "unbounded") return { ...outcome, x: least.x };
    outcome = round === 2 ? { ...least, ending: "stalled" } : optimise({ ...task, start: least.x }, true);
  }
  return outcome;
}

export const exchange: Method = (task) => exchangeOn(task, coarseSample, true);
