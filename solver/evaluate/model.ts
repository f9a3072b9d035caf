import type { Dependence } from "../expression/dependence.ts";
import type { Evaluator } from "./evaluator.ts";
import type { Hessian } from "./hessian.ts";
import type { IndexSet, Problem } from "../model/problem.ts";
import type { ConvexSet } from "../model/sets/convex-set.ts";
import type { IndexSlopes } from "./affine-slopes.ts";
import type { NodeId } from "../expression/graph.ts";
import type { Range } from "../numeric/intervals/boxes.ts";

export type Part = "values" | "gradients" | "slopes" | "mixed";

/**
 * A function g(x, y) with its exact derivatives. `points` holds `count` index points one after another.
 * Matrices are row-major. Where g is undefined, its value is not finite.
 */
export interface ModelFunction extends Dependence {
  readonly node: NodeId;
  /** How many indices it has; 0 for the objective and for a finite constraint. */
  readonly dimension: number;
  /** Whether it is affine in x. */
  readonly linear: boolean;
  /** Makes the evaluators that the methods need now, rather than at their first use. */
  prepare(forNewtonSteps: boolean): void;
  value(x: Float64Array, point: Float64Array): number;
  values(x: Float64Array, points: Float64Array, count: number, values: Float64Array): void;
  /** g, and ∇ₓg as dense rows of length n. Returns whether the rows are finite. */
  gradients(x: Float64Array, points: Float64Array, count: number, values: Float64Array, rows: Float64Array): boolean;
  /** Adds Σ weights[k] ∇²ₓg(x, point k) to an n × n matrix. */
  addHessian(x: Float64Array, points: Float64Array, count: number, weights: Float64Array, hessian: Float64Array): void;
  /** For each point 1 + m + m² numbers: g, its gradient in y and its Hessian in y. */
  slopes(x: Float64Array, points: Float64Array, count: number, out: Float64Array): void;
  /** For one point m dense rows of length n: the derivative of ∇ₓg by each index. */
  mixed(x: Float64Array, point: Float64Array, rows: Float64Array): void;
  /** Where inside a range of one index its splines pass from piece to piece, ascending. */
  breakpoints(axis: number, range: Range): number[];
  /** What computes `values`, `gradients`, `slopes`, `mixed` and `addHessian`, for kernels that call on g themselves. */
  evaluator(part: Part): Evaluator;
  readonly hessian: Hessian | null;
}

/** One of the functions whose maximum is a constraint: an outer `abs` or `max` is split, so that each is smooth. */
export interface Piece {
  /** The position in `problem.constraints`. */
  readonly constraint: number;
  readonly g: ModelFunction;
  readonly equality: boolean;
  readonly indexSet: IndexSet;
  /** The conditions of `indexSet.where`, split likewise. */
  readonly where: readonly ModelFunction[];
  /** For a set that depends on the variables; see `moving.ts`. Such a piece stands for its constraint at its peaks only. */
  readonly moving?: MovingSet;
  /** For a piece that is affine in more indices than can be searched. It has no `where` functions, and no slopes in y. */
  readonly affine?: AffineCase;
}

export interface AffineCase {
  readonly set: ConvexSet;
  readonly slopes: IndexSlopes;
}

export interface MovingSet {
  /** The ranges of the constraint's own indices. */
  readonly host: IndexSet;
  /** Where those are too vast to sample: the part that holds the set at x. */
  readonly hostAt?: (x: Float64Array) => IndexSet;
  /** g, and then for each condition a wall that is positive on the set. At every point one of them must be at most 0. */
  readonly alternatives: readonly ModelFunction[];
  /** By how much each wall is steeper than its condition. */
  readonly factors: readonly number[];
  /** Whether no condition uses an index. */
  readonly isWhole: boolean;
}

/** A problem in the form that methods take: minimise f(x) within bounds, with every piece ≤ 0 (or = 0). */
export interface Model {
  readonly problem: Problem;
  /** n, the number of scalar variables. */
  readonly size: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** 1 for each variable that the objective or a piece depends on. */
  readonly used: Uint8Array;
  readonly objective: ModelFunction;
  /** The user's objective is `sign` times f. */
  readonly sign: 1 | -1;
  readonly pieces: readonly Piece[];
}

/** The index point of a function that has no indices. */
export const NO_INDEX: Float64Array = new Float64Array(0);
