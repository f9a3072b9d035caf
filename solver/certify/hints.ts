/** What the proofs ask of floating-point solvers. An answer only says where to look, so a wrong one costs a proof at most. */

/** Minimises cost·x within bounds, subject to rows that are added between solves. */
export interface HintProgram {
  /** Adds row·x ≤ limit. Rows are numbered from 0. */
  addRow(row: Float64Array, limit: number): void;
  solve(mustStop?: () => boolean): HintSolution;
}

export interface HintSolution {
  readonly status: "optimal" | "infeasible" | "unbounded" | "stalled";
  readonly x: Float64Array;
  /** The rows that hold x in place. */
  readonly active: readonly { readonly row: number; readonly multiplier: number }[];
  /** For `unbounded`. */
  readonly ray: Float64Array;
}

export type CreateHintProgram = (cost: Float64Array, lower: Float64Array, upper: Float64Array) => HintProgram;
