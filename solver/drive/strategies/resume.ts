/** No answer is worse than a feasible point that was seen on the way, the start included. */
import { separate, settleLevel } from "../../separate/separation.ts";
import { stay, type Attempt } from "../attempt.ts";
import { widthAt } from "../gap.ts";
import type { Session, Strategy } from "../session.ts";

/** A point counts as better from this share of the objective on. */
const CLEAR_GAIN = 1e-7;
/** A violation within the tolerance is charged at this many times the multipliers, since it may be all of the gain. */
const MARKUP = 2;

interface Seen {
  readonly x: ArrayLike<number>;
  readonly objective: number;
  readonly violation: number;
  /** The attempt that passed through it, and after how many iterations. */
  readonly by?: readonly [Attempt, number];
}

function* pointsSeen({ run, start, attempts }: Session): Generator<Seen> {
  const x = settleLevel(run, start);
  yield { x, ...separate(run, x, Infinity) };
  for (const attempt of attempts) {
    for (const [k, { x, objective, violation }] of attempt.iterations.entries())
      if (x.length === start.length)
        yield { x, objective: run.model.sign * objective, violation, by: [attempt, k + 1] };
  }
}

/** The feasible points seen that are clearly better than the incumbent, best first. */
function betterPoints(session: Session): Seen[] {
  const { incumbent, options } = session;
  const goal = incumbent.isFeasible ? incumbent.objective - widthAt(incumbent.objective, CLEAR_GAIN) : Infinity;
  const charge = (violation: number): number =>
    violation > 0 && incumbent.isFeasible && incumbent.attempt.isOptimal
      ? MARKUP * incumbent.attempt.price * violation
      : 0;
  return [...pointsSeen(session)]
    .filter(
      ({ objective, violation }) =>
        violation <= options.tolerance && objective < goal && objective + charge(violation) < goal,
    )
    .sort((a, b) => a.objective - b.objective);
}

/** The searches have learnt since an early point was measured, so this many are measured again before giving up. */
const MOST_CHECKED = 20;

export const resume: Strategy = {
  most: 4,
  outlastsLimit: true,
  isDue: (session) =>
    session.method.improves && !session.bounds.isSettled && !session.bounds.seemsUnbounded && session.isNewTo(resume),
  apply(session) {
    const better = betterPoints(session);
    const checked = [...better.slice(0, MOST_CHECKED), ...better.slice(MOST_CHECKED).filter(({ by }) => !by)];
    for (const { x, by } of checked) {
      const there = session.attempt(stay, Float64Array.from(x), by && { iterations: by[0].iterations.slice(0, by[1]) });
      if (!there.isFeasible || !session.bounds.isBeatenBy(there)) continue;
      // After the clock has run out, the point itself is all that there is time for.
      if (!session.run.interruption()) session.offer(session.attempt(session.method.local, there.proposal.x, there));
      return session.offer(there);
    }
  },
};
