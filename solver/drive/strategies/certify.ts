/** Proves what can be proved from the incumbent: a bound on the optimum, a conflict, or a ray. */
import { boundObjective, proveInfeasible } from "../../certify/bound/dual.ts";
import { boundByRange } from "../../certify/bound/range.ts";
import { proveRay } from "../../certify/bound/ray.ts";
import type { Claim } from "../../certify/claim.ts";
import { isDiscrete } from "../../model/kinds.ts";
import { isDefined } from "../../separate/separation.ts";
import type { Attempt } from "../attempt.ts";
import { isProvedFeasible } from "../candidate.ts";
import { contactsAround } from "../contacts.ts";
import { allowedWidth } from "../gap.ts";
import type { Allowance } from "../prover.ts";
import type { Run } from "../run.ts";
import type { Session, Strategy } from "../session.ts";

/** The share of the allowed width that a bound aims at, which leaves some for the rounding of the objective. */
const AIM = 0.8;

function conflictAt(run: Run, attempt: Attempt, allowance: Allowance): Claim | null {
  const hints = { ...allowance, ...contactsAround(run, attempt) };
  const { violation } = attempt;
  return proveInfeasible(run.model.problem, {
    ...hints,
    contacts: hints.own(),
    height: violation,
    width: AIM * violation,
  });
}

function claimFrom({ problem, run, incumbent, options }: Session, allowance: Allowance): Claim | null {
  const { attempt, isFeasible } = incumbent;
  const { ending, ray } = attempt.proposal;
  if (!isDefined(attempt.separation)) return null;
  const hints = { ...allowance, ...contactsAround(run, attempt) };
  if (ending === "unbounded" && ray)
    return isProvedFeasible(incumbent)
      ? proveRay(problem, incumbent.x, { ...hints, ray, relaxed: run.model.problem, tolerance: options.tolerance })
      : null;
  if (ending === "infeasible" && !isFeasible) return conflictAt(run, attempt, allowance);
  if (run.structure === "nonconvex" || !Number.isFinite(incumbent.objective)) return null;
  const width = AIM * allowedWidth(incumbent, options);
  return boundObjective(run.model.problem, {
    ...hints,
    contacts: hints.balanced(),
    height: incumbent.objective,
    width,
  });
}

export const certify: Strategy = {
  most: 12,
  isDue: (session) => !session.bounds.isSettled && session.prover.hasTime && session.isNewTo(certify),
  apply(session, round) {
    const { bounds, prover, problem, run, continuous, incumbent } = session;
    if (round === 0 && continuous?.proposal.ending === "infeasible" && isDefined(continuous.separation))
      bounds.accept(prover.within((allowance) => conflictAt(run, continuous, allowance)));
    // With its stepped variables held, the incumbent says nothing of the multipliers. The search bounds such a problem.
    const hasMultipliers = !isDiscrete(problem) || incumbent.attempt.runsAway;
    if (hasMultipliers && !bounds.isSettled) bounds.accept(prover.within((allowance) => claimFrom(session, allowance)));
  },
};

/** The objective's own form settles the matter where the optimum is 0. Elsewhere it is a last resort. */
export const range: Strategy = {
  most: 1,
  isDue(session) {
    const { bounds, prover, incumbent, options, search } = session;
    if (bounds.isSettled || !prover.hasTime) return false;
    const isNearZero = Math.abs(incumbent.objective) <= allowedWidth(incumbent, options);
    return isNearZero || (!session.isNewTo(certify) && !search.isDueAhead);
  },
  apply: ({ bounds, prover, problem }) => bounds.accept(prover.within(() => boundByRange(problem))),
};
