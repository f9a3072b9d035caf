import type { Place } from "../model/problem.ts";

export interface ActivePoint extends Place {
  readonly value: number;
  readonly multiplier: number;
  /** Where conditions that use variables hold the point: the sum of their multipliers, as `multiplier` is the constraint's own. */
  readonly edgeMultiplier?: number;
}

export interface ActiveBound {
  readonly variable: string;
  readonly side: "lower" | "upper";
  readonly multiplier: number;
}

/** The extended EMFCQ and ENNAMCQ (Definitions 2.5 and 2.6). */
export interface Qualification {
  readonly emfcq: boolean;
  readonly ennamcq: boolean;
  /** A direction along which every active constraint falls, where there is one. */
  readonly direction: readonly number[] | null;
  /** What this means for the answer, in plain words. */
  readonly explanation: string;
}

/** A symmetric matrix that a second-order condition asks to be positive definite. */
export interface SecondOrderCondition {
  readonly holds: boolean;
  readonly smallestEigenvalue: number;
  /** Given for small problems only. */
  readonly hessian: readonly (readonly number[])[] | null;
}

/** An estimate, never a proof, of where the true local optimum lies, in the user's sense. */
export interface Bracket {
  /** Such as "Theorem 3.4". */
  readonly source: string;
  readonly low: number;
  readonly high: number;
}

/** The paper's section 3, at the last ρ and λ of `spg` or `smoothing`. */
export interface SmoothingEstimates {
  readonly rho: number;
  readonly constraints: readonly {
    readonly label: string;
    readonly lambda: number;
    readonly mu: number;
    /** γ_ρ − V, and the bounds of Proposition 3.2 where they apply. */
    readonly gap: number;
    readonly gapLow: number | null;
    readonly gapHigh: number | null;
  }[];
  /** (3.21) on ∇²L, and (3.26) on ∇²G. */
  readonly lagrangian: SecondOrderCondition;
  readonly penalty: SecondOrderCondition;
  readonly brackets: readonly Bracket[];
}

export interface Diagnosis {
  readonly active: readonly ActivePoint[];
  readonly activeBounds: readonly ActiveBound[];
  /** The residual of the stationarity condition (2.5), relative to the size of its terms. */
  readonly stationarity: number;
  readonly qualification: Qualification;
  readonly smoothing?: SmoothingEstimates;
}
