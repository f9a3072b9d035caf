import type { CreateHintProgram } from "./hints.ts";
import type { Place } from "../model/problem.ts";

/** An index point of one of the problem's constraints. */
export interface Witness {
  readonly constraint: number;
  readonly point: Float64Array;
}

export interface ProofGoal {
  /** What every constraint (the absolute value of an equality) must be shown not to exceed. */
  readonly tolerance: number;
  /** A lower ceiling for the inequality at a position, such as 0 for `strict`. Violations are still judged by `tolerance`. */
  readonly ceilingOf?: (constraint: number) => number;
  /** Where the constraints are known to be highest. They count towards `worst`; soundness never rests on them. */
  readonly hints: readonly Witness[];
  readonly createProgram: CreateHintProgram;
  /** Polled often. True ends the proof, with the bound reached. */
  readonly mustStop: () => boolean;
}

export interface Proof {
  readonly feasibility: Feasibility;
  /** A rigorous upper bound for each constraint; Infinity where there is none. */
  readonly bounds: readonly number[];
  /** The largest value that was seen of each constraint; Infinity where it is undefined. */
  readonly tops: readonly number[];
  /** Points where a constraint exceeds its ceiling or is undefined, worst first. */
  readonly violations: readonly Witness[];
}

export const VERDICTS = ["proved", "sampled", "violated"] as const;

export type Verdict = (typeof VERDICTS)[number];

export interface Feasibility {
  readonly verdict: Verdict;
  /** The largest constraint value found. Null where there is no constraint, or one is undefined at `at`. */
  readonly worst: number | null;
  /** A rigorous upper bound on every constraint, or null. */
  readonly bound: number | null;
  /** Where `worst` was found. */
  readonly at: Place | null;
}
