/** What `auto` tries where the exchange method ends without an optimum. */
import { exchange } from "../../methods/exchange/exchange.ts";
import { smoothing } from "../../methods/paper/smoothing.ts";
import { isDefined } from "../../separate/separation.ts";
import type { Session, Strategy } from "../session.ts";
import { createStarts } from "../starts.ts";

const SEED = 20_130;

function lacksOptimum({ method, bounds, incumbent: { attempt } }: Session): boolean {
  const isWorthIt = method.explores && !bounds.isSettled && isDefined(attempt.separation);
  return isWorthIt && !bounds.seemsUnbounded && !attempt.isOptimal;
}

function hasStalled(session: Session): boolean {
  const { ending } = session.incumbent.attempt.proposal;
  return (ending === "stalled" || ending === "converged") && lacksOptimum(session);
}

/** From where it stopped, the exchange method scales the problem afresh. */
export const rescale: Strategy = {
  most: 3,
  isDue: (session) => session.isNewTo(rescale) && hasStalled(session),
  apply(session) {
    const { attempt } = session.incumbent;
    session.offer(session.attempt(exchange, attempt.proposal.x, attempt));
  },
};

export const otherStart: Strategy = {
  most: 8,
  isDue: (session) => session.run.structure === "nonconvex" && !session.search.isExhaustive && lacksOptimum(session),
  apply(session, round) {
    const start = createStarts(session.run, session.start, SEED, round)();
    if (start) session.offer(session.attempt(exchange, start));
  },
};

/** The penalty path often passes where the exchange method is held up. The exchange method then finishes it. */
export const otherMethod: Strategy = {
  most: 1,
  // Smoothing integrates over the index sets, which it cannot where they move or have very many axes.
  isDue: (session) => hasStalled(session) && session.run.model.pieces.every(({ moving, affine }) => !moving && !affine),
  apply(session) {
    const { incumbent } = session;
    const from = incumbent.isFeasible ? incumbent.attempt.proposal.x : session.start;
    const smoothed = session.attempt((input) => ({ ...smoothing(input), smoothing: undefined }), from);
    session.offer(smoothed);
    if (isDefined(smoothed.separation) && !smoothed.isOptimal)
      session.offer(session.attempt(exchange, smoothed.proposal.x, smoothed));
  },
};
