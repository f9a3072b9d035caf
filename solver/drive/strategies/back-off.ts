/**
 * Tightens the inequalities by a growing margin until they are proved. Rounding in a very large constraint can exceed
 * the tolerance, and `strict` asks for no excess at all.
 */
import { isCompact } from "../../model/index-set.ts";
import type { Problem } from "../../model/problem.ts";
import { attempt, type Attempt } from "../attempt.ts";
import { isStationary, type Candidate } from "../candidate.ts";
import { widthAt } from "../gap.ts";
import { tightenRun } from "../global/held.ts";
import type { Session, Strategy } from "../session.ts";

/** The margins that `strict` tries beyond the excess, as multiples of the tolerance. */
const STRICT_MARGINS = [1e-3, 0.2, 3, 100];
/** A margin that is not explained by rounding may cost this share of the objective. */
const NEGLIGIBLE_COST = 1e-7;
/** One that makes up for a limit which the searches cannot reach may cost this share. */
const HIDDEN_COST = 1e-3;

/** Whether the candidate is proved feasible, with every inequality at most 0. */
export function isStrict({ problem }: Session, { proof }: Candidate): boolean {
  const holds = (bound: number, k: number): boolean => bound <= 0 || problem.constraints[k].equality;
  return proof.feasibility.verdict === "proved" && proof.bounds.every(holds);
}

/** Whether an attempt is better than a strict incumbent only by what the margin cost. */
export function undoesMargin(session: Session, { objective, runsAway }: Attempt): boolean {
  const { strict, incumbent, options } = session;
  if (!strict || runsAway || !isStrict(session, incumbent)) return false;
  return objective >= incumbent.objective - strict.cost - widthAt(incumbent.objective, options.optimality);
}

/** The margins that absorb what the proof could not get below the tolerance; null where that is not rounding. */
function roundingMargins(
  { constraints }: Problem,
  { attempt: made, proof }: Candidate,
  round: number,
): number[] | null {
  const { model, options } = made.run;
  // Next to an end that is open or endless, rounding hides from the searches a limit that the proof can see.
  const isHidden = (k: number): boolean => !isCompact(constraints[k].indexSet);
  const margins = proof.bounds.map((bound, k) =>
    bound > options.tolerance ? 2 ** (round + (isHidden(k) ? 0 : 1)) * bound : 0,
  );
  const marginOf = (piece: number): number => margins[model.pieces[piece].constraint] ?? 0;
  const cost = made.stationarity.points.reduce(
    (sum, each) => sum + Math.abs(each.multiplier) * marginOf(each.piece),
    0,
  );
  const isRounding = model.pieces.every((_, p) => marginOf(p) === 0 || marginOf(p) <= 2 ** round * made.rounding(p));
  const isCheap =
    cost <=
    widthAt(made.objective, margins.every((margin, k) => margin === 0 || isHidden(k)) ? HIDDEN_COST : NEGLIGIBLE_COST);
  return margins.every(Number.isFinite) && (isRounding || isCheap) ? margins : null;
}

function tighten(session: Session, margins: readonly number[]): Candidate {
  const { run, method, options, prover, incumbent } = session;
  const { x } = incumbent.attempt.proposal;
  return prover.examine(attempt(tightenRun(run, margins, x), method.local, x, incumbent.attempt), options.strict);
}

function absorbRounding(session: Session, round: number): void {
  const margins = roundingMargins(session.problem, session.incumbent, round);
  const next = margins && tighten(session, margins);
  if (next?.proof.feasibility.verdict === "proved" && next.attempt.isOptimal) session.replace(next);
}

function makeStrict(session: Session, round: number): void {
  const { incumbent, options } = session;
  const margin = 2 * Math.max(0, incumbent.proof.feasibility.worst ?? 0) + STRICT_MARGINS[round] * options.tolerance;
  const next = tighten(
    session,
    session.problem.constraints.map(({ definesLevel }) => (definesLevel ? 0 : margin)),
  );
  if (!isStrict(session, next) || (isStationary(incumbent) && !isStationary(next))) return;
  session.strict = { margin, cost: next.objective - incumbent.objective };
  session.replace(next);
}

export const backOff: Strategy = {
  most: STRICT_MARGINS.length,
  isDue(session) {
    const { incumbent, method, options, prover } = session;
    const { ending } = incumbent.attempt.proposal;
    if (!prover.hasTime || (ending !== "converged" && ending !== "stalled")) return false;
    if (options.strict) return !isStrict(session, incumbent);
    return method.improves && incumbent.proof.feasibility.verdict !== "proved" && incumbent.attempt.isOptimal;
  },
  apply: (session, round) => (session.options.strict ? makeStrict : absorbRounding)(session, round),
};
