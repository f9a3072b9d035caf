import type { Claim } from "../certify/claim.ts";
import type { Options } from "../model/options.ts";
import { outranks, type Standing } from "./attempt.ts";
import { isProvedFeasible, isStationary, type Candidate, type Examined } from "./candidate.ts";
import { allowedWidth } from "./gap.ts";

/** What is known of the optimum: the best point so far, and what has been proved. The status follows from this alone. */
export class Bounds<Incumbent extends Examined = Candidate> {
  incumbent: Incumbent;
  /** No feasible point has a lower objective, in the sense of minimising. */
  bound = -Infinity;
  /** Set once the problem is proved infeasible. */
  conflict: readonly number[] | null = null;
  /** Set once a direction is proved in which the objective falls without end. */
  ray: Float64Array | null = null;
  /** The lowest objective that is known to be within reach, though no point with it could be returned. */
  reachable = Infinity;
  readonly #options: Options;

  constructor(first: Incumbent, options: Options) {
    this.incumbent = first;
    this.#options = options;
    this.replace(first);
  }

  /** An answer in many digits is about the text read exactly, so its own bound takes the place of what doubles have shown. */
  replace(candidate: Incumbent): void {
    this.incumbent = candidate;
    if (candidate.precise === undefined) return;
    this.bound = candidate.precise.bound;
    this.reachable = Infinity;
  }

  accept(claim: Claim | null): void {
    if (claim?.kind === "bounded" && claim.bound > this.bound) this.bound = claim.bound;
    if (claim?.kind === "infeasible") this.conflict = claim.conflict;
    if (claim?.kind === "unbounded") this.ray = claim.ray;
  }

  /** Makes the candidate the incumbent if it is better. */
  consider(candidate: Incumbent): void {
    if (this.isBeatenBy(standingOf(candidate))) this.incumbent = candidate;
  }

  isBeatenBy(standing: Standing): boolean {
    return outranks(standing, standingOf(this.incumbent), this.bound > -Infinity);
  }

  /** Whether the incumbent is proved feasible, and the bound is close enough to prove it optimal. */
  get isGapClosed(): boolean {
    const { objective, objectiveError } = this.incumbent;
    const width = Math.max(objective + objectiveError - this.bound, this.bound - objective);
    return isProvedFeasible(this.incumbent) && width < Infinity && width <= allowedWidth(this.incumbent, this.#options);
  }

  get isProvedInfeasible(): boolean {
    return this.conflict !== null && !this.incumbent.isFeasible;
  }

  get isProvedUnbounded(): boolean {
    return this.ray !== null && isProvedFeasible(this.incumbent);
  }

  /** Whether a status is proved, so that nothing is left to look for. */
  get isSettled(): boolean {
    return this.isGapClosed || this.isProvedInfeasible || this.isProvedUnbounded;
  }

  /** Whether feasible points with ever better objectives were seen, and no bound says that this must end. */
  get seemsUnbounded(): boolean {
    return this.incumbent.isFeasible && this.incumbent.attempt.runsAway && this.bound === -Infinity;
  }
}

function standingOf(candidate: Examined): Standing {
  const { attempt, isFeasible, objective, proof } = candidate;
  return {
    isFeasible,
    objective,
    violation: proof.feasibility.worst ?? Infinity,
    runsAway: attempt.runsAway,
    get isConclusive() {
      return isFeasible ? isStationary(candidate) : attempt.proposal.ending === "infeasible";
    },
  };
}
