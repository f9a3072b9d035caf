/**
 * A rational fit of low degree is usually solved in doubles, many times sooner than in many digits. De la Vallée
 * Poussin's theorem then shows that the local optimum is the global one.
 */
import type { Fit } from "../../model/fit/fit.ts";
import { recogniseFit } from "../../model/fit/recognise.ts";
import { isProvedFeasible } from "../candidate.ts";
import { isOutOfReach } from "../digits/reach.ts";
import { allowedWidth } from "../gap.ts";
import type { Session, Strategy } from "../session.ts";
import { goOnFrom, isAskedFor } from "./digits.ts";

/** With more coefficients than this, doubles fail too often to be worth a try. */
const MOST_COEFFICIENTS = 6;
/** The share of the allowed width that the bound takes up. */
const AIM = 0.8;

/** The problem as such a fit, where nothing asks for many digits. */
export function lowRatioOf(session: Session): Fit | null {
  const { method, run, problem, exact } = session;
  const isPlain = method.explores && !exact.given && !isAskedFor(session) && !problem.limits;
  if (!isPlain || run.structure !== "nonconvex" || problem.names.length > MOST_COEFFICIENTS + 1) return null;
  const fit = recogniseFit(problem);
  return fit && fit.stretches > 0 ? fit : null;
}

export const ratio: Strategy = {
  most: 1,
  isDue: ({ lowRatio }) => lowRatio !== null,
  apply(session) {
    const { lowRatio: fit, incumbent, bounds, prover, options } = session;
    if (fit && isProvedFeasible(incumbent) && incumbent.worstCase?.isProved) {
      const bound = incumbent.objective - AIM * allowedWidth(incumbent, options);
      const x = [...incumbent.x].toSpliced(fit.level, 1);
      const { run, stationarity } = incumbent.attempt;
      const holds = stationarity.points.flatMap(({ piece, point, multiplier }) =>
        multiplier === 0 ? [] : { constraint: run.model.pieces[piece].constraint, at: point[0] ?? 0 },
      );
      if (bound > 0 && prover.within(({ mustStop }) => isOutOfReach(fit, x, holds, bound, mustStop)))
        bounds.accept({ kind: "bounded", bound });
    }
    const candidate = bounds.isSettled ? null : goOnFrom(session, incumbent.attempt);
    if (candidate) session.replace(candidate);
  },
};
