/** A mask with lower limits on a real response is one convex problem for each choice of its signs on the bands. */
import { bandsOf, withSigns } from "../../model/transforms/signs.ts";
import { METHODS } from "../methods.ts";
import { Clock, prepareProblem, prepareRun } from "../run.ts";
import { Session, type Strategy } from "../session.ts";

/** Each band doubles the work. */
const MOST_BANDS = 5;

/** `drive` is what solves each of those problems. The least of their bounds is one for the mask. */
export const everySign = (drive: (session: Session) => unknown): Strategy => ({
  most: 1,
  isDue: ({ bounds, run, method, problem, prover }) =>
    run.structure === "nonconvex" && !bounds.isSettled && method.improves && problem.kinds.size === 0 && prover.hasTime,
  apply(session) {
    const { problem, prepared, options, bounds, method } = session;
    const { observer, deadline, interruption } = session.run.clock;
    const bands = bandsOf(problem, MOST_BANDS) ?? [];
    if (bands.length === 0) return;
    let [bound, best]: [number, Session | null] = [Infinity, null];
    for (let pattern = 0; pattern < 2 ** bands.length; pattern++) {
      const own = { ...options, starts: 1, strict: false, global: false };
      const clock = new Clock(own, { isCancelled: observer.isCancelled }, deadline - 1000 * options.timeLimit);
      const signed = withSigns(problem, bands, pattern);
      const ready = prepareProblem(clock, signed);
      const run = prepareRun(clock, ready.problem);
      if (run.structure === "nonconvex" || interruption()) return;
      const inner = new Session(
        signed,
        ready,
        run,
        METHODS.exchange,
        ready.forward(session.incumbent.x),
        session.exact,
      );
      drive(inner);
      if (!inner.bounds.isProvedInfeasible) bound = Math.min(bound, inner.bounds.bound);
      if (inner.incumbent.isFeasible && !(best && best.incumbent.objective <= inner.incumbent.objective)) best = inner;
    }
    const conflict = [...problem.constraints.keys()].filter((k) => !problem.constraints[k].definesLevel);
    bounds.accept(bound === Infinity ? { kind: "infeasible", conflict } : { kind: "bounded", bound });
    if (best && !bounds.isSettled) session.offer(session.attempt(method.local, prepared.forward(best.incumbent.x)));
  },
});
