import type { Structure } from "../model/problem.ts";
import type { Model, Piece } from "../evaluate/model.ts";
import type { Peak, PeakSearch } from "../separate/peak.ts";
import type { Options } from "../model/options.ts";
import type { Separation } from "../separate/separation.ts";

/** Why a run must stop now. */
export type Interruption = "cancelled" | "limit";

/** What a method is given. */
export interface MethodInput {
  readonly model: Model;
  /** Within the bounds. The model is finite there. */
  readonly start: Float64Array;
  readonly options: Options;
  /** Where it is known. */
  readonly structure?: Structure;
  /** One for each of `model.pieces`. */
  readonly searches: readonly PeakSearch[];
  /** Makes the search for a piece of a derived model, whose constraints stand in the same order. */
  readonly createSearch: (piece: Piece) => PeakSearch;
  /** Cheap enough to ask in every inner step. */
  readonly interruption: () => Interruption | null;
  /** Keeps one outer iteration, and reports it as progress. */
  readonly record: (iteration: Omit<Iteration, "timeMs">) => void;
}

/** The last parameters of the smoothed penalty function. */
export interface SmoothingState {
  readonly rho: number;
  /** One entry a constraint of the problem. */
  readonly lambda: readonly number[];
  /** By constraint, the rounding error of g that limited how sharp its integral was. */
  readonly noise?: ReadonlyMap<number, number>;
}

/** An index point of one piece, with its multiplier. */
export interface WeightedPeak extends Peak {
  /** The position in `model.pieces`. */
  readonly piece: number;
  readonly multiplier: number;
}

/**
 * Where a method stopped. `converged` is only its own belief: a run is `solved` once feasibility and
 * stationarity have been measured at x, whatever the method.
 */
export interface Proposal {
  readonly ending: "converged" | "stalled" | "infeasible" | "unbounded" | Interruption;
  /** Why it stopped, with the measured value beside the tolerance. */
  readonly reason: string;
  readonly x: Float64Array;
  /** The index points that hold x in place, where the method knows them. */
  readonly active?: readonly WeightedPeak[];
  /** For `unbounded`, the direction in which x runs away; 0 for a variable that stays. */
  readonly ray?: Float64Array;
  readonly smoothing?: SmoothingState;
  /** The peaks at x, where the method has just found them. */
  readonly separation?: Separation;
  /** After a run in a better basis: the lowest objective within reach, were it not for rounding in the user's basis. */
  readonly reachable?: number;
}

export type Method = (input: MethodInput) => Proposal;

/** One outer iteration. */
export interface Iteration {
  /** Every scalar variable in the order declared, then the level of a `worst` objective. */
  readonly x: readonly number[];
  /** In the user's sense. */
  readonly objective: number;
  /** The largest constraint value found, or 0 where that is negative. */
  readonly violation: number;
  readonly innerSteps: number;
  /** Milliseconds since solving began. */
  readonly timeMs: number;
  /** The value that this iteration used (`spg` and `smoothing`). */
  readonly rho?: number;
  /** One entry a constraint (`spg` and `smoothing`). */
  readonly lambda?: readonly number[];
  readonly gamma?: readonly number[];
  /** How many index points the finite subproblem had (`exchange` and `grid`). */
  readonly points?: number;
}
