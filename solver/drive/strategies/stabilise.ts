/** An optimum lies on the edge of stability, where nothing is proved. This moves it inside, by as little as will do. */
import { attempt } from "../attempt.ts";
import { hasOpenStability } from "../candidate.ts";
import { tightenRun } from "../global/held.ts";
import type { Strategy } from "../session.ts";

/** Beyond the excess, as multiples of the tolerance. The conditions are scaled to about 1. */
const MARGINS = [1e-3, 0.1, 3, 300];

export const stabilise: Strategy = {
  most: 8,
  isDue(session) {
    const { incumbent, method, prover } = session;
    return (
      method.improves &&
      incumbent.isFeasible &&
      hasOpenStability(incumbent) &&
      prover.hasTime &&
      session.isNewTo(stabilise)
    );
  },
  apply(session) {
    const { problem, run, method, options, prover, incumbent } = session;
    const { x } = incumbent.attempt.proposal;
    let [latest, margins] = [incumbent, problem.constraints.map(() => 0)];
    for (const share of MARGINS) {
      const { bounds, tops } = latest.proof;
      margins = margins.map((margin, k) =>
        problem.constraints[k].strict && bounds[k] >= 0
          ? margin + 2 * Math.max(0, tops[k]) + share * options.tolerance
          : margin,
      );
      latest = prover.examine(attempt(tightenRun(run, margins, x), method.local, x, incumbent.attempt), options.strict);
      if (latest.isFeasible && !hasOpenStability(latest)) return session.replace(latest);
      if (run.interruption() || !latest.proof.tops.every((top) => top < Infinity)) return;
    }
  },
};
