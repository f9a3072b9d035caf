/** What the exchanges of many digits are given, and what they return. */
import type { Cut, Sites } from "../../model/fit/sites.ts";
import type { Ball } from "../../numeric/digits/ball.ts";
import type { Cuts } from "./cuts.ts";
import type { Survey } from "./peaks.ts";

export interface Search {
  readonly sites: Sites;
  readonly cuts: Cuts;
  /** How near the optimum the error is to come, as a share of it. */
  readonly accuracy: number;
  /** How far below 0 the limits are to be kept, as a share of the error. */
  readonly margin: number;
  /** Points where the proof found more than the exchange had. */
  readonly witnesses: readonly Ball[];
  readonly mustStop: () => boolean;
  readonly record: (x: readonly Ball[], survey: Survey, points: number) => void;
}

export interface Optimum {
  /** `short`: the precision is too low for this accuracy. `exact`: the error is 0, as far as the precision tells. */
  readonly ending: "converged" | "stalled" | "short" | "exact";
  readonly x: readonly Ball[];
  readonly survey: Survey;
  /** The cuts that hold x in place. */
  readonly basis: readonly Cut[];
  /** What the precision resolves of an error. */
  readonly resolution: number;
}

/** Peaks are found to the square of the last gap, as Newton's method would close it, but within these shares. */
export const peakAccuracy = (gap: number, accuracy: number): number =>
  Math.max(accuracy / 16, Math.min(1e-4, (gap * gap) / 256));
