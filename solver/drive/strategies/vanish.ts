/**
 * Towards an endless or open end, a term that outgrows the others must often be exactly 0, as the cubic one is in a
 * polynomial that stays positive on the whole line. A method leaves it at nearly 0, so such variables are held there.
 */
import { isCompact } from "../../model/index-set.ts";
import { largest } from "../../numeric/dense.ts";
import { settleLevel } from "../../separate/separation.ts";
import { Attempt, attempt } from "../attempt.ts";
import { allowedWidth } from "../gap.ts";
import { holdKinds, withBounds } from "../global/held.ts";
import type { Session, Strategy } from "../session.ts";

/** A variable is faint below this share of the largest, or below this size. */
const FAINT = { share: 1e-6, size: 1e-12 };

/** Those of the constraints that are not proved as far as their ends. None, unless one of them has yet to be 0. */
function faintVariables({ problem, run, incumbent, options }: Session): number[] {
  const { pieces, lower, upper } = run.model;
  const { x } = incumbent.attempt.proposal;
  const isOpen = (k: number): boolean =>
    incumbent.proof.bounds[k] > options.tolerance && !isCompact(problem.constraints[k].indexSet);
  const used = new Set(pieces.flatMap(({ constraint, g }) => (isOpen(constraint) ? [...g.support] : [])));
  const most = Math.max(FAINT.share * largest(x), FAINT.size);
  const faint = [...used].filter(
    (j) => j !== problem.level && Math.abs(x[j]) <= most && lower[j] <= 0 && upper[j] >= 0,
  );
  return faint.some((j) => x[j] !== 0) ? faint : [];
}

export const vanish: Strategy = {
  most: 3,
  isDue: (session) =>
    session.method.improves && session.prover.hasTime && session.isNewTo(vanish) && faintVariables(session).length > 0,
  apply(session) {
    const { incumbent, method, prover, bounds } = session;
    const x = incumbent.attempt.proposal.x.slice();
    const free = holdKinds(session.run, x);
    const [lower, upper] = [free.model.lower.slice(), free.model.upper.slice()];
    for (const j of faintVariables(session)) x[j] = lower[j] = upper[j] = 0;
    const held = withBounds(free, lower, upper);
    const { proposal, iterations } = attempt(held, method.local, settleLevel(held, x), incumbent.attempt);
    if (proposal.ending !== "converged") return;
    // Whether it is optimal is asked with those variables free again.
    const next = prover.examine(new Attempt(free, { ...proposal, active: undefined }, iterations));
    const isAsGood = next.objective <= incumbent.objective + allowedWidth(next, session.options);
    if (next.proof.feasibility.verdict === "proved" && isAsGood) session.replace(next);
    else bounds.consider(next);
  },
};
