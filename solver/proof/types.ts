import type { Feasibility } from "../result.ts";

/** An index point of one of the problem's constraints. */
export interface Witness {
  readonly constraint: number;
  readonly point: Float64Array;
}

export interface ProofGoal {
  /** What every constraint (the absolute value of an equality) must be shown not to exceed. */
  readonly tolerance: number;
  /** A lower ceiling for the inequalities alone, such as 0 for `strict`. Violations are still judged by `tolerance`. */
  readonly inequalityCeiling?: number;
  /** Where the constraints are known to be highest. They count towards `worst`; soundness never rests on them. */
  readonly hints: readonly Witness[];
  /** Polled often. True ends the proof, with the bound reached. */
  readonly mustStop: () => boolean;
}

export interface Proof {
  readonly feasibility: Feasibility;
  /** A rigorous upper bound for each constraint; Infinity where there is none. */
  readonly bounds: readonly number[];
  /** Points where a constraint exceeds its ceiling or is undefined, worst first. */
  readonly violations: readonly Witness[];
}
