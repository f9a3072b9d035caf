/** A stationary point need not be a minimum. Short of a proof, it is probed along the constraints for a better one. */
import { flatDirections } from "../../diagnose/curvature.ts";
import { NO_INDEX } from "../../evaluate/model.ts";
import { clamp } from "../../numeric/dense.ts";
import { separate, settleLevel } from "../../separate/separation.ts";
import type { Attempt } from "../attempt.ts";
import { isStationary } from "../candidate.ts";
import { widthAt } from "../gap.ts";
import type { Strategy } from "../session.ts";

/** The lengths of the probes, as shares of the size of the variables. */
const STEPS = [0.3, -0.3, 0.03, -0.03, 3e-3, -3e-3];
/** Violation is charged at this many times the multipliers, to leave room for curvature. */
const MARKUP = 4;

/** A point near x that is better even when its violation is charged for, with its objective so charged. */
function betterNeighbour({
  run,
  proposal: { x },
  stationarity,
  objective,
  price,
}: Attempt): { x: Float64Array; merit: number } | null {
  const { model, searches, options } = run;
  const goal = objective - widthAt(objective, options.optimality);
  const holding = stationarity.points.filter(({ multiplier }) => multiplier !== 0);
  const lagrangian = (at: Float64Array): number =>
    holding.reduce(
      (sum, { piece, point, multiplier }) => sum + multiplier * model.pieces[piece].g.value(at, point),
      model.objective.value(at, NO_INDEX),
    );
  for (const direction of flatDirections(model, x, stationarity)) {
    for (const step of STEPS) {
      const probe = x.map((value, j) => clamp(value + step * direction[j], model.lower[j], model.upper[j]));
      // No point is better than its Lagrangian, which costs no search.
      if (!(lagrangian(probe) < goal) || run.interruption()) continue;
      const settled = settleLevel({ model, searches }, probe);
      const { objective: there, violation } = separate(run, settled, Infinity);
      const merit = there + (violation > options.tolerance ? (MARKUP * price || Infinity) * violation : 0);
      if (merit < goal) return { x: settled, merit: violation > options.tolerance ? Infinity : merit };
    }
  }
  return null;
}

export const probe: Strategy = {
  most: 20,
  isDue: (session) =>
    session.run.structure === "nonconvex" &&
    !session.bounds.isSettled &&
    session.isNewTo(probe) &&
    isStationary(session.incumbent),
  apply(session) {
    const { attempt } = session.incumbent;
    const better = betterNeighbour(attempt);
    if (!better) return;
    session.bounds.reachable = Math.min(session.bounds.reachable, better.merit);
    if (session.method.improves) session.offer(session.attempt(session.method.local, better.x, attempt));
  },
};
