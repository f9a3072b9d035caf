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
  const objective = isProved ? bound : seen;
  const level = sign * objective;
  if (!(level >= problem.lower[fit.level] && level <= problem.upper[fit.level] && Number.isFinite(level))) return null;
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
    worstCase: { isProved, rounding: 4 * answer.resolution, wasMissed: false },
    precise: { ...answer, decimals: answer.decimals?.toSpliced(fit.level, 0, String(level)) ?? null },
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

const isAskedFor = ({ options, problem, exact }: Session): boolean =>
  options.digits > 0 || problem.kinds.size > 0 || Boolean(exact.given?.decimals);

/** Whether an answer is worth more than what doubles would find. An error of 0 may hide a lower optimum. */
function isSound({ precise, isFeasible: feasible, worstCase }: Candidate, session: Session): boolean {
  if (precise === undefined || (precise.isExact && precise.bound < 0)) return false;
  if (isAskedFor(session)) return true;
  return (
    feasible &&
    worstCase?.isProved === true &&
    !precise.isExact &&
    (precise.isConverged || Boolean(session.exact.given))
  );
}

/** The first candidate, where doubles need not be tried: digits or a format are asked for, or the fit is rational. */
export function openInDigits(session: Session): Candidate | null {
  const { problem, method, run, options, exact } = session;
  const isAsked = isAskedFor(session) && (method.improves || exact.given !== undefined);
  const mayBeRational = run.structure === "nonconvex" && (method.explores || exact.given !== undefined);
  if (!isAsked && !(mayBeRational && recogniseFit(problem)?.stretches)) return null;
  const fit = mayBeFit(problem) ? recogniseFit(exact.read()) : null;
  if (fit === null && options.digits > 0) throw new SettingError(NOT_A_FIT);
  const candidate = fit && solveInDigits(session, fit, []);
  return candidate && isSound(candidate, session) ? candidate : null;
}

/** Whether rounding, a violation within the tolerance, or a bound that will not come leaves the error in doubt. */
function isInDoubt({ incumbent, bounds, run }: Session): boolean {
  const { attempt, objective, proof } = incumbent;
  const { ending } = attempt.proposal;
  if (ending === "infeasible" || ending === "unbounded" || !(objective > -run.options.tolerance)) return false;
  const roundings = run.model.pieces.map((_, piece) => attempt.rounding(piece));
  const doubt = Math.max(proof.feasibility.worst ?? 0, objective - bounds.bound, ...roundings);
  return !(doubt <= DOUBTFUL * objective);
}

export const digits: Strategy = {
  most: 1,
  isDue: (session) =>
    (session.method.explores || session.exact.given !== undefined) &&
    session.run.structure !== "nonconvex" &&
    !isAskedFor(session) &&
    mayBeFit(session.problem) &&
    session.problem.constraints.some(({ indexSet }) => indexSet.names.length > 0) &&
    isInDoubt(session),
  apply(session) {
    const fit = recogniseFit(session.problem) && recogniseFit(session.exact.read());
    const candidate = fit && solveInDigits(session, fit, session.incumbent.attempt.iterations);
    if (candidate && isSound(candidate, session)) session.conclude(candidate);
  },
};
