import { exchange } from "../../methods/exchange/exchange.ts";
import { recordIteration } from "../../methods/exchange/aims.ts";
import { separate } from "../../separate/separation.ts";
import { isStationary } from "../candidate.ts";
import { pollForBetter } from "../poll.ts";
import type { Strategy } from "../session.ts";

/** Moves on to better local optima for as long as a poll finds signs of them. */
export const poll: Strategy = {
  most: 5,
  isDue: (session) =>
    session.method.explores &&
    session.run.structure === "nonconvex" &&
    !session.bounds.isSettled &&
    session.isNewTo(poll) &&
    isStationary(session.incumbent),
  apply(session, round) {
    const { attempt } = session.incumbent;
    const sign = pollForBetter(attempt, session.start, round);
    if (!sign) return;
    const tried = session.attempt(
      (input) => {
        recordIteration(input, sign, separate(input, sign), 0);
        return exchange(input);
      },
      sign,
      attempt,
    );
    if (tried.isOptimal || tried.runsAway) session.offer(tried);
  },
};
