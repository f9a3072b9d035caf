import { openConditions } from "../certify/verdict.ts";
import type { Feasibility, Proof } from "../certify/types.ts";
import type { Attempt } from "./attempt.ts";
import type { Answer } from "./digits/answer.ts";

/** An attempt, with the verdict on its point as a point of the stated problem. */
export interface Candidate {
  readonly attempt: Attempt;
  /** In the variables of the stated problem. */
  readonly x: Float64Array;
  /** In the sense of minimising. */
  readonly objective: number;
  /** How much higher rounding may have left the exact objective. */
  readonly objectiveError: number;
  readonly proof: Proof;
  /** Whether no violation was found, by the searches or by the proof. It need not be proved. */
  readonly isFeasible: boolean;
  /** For a `worst` objective: whether it is a proved bound, and the least that the working precision resolves of it. */
  readonly worstCase?: { readonly isProved: boolean; readonly rounding: number; readonly wasMissed: boolean };
  /** Set where the point was found and checked in many digits. Its decimals are then in the order of x. */
  readonly precise?: Answer;
}

/** As much of a candidate as a status rests on. A large problem has no `Attempt`. */
export interface Examined extends Omit<Candidate, "attempt"> {
  readonly attempt: Pick<Attempt, "runsAway" | "isStationary"> & {
    readonly proposal: Pick<Attempt["proposal"], "ending">;
    readonly run: { readonly model: Pick<Attempt["run"]["model"], "problem" | "sign"> };
  };
}

export function isFeasible({ verdict, worst }: Feasibility, tolerance: number): boolean {
  return verdict !== "violated" && (worst ?? 0) <= tolerance;
}

export function isProvedFeasible({ proof, worstCase }: Examined): boolean {
  return proof.feasibility.verdict === "proved" && worstCase?.isProved !== false;
}

/** Whether the point is feasible and meets the first-order condition of optimality. */
export function isStationary({ attempt, isFeasible, objective, worstCase, precise }: Examined): boolean {
  if (precise) return isFeasible && precise.isConverged;
  return isFeasible && Number.isFinite(objective) && !worstCase?.wasMissed && attempt.isStationary;
}

/** Whether the roots of some polynomial are not shown to be within their limit. */
export function hasOpenStability({ attempt, proof }: Examined): boolean {
  return openConditions(attempt.run.model.problem, proof.bounds).length > 0;
}
