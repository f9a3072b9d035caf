/** A second opinion on the optimum of a linear problem, whose stationarity can deceive in an ill-conditioned basis. */
import { linearise, roundingOf } from "../evaluate/linearisation.ts";
import { NO_INDICES } from "../evaluate/points.ts";

import { exchangeReconditioned, measureConditioning } from "../methods/exchange/reconditioned.ts";
import { Attempt, attempt } from "./attempt.ts";

/** Terms this much larger than any active constraint's sum of them are the mark that such a basis leaves on x. */
const CANCELLATION = 10;
/** Weaker directions than this may have escaped the method. */
const WEAK = 1e-6;
/** The second opinion takes a time that grows with the cube of this. */
const MOST_VARIABLES = 300;

function showsCancellation({ proposal: { x }, stationarity: { forces } }: Attempt): boolean {
  let largestTerm = 0;
  let largestSum = 0;
  for (const { gradient } of forces) {
    let sum = 0;
    for (let j = 0; j < x.length; j++) {
      const term = gradient[j] * x[j];
      sum += term;
      largestTerm = Math.max(largestTerm, Math.abs(term));
    }
    largestSum = Math.max(largestSum, Math.abs(sum));
  }
  return largestTerm > CANCELLATION * largestSum;
}

/** The likely error in the optimal value. `roundingOf` is a worst case, and separate errors mostly cancel. */
function roundingIn({ run: { model }, proposal: { x }, stationarity: { forces } }: Attempt): number {
  const own = roundingOf(linearise(model, model.objective, x, NO_INDICES).rows, x);
  return (
    forces.reduce((sum, { gradient, multiplier }) => sum + Math.abs(multiplier) * roundingOf(gradient, x), own) / 30
  );
}

/** Whether the attempt would be reported as solved, which it may be after the iteration limit too. */
function passesForSolved(best: Attempt): boolean {
  if (best.proposal.ending !== "limit") return best.isOptimal;
  return !best.run.interruption() && best.isFeasible && best.stationarity.residual <= best.run.options.optimality;
}

/** Returns the attempt if it stands; else a better one, if that is allowed and beyond doubt; else the attempt with its shortfall. */
export function challenge(best: Attempt, mayImprove: boolean): Attempt {
  const { run, proposal, separation } = best;
  if (run.structure !== "linear" || run.model.size > MOST_VARIABLES) return best;
  if (!passesForSolved(best) || !showsCancellation(best)) return best;
  const conditioning = measureConditioning(run.model, proposal.x);
  if (conditioning.weakest > WEAK) return best;
  const { points } = best.stationarity;
  const rival = attempt(run, (input) => exchangeReconditioned(input, conditioning, points), proposal.x, best);
  const price = points.reduce((sum, { multiplier }) => sum + Math.abs(multiplier), 0);
  const gain = separation.objective - rival.separation.objective - price * rival.separation.violation;
  const accuracy = run.options.optimality * (Math.abs(separation.objective) + 0.01);
  if (!(gain > accuracy)) return best;
  const rounding = roundingIn(rival);
  if (mayImprove && conditioning.complete && rounding <= accuracy && rival.isOptimal) return rival;
  return gain > rounding ? new Attempt(run, { ...proposal, separation, shortfall: gain }, best.iterations) : best;
}
