/**
 * Makes `float32` variables floats where the problem is no fit. They are rounded and held while the others are solved
 * for again; if that breaks an inequality, the problem is first solved with a margin.
 */
import type { Problem } from "../model/problem.ts";
import { FLOAT_FORMATS, lastPlace } from "../numeric/float-formats.ts";
import { settleLevel } from "../separate/separation.ts";
import { Attempt, attempt } from "./attempt.ts";
import type { Candidate } from "./candidate.ts";
import { holdKinds, tightenRun, withBounds } from "./global/held.ts";
import type { Session } from "./session.ts";

const LARGEST_FLOAT = 2 ** 128 - 2 ** 104;
/** Each margin is twice what the last rounding broke a constraint by, added to the last margin. */
const MOST_MARGINS = 6;

const floatsOf = ({ kinds }: Problem): number[] => [...kinds].flatMap(([j, { name }]) => (name === "float32" ? j : []));

/** x with each `float32` variable at the nearest float. That is within its bounds if any float is. */
export function roundFloats(problem: Problem, x: Float64Array): Float64Array {
  const rounded = x.slice();
  for (const j of floatsOf(problem)) {
    const nearest = Math.fround(Math.max(-LARGEST_FLOAT, Math.min(LARGEST_FLOAT, x[j])));
    const step = 2 ** lastPlace(FLOAT_FORMATS.float32, nearest);
    const isInside = problem.lower[j] <= x[j] && x[j] <= problem.upper[j];
    const inward = nearest < problem.lower[j] ? step : nearest > problem.upper[j] ? -step : 0;
    rounded[j] = Math.fround(nearest + (isInside ? inward : 0));
  }
  return rounded;
}

function held({ problem, run, method, prover }: Session, from: Attempt, isSolvedAgain: boolean): Candidate {
  const x = roundFloats(problem, from.proposal.x);
  const { model } = holdKinds(run, x);
  const [lower, upper] = [model.lower.slice(), model.upper.slice()];
  for (const j of floatsOf(problem)) lower[j] = upper[j] = x[j];
  const narrowed = withBounds(run, lower, upper);
  const start = settleLevel(narrowed, x);
  return prover.examine(
    isSolvedAgain
      ? attempt(narrowed, method.local, start, from)
      : new Attempt(narrowed, { ...from.proposal, x: start, separation: undefined }, from.iterations),
  );
}

export function roundIncumbent(session: Session): void {
  const { problem, run, method, incumbent } = session;
  if (floatsOf(problem).every((j) => Math.fround(incumbent.x[j]) === incumbent.x[j])) return;
  const goesOn = (): boolean =>
    method.improves && incumbent.isFeasible && !incumbent.attempt.runsAway && !run.interruption();
  const nearest = held(session, incumbent.attempt, false);
  let [rounded, best] = [nearest, goesOn() ? held(session, incumbent.attempt, true) : nearest];
  const { constraints } = problem;
  for (let round = 0, margin = 0; round < MOST_MARGINS && !best.isFeasible && goesOn(); round++) {
    margin += 2 * Math.max(0, rounded.proof.feasibility.worst ?? 0);
    const margins = constraints.map(({ definesLevel }) => (definesLevel ? 0 : margin));
    const from = incumbent.attempt.proposal.x;
    const backed = attempt(tightenRun(run, margins, from), method.local, from, incumbent.attempt);
    [rounded, best] = [held(session, backed, false), held(session, backed, true)];
  }
  // With the floats held, no feasible point says nothing of the problem itself.
  session.replace(best.isFeasible ? best : nearest);
}
