/** The linear program of a cutting-plane method or of a tree search, whichever solver is behind it. */
import type { SparseRows } from "./sparse.ts";

/** Inequalities row · x ≤ limit. */
export interface Inequalities extends SparseRows {
  readonly limits: Float64Array;
}

/** Minimises cost · x within bounds, subject to rows numbered from 0. After any change, `solve` goes on from the last vertex. */
export interface Master {
  readonly rowCount: number;
  /** Adds row · x ≤ limit. */
  addRow(row: Float64Array, limit: number): void;
  addRows(rows: Inequalities): void;
  /** Drops every row from position `count` on. */
  truncate(count: number): void;
  setBounds(lower: ArrayLike<number>, upper: ArrayLike<number>): void;
  setCost(cost: ArrayLike<number>): void;
  /** Ends as `stalled` soon after `mustStop` says so. */
  solve(mustStop?: () => boolean): MasterSolution;
}

export interface WeightedRow {
  readonly row: number;
  /** At least 0. */
  readonly multiplier: number;
}

/** Its arrays are good until the next `solve`. */
export interface MasterSolution {
  readonly status: "optimal" | "infeasible" | "unbounded" | "stalled";
  readonly x: Float64Array;
  /**
   * For `optimal`, the duals: cost + Σ multiplier · row vanishes but for the variables on a bound. The whole basis is
   * listed, so a multiplier may be 0. For `infeasible`, a Farkas vector: Σ multiplier · (row · x − limit) is above 0 for
   * every x within the bounds.
   */
  readonly active: readonly WeightedRow[];
  /** For `unbounded`, a direction in which the cost falls and no row or bound is met. */
  readonly ray: Float64Array;
}

export type CreateMaster = (cost: Float64Array, lower: Float64Array, upper: Float64Array) => Master;
