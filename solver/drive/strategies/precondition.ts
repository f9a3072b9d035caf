/** Where the variables' terms are nearly dependent, a point can be stationary and far from the optimum. */
import { exchangeInBetterBasis } from "../../methods/exchange/exchange.ts";
import { isDefined } from "../../separate/separation.ts";
import type { Strategy } from "../session.ts";

export const precondition: Strategy = {
  most: 1,
  isDue: ({ bounds, method, incumbent: { attempt } }) =>
    !bounds.isSettled && isDefined(attempt.separation) && (method.improves || attempt.isOptimal),
  apply(session) {
    const { bounds, incumbent, attempts } = session;
    const { proposal, isFeasible } = incumbent.attempt;
    if (attempts.every((each) => each.proposal.reachable === undefined)) {
      // A point that has run away, or that lies deep in a conflict, is no place to measure from.
      const from = isFeasible && proposal.ending !== "unbounded" ? proposal.x : session.start;
      const method = exchangeInBetterBasis(session.run, from);
      const rival = method && session.attempt(method, from, incumbent.attempt);
      if (rival && session.method.improves) session.offer(rival);
    }
    for (const each of attempts) bounds.reachable = Math.min(bounds.reachable, each.proposal.reachable ?? Infinity);
  },
};
