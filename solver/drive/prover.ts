import type { CreateHintProgram } from "../certify/hints.ts";
import { objectiveAt } from "../certify/objective.ts";
import { prove } from "../certify/prove.ts";
import type { Proof, Witness } from "../certify/types.ts";
import type { Problem } from "../model/problem.ts";
import type { Transformed } from "../model/transforms/transform.ts";
import { addUp } from "../numeric/intervals/rounding.ts";
import { createHintProgram } from "../subsolve/hint-program.ts";
import type { Attempt } from "./attempt.ts";
import { isFeasible, type Candidate } from "./candidate.ts";
import { widthInDecibels, WORST_CASE_ACCURACY } from "./gap.ts";
import type { Clock } from "./run.ts";

/** Milliseconds that a proof may still take once the run's own time is up. */
const GRACE = 250;
/** How many peaks of each piece the proof is told of. */
const HINTS = 3;
/** The share of the tolerance, and of the accuracy of a worst case, that its proved bound may use up. */
const LEVEL_SHARE = 0.25;
/** The share of the generous measure of rounding that a proof can resolve. */
const RESOLVED_ROUNDING = 1 / 256;
/** How often the level of a `worst` objective is raised to what the proof finds. */
const MOST_RAISES = 3;

/** What every proof is given. */
export interface Allowance {
  readonly mustStop: () => boolean;
  readonly createProgram: CreateHintProgram;
}

/** Proves points against the problem as the user stated it, within one budget of time for all proofs of the job. */
export class Prover {
  spentMs = 0;
  readonly #clock: Clock;
  readonly #problem: Problem;
  readonly #prepared: Transformed;

  constructor(clock: Clock, problem: Problem, prepared: Transformed) {
    this.#clock = clock;
    this.#problem = problem;
    this.#prepared = prepared;
  }

  get hasTime(): boolean {
    return this.spentMs < 1000 * this.#clock.options["proof.timeLimit"];
  }

  /** Runs a proof on the budget. */
  within<Value>(proof: (allowance: Allowance) => Value): Value {
    const { options, observer, deadline } = this.#clock;
    const began = performance.now();
    const end = Math.min(began + 1000 * options["proof.timeLimit"] - this.spentMs, Math.max(deadline, began + GRACE));
    const mustStop = (): boolean => performance.now() > end || observer.isCancelled?.() === true;
    const value = proof({ mustStop, createProgram: createHintProgram });
    this.spentMs += performance.now() - began;
    return value;
  }

  /** With `strict`, the inequalities are to be proved at most 0. */
  examine(attempt: Attempt, strict = false): Candidate {
    const problem = this.#problem;
    const x = this.#prepared.back(attempt.proposal.x).slice();
    if (problem.level !== null) return this.#examineWorstCase(attempt, x, problem.level, strict);
    const proof = this.#prove(attempt, x, () => (strict ? 0 : Infinity));
    const { value, error } = this.within(() => objectiveAt(problem, x));
    const feasible = isFeasible(proof.feasibility, this.#clock.options.tolerance);
    return { attempt, x, objective: value, objectiveError: error, proof, isFeasible: feasible };
  }

  /** Puts the level at the highest peak. The proof's bound on what lies above it then makes the worst case a proved value. */
  #examineWorstCase(attempt: Attempt, x: Float64Array, level: number, strict: boolean): Candidate {
    const { tolerance } = this.#clock.options;
    const { constraints } = this.#problem;
    const { sign, pieces } = attempt.run.model;
    const { tops } = attempt.separation;
    const own = [...pieces.keys()].filter((p) => constraints[pieces[p].constraint]?.definesLevel);
    const highest = own.reduce((best, p) => (tops[p] > tops[best] ? p : best), own[0]);
    const isSeen = Number.isFinite(tops[highest]);
    const sampled = sign * x[level] + (isSeen ? tops[highest] : 0);
    const rounding = (isSeen && attempt.rounding(highest) + 16 * Number.EPSILON * Math.abs(sampled)) || 0;
    const inDecibels = this.#problem.inDecibels
      ? widthInDecibels(Math.abs(sampled), this.#clock.options.gap)
      : Infinity;
    const wanted = LEVEL_SHARE * Math.min(tolerance, WORST_CASE_ACCURACY * Math.abs(sampled), inDecibels);
    const room = Math.max(wanted, RESOLVED_ROUNDING * rounding);
    const ceiling = strict ? 0 : Math.min(room, LEVEL_SHARE * tolerance);
    const violations: Witness[] = [];
    for (let raises = 0, height = sampled + (room - ceiling), seen = sampled; ; raises++) {
      x[level] = sign * height;
      const proof = this.#prove(attempt, x, (k) => (constraints[k].definesLevel ? ceiling : strict ? 0 : Infinity));
      violations.push(...proof.violations);
      const ofLevel = (values: readonly number[]): number =>
        values.reduce((most, value, k) => (constraints[k].definesLevel ? Math.max(most, value) : most), -Infinity);
      const [bound, found] = [ofLevel(proof.bounds), ofLevel(proof.tops)];
      if (Number.isFinite(found)) seen = Math.max(seen, height + found);
      const accuracy = Math.max(WORST_CASE_ACCURACY * Math.abs(seen), room, rounding);
      const proved = bound > 0 ? addUp(height, bound) : height;
      const isClose = proved - seen <= accuracy;
      const isShort = bound > (strict ? 0 : tolerance) || !isClose;
      if (isShort && raises < MOST_RAISES && this.hasTime && (isClose || (found > ceiling && found < Infinity))) {
        height = isClose ? proved + bound : seen + room;
        continue;
      }
      const wasMissed = seen - sampled > Math.max(tolerance, rounding);
      const objective = isClose ? proved : seen;
      return {
        attempt,
        x: x.with(level, sign * objective),
        objective,
        objectiveError: 0,
        proof: { ...proof, violations },
        isFeasible: isFeasible(proof.feasibility, tolerance),
        worstCase: { isProved: isClose, rounding, wasMissed },
      };
    }
  }

  /** The hints, and the violations that it returns, are index points of the prepared problem. */
  #prove({ run, separation }: Attempt, x: Float64Array, ceilingOf: (constraint: number) => number): Proof {
    const problem = this.#problem;
    const { indexBack, indexForward } = this.#prepared;
    const { pieces } = run.model;
    const hints: Witness[] = [];
    for (let p = 0; p < pieces.length; p++) {
      const { constraint } = pieces[p];
      const peaks = separation.peaks[p];
      for (let k = 0; k < Math.min(HINTS, peaks.length) && constraint < problem.constraints.length; k++)
        hints.push({ constraint, point: indexBack(constraint, peaks[k].point, x) });
    }
    const { tolerance } = this.#clock.options;
    const proof = this.within(({ mustStop, createProgram }) =>
      prove(problem, x, { mustStop, createProgram, tolerance, ceilingOf, hints }),
    );
    if (proof.violations.length === 0) return proof;
    const violations = proof.violations.map(({ constraint, point }) => ({
      constraint,
      point: indexForward(constraint, point, x),
    }));
    return { ...proof, violations };
  }
}
