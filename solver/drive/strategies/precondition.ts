/** Where the variables' terms are nearly dependent, a point can be stationary and far from the optimum. */
import { linearise, roundingOf } from "../../evaluate/linearisation.ts";
import { NO_INDICES } from "../../evaluate/points.ts";
import { exchangeReconditioned, measureConditioning } from "../../methods/exchange/reconditioned.ts";
import type { Attempt } from "../attempt.ts";
import type { Strategy } from "../session.ts";

/** Weaker directions than this may have escaped the method. */
const WEAK = 1e-6;

/** The likely error in the optimal value. `roundingOf` is a worst case, and separate errors mostly cancel. */
function roundingIn({ run: { model }, proposal: { x }, stationarity: { forces } }: Attempt): number {
  const own = roundingOf(linearise(model, model.objective, x, NO_INDICES).rows, x);
  return (
    forces.reduce((sum, { gradient, multiplier }) => sum + Math.abs(multiplier) * roundingOf(gradient, x), own) / 30
  );
}

export const precondition: Strategy = {
  most: 1,
  isDue: ({ run, bounds, incumbent }) =>
    run.structure === "linear" && run.model.size <= 300 && !bounds.isSettled && incumbent.attempt.isOptimal,
  apply(session) {
    const { attempt: best } = session.incumbent;
    const conditioning = measureConditioning(session.run.model, best.proposal.x);
    if (conditioning.weakest > WEAK) return;
    const rival = session.attempt(
      (input) => exchangeReconditioned(input, conditioning, best.stationarity.points),
      best.proposal.x,
      best,
    );
    const reachable = rival.objective + best.price * rival.violation + roundingIn(rival);
    if (reachable < session.bounds.reachable) session.bounds.reachable = reachable;
    if (session.method.improves && rival.isOptimal) session.offer(rival);
  },
};
