/** How the distance between an objective and a bound on it is measured. */
import { OBJECTIVE_FLOOR } from "../numeric/kernels/codes.ts";
import { DECIBEL_SLOPE, toDecibels } from "../model/decibels.ts";
import type { Options } from "../model/options.ts";
import type { Problem } from "../model/problem.ts";
import type { Examined } from "./candidate.ts";

/** A worst case is known to this share of itself, however small it is. */
export const WORST_CASE_ACCURACY = 1e-3;

export function gapBetween(objective: number, bound: number): number {
  return Math.abs(objective - bound) / (Math.abs(objective) + OBJECTIVE_FLOOR);
}

/** The difference that a relative `share` stands for at this objective. */
export function widthAt(objective: number, share: number): number {
  return share * (Math.abs(objective) + OBJECTIVE_FLOOR);
}

/** As `widthAt`, for a size that is reported in decibels. The logarithm bends, so a little is held back. */
export function widthInDecibels(size: number, share: number): number {
  return size > 0 ? -size * Math.expm1(-widthAt(toDecibels(size), 0.99 * share) / DECIBEL_SLOPE) : 0;
}

/** The width within which a worst case of this size counts as known. */
export function widthOfWorstCase({ inDecibels }: Problem, size: number, gap: number): number {
  return Math.min(inDecibels ? widthInDecibels(size, gap) : widthAt(size, gap), WORST_CASE_ACCURACY * size);
}

/** How far below a candidate's objective a bound may be, and still prove it optimal. */
export function allowedWidth({ objective, worstCase, attempt }: Examined, { gap }: Options): number {
  if (attempt.run.model.problem.inDecibels) return widthInDecibels(Math.abs(objective), gap);
  const relative = worstCase ? Math.max(WORST_CASE_ACCURACY * Math.abs(objective), worstCase.rounding) : Infinity;
  return Math.min(widthAt(objective, gap), relative);
}
