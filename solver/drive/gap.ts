/** How the distance between an objective and a bound on it is measured. */
import type { Options } from "../model/options.ts";
import type { Candidate } from "./candidate.ts";

/** Added to the size of the objective, so that a relative gap has a meaning at 0. */
const OBJECTIVE_FLOOR = 0.01;
/** A worst case is known to this share of itself, however small it is. */
export const WORST_CASE_ACCURACY = 1e-3;

export function gapBetween(objective: number, bound: number): number {
  return Math.abs(objective - bound) / (Math.abs(objective) + OBJECTIVE_FLOOR);
}

/** The difference that a relative `share` stands for at this objective. */
export function widthAt(objective: number, share: number): number {
  return share * (Math.abs(objective) + OBJECTIVE_FLOOR);
}

/** How far below a candidate's objective a bound may be, and still prove it optimal. */
export function allowedWidth({ objective, worstCase }: Candidate, { gap }: Options): number {
  const relative = worstCase ? Math.max(WORST_CASE_ACCURACY * Math.abs(objective), worstCase.rounding) : Infinity;
  return Math.min(widthAt(objective, gap), relative);
}
