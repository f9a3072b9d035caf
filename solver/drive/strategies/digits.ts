/**
 * Solves a one-index fit in many digits. Its answer is final: it has a proof and a bound of its own, which are about the
 * text with its decimals and π read exactly.
 */
import type { Iteration } from "../../methods/method.ts";
import type { Fit } from "../../model/fit/fit.ts";
import { FIT_LIMITS, mayBeFit, recogniseFit } from "../../model/fit/recognise.ts";
import { SettingError } from "../../model/options.ts";
import type { Problem } from "../../model/problem.ts";
import { Attempt } from "../attempt.ts";
import { isFeasible, type Candidate } from "../candidate.ts";
import { answerFit, type Answer, type FitJob } from "../digits/answer.ts";
import { WORST_CASE_ACCURACY } from "../gap.ts";
import type { Session, Strategy } from "../session.ts";

/** What a job in many digits needs beyond the problem in doubles. */
export interface ExactSource {
  /** Reads the text again, and keeps what its constants stand for. */
  readonly read: () => Problem;
  /** For `verify`: the point, with a decimal for each variable if it was given so. */
  readonly given?: { readonly x: Float64Array; readonly decimals: readonly string[] | null };
}

/** Doubles do not suffice where they leave this share of an error in doubt. */
const DOUBTFUL = WORST_CASE_ACCURACY / 16;

const NOT_A_FIT =
  "The option digits needs a fit: a worst case over one index, of an error that is linear in the variables or a ratio " +
  `of two linear forms, with linear constraints, and within the limit of ${FIT_LIMITS.variables} variables.`;

function candidateOf(session: Session, fit: Fit, answer: Answer, iterations: readonly Iteration[]): Candidate | null {
  const { run, prepared, options, problem } = session;
  const { sign } = run.model;
  const { bound, seen, proof } = answer.check;
  const isProved = bound - seen <= Math.max(WORST_CASE_ACCURACY * Math.abs(seen), 4 * answer.resolution);
  const objective = isProved ? bound : Math.max(seen, Math.min(bound, answer.error));
  const level = sign * objective;
  if (!(level >= problem.lower[fit.level] && level <= problem.upper[fit.level] && Number.isFinite(level))) return null;
  // Where the best error is 0, all that is left is the rounding of the coefficients.
  const rounding = answer.isExact && problem.kinds.size === 0 ? objective : 4 * answer.resolution;
  const x = Float64Array.from(answer.doubles.toSpliced(fit.level, 0, level));
  const proposal = {
    ending: answer.isConverged ? "converged" : "stalled",
    reason: "",
    x: prepared.forward(x),
  } as const;
  return {
    attempt: new Attempt(run, proposal, iterations),
    x,
    objective,
    objectiveError: 0,
    proof,
    isFeasible: isFeasible(proof.feasibility, options.tolerance),
    worstCase: { isProved, rounding, wasMissed: false },
    precise: {
      ...answer,
      bound: Math.min(answer.bound, seen),
      decimals: answer.decimals?.toSpliced(fit.level, 0, String(level)) ?? null,
    },
  };
}

function solveInDigits(session: Session, fit: Fit, before: readonly Iteration[]): Candidate | null {
  const { run, prover, options, exact } = session;
  const iterations = [...before];
  const job: FitJob = {
    options,
    mustStop: () => run.interruption() !== null,
    prove: (proof) => prover.within(({ mustStop }) => proof(mustStop)),
    record(x, { error, violation }, points) {
      if (exact.given) return;
      const objective = run.model.sign * error.value;
      const all = x.map(({ value }) => value).toSpliced(fit.level, 0, objective);
      iterations.push(run.clock.stamp({ x: all, objective, violation, innerSteps: 1, points }));
    },
    given: exact.given && {
      doubles: [...exact.given.x].toSpliced(fit.level, 1),
      decimals: exact.given.decimals?.toSpliced(fit.level, 1) ?? null,
    },
  };
  const answer = answerFit(fit, job);
  const candidate = answer && candidateOf(session, fit, answer, iterations);
  // A level that the user declared and gave is theirs to answer for.
  const claimed = session.problem.level === null ? exact.given?.x[fit.level] : undefined;
  const isShort =
    candidate && claimed !== undefined && candidate.objective - run.model.sign * claimed > options.tolerance;
  return isShort ? null : candidate;
}

export const isAskedFor = ({ options, problem, exact }: Session): boolean =>
  options.digits > 0 || problem.kinds.size > 0 || Boolean(exact.given?.decimals);

/** Whether an answer is worth more than what doubles would find. An error of 0 may hide a lower optimum. */
function isSound({ precise, isFeasible: feasible, worstCase }: Candidate, session: Session): boolean {
  if (precise === undefined || (precise.isExact && precise.bound < 0)) return false;
  if (isAskedFor(session) || (feasible && session.run.interruption() !== null)) return true;
  return feasible && worstCase?.isProved === true && (precise.isConverged || Boolean(session.exact.given));
}

/** The text is read again only for a fit of the kind wanted. A 0/0 that has been given its limit hides the kind. */
function exactFitOf({ problem, exact }: Session, isWanted: (fit: Fit) => boolean): Fit | null {
  const keep = (fit: Fit | null): Fit | null => (fit && isWanted(fit) ? fit : null);
  const isWorthReading = problem.limits ? mayBeFit(problem) : keep(recogniseFit(problem)) !== null;
  return isWorthReading ? keep(recogniseFit(exact.read())) : null;
}

/** The first candidate, where doubles need not be tried: digits or a format are asked for, or the fit is a high ratio. */
export function openInDigits(session: Session): Candidate | null {
  const { method, run, options, exact } = session;
  const isAsked = isAskedFor(session) && (method.improves || exact.given !== undefined);
  const mayBeRational = run.structure === "nonconvex" && (method.explores || exact.given !== undefined);
  if ((!isAsked && !mayBeRational) || session.lowRatio) return null;
  const fit = exactFitOf(session, ({ stretches }) => isAsked || stretches > 0);
  if (fit === null && options.digits > 0) throw new SettingError(NOT_A_FIT);
  const candidate = fit && solveInDigits(session, fit, []);
  return candidate && isSound(candidate, session) ? candidate : null;
}

/** Whether an attempt in doubles is at a linear fit, and `doubt` is too much of its error. */
function isInDoubt(session: Session, { proposal, objective }: Attempt, doubt: () => number): boolean {
  const { method, run, problem, exact } = session;
  return (
    (method.explores || exact.given !== undefined) &&
    run.structure !== "nonconvex" &&
    proposal.ending !== "infeasible" &&
    proposal.ending !== "unbounded" &&
    objective > -run.options.tolerance &&
    !isAskedFor(session) &&
    mayBeFit(problem) &&
    problem.constraints.some(({ indexSet }) => indexSet.names.length > 0) &&
    !(doubt() <= DOUBTFUL * objective)
  );
}

export function goOnFrom(session: Session, { iterations }: Attempt): Candidate | null {
  const fit = exactFitOf(session, () => true);
  const candidate = fit && solveInDigits(session, fit, iterations);
  return candidate && isSound(candidate, session) ? candidate : null;
}

/** What rounding, or a violation within the tolerance, may hide. */
function hiddenIn(attempt: Attempt): number {
  const { model, options } = attempt.run;
  return Math.max(Math.min(attempt.violation, options.tolerance), ...model.pieces.map((_, p) => attempt.rounding(p)));
}

/** A candidate in place of the first attempt's, where doubles cannot resolve its error and a proof would be wasted. */
export function refineInDigits(session: Session, first: Attempt): Candidate | null {
  const needsDigits = session.lowRatio
    ? !(first.isOptimal && hiddenIn(first) <= DOUBTFUL * first.objective)
    : isInDoubt(session, first, () => hiddenIn(first));
  return needsDigits ? goOnFrom(session, first) : null;
}

/** Whether doubles, in which a diagnosis is made, see an answer in many digits as the optimum that it is. */
export const isSeenInDoubles = ({ kinds }: Problem, { attempt, objective }: Candidate): boolean =>
  kinds.size === 0 && hiddenIn(attempt) <= DOUBTFUL * objective && attempt.isStationary;

/** A bound that will not come is the sign of a basis whose terms are nearly dependent. */
export const digits: Strategy = {
  most: 1,
  isDue(session) {
    const { incumbent, bounds, prover, attempts } = session;
    const isOpen = isInDoubt(session, incumbent.attempt, () => incumbent.objective - bounds.bound);
    return isOpen && prover.hasTime && !isInDoubt(session, attempts[0], () => hiddenIn(attempts[0]));
  },
  apply(session) {
    const candidate = goOnFrom(session, session.incumbent.attempt);
    if (candidate) session.replace(candidate);
  },
};
