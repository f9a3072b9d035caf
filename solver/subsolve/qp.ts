import { begin, kernels, NULL, numberAt, put, putList, reserve, take, takeList } from "../numeric/workspace/memory.ts";
import { INFEASIBLE, OPTIMAL } from "../numeric/kernels/codes.ts";
import type { Polyhedron, Side } from "./polyhedron.ts";

export type QpStatus = "optimal" | "infeasible" | "stalled";

const NONE: readonly Side[] = [];

/** Minimises ½ xᵀH x + gradient·x over a polyhedron, for a positive definite H. The method is in `kernels/qp.ts`. */
export class QpSolver {
  readonly x: Float64Array;
  /** The sides that hold x, and their multipliers. */
  active = NONE;
  multipliers: readonly number[] = [];
  readonly #set: Polyhedron;
  readonly #mustStop: (() => boolean) | undefined;

  /** A long solve asks `mustStop` from time to time, and ends as `stalled` if it must. */
  constructor(set: Polyhedron, mustStop?: () => boolean) {
    this.#set = set;
    this.#mustStop = mustStop;
    this.x = new Float64Array(set.size);
  }

  /**
   * `factor` is any J with J H Jᵀ = I, or null for H = I. The `warm` sides, such as the last active ones, are tried
   * first. Every row may be exceeded by `relaxation`.
   */
  solve(factor: Float64Array | null, gradient: Float64Array, warm = NONE, relaxation = 0): QpStatus {
    const { size } = this.#set;
    begin(this.#mustStop);
    const x = reserve(size);
    const active = putList(NONE, size);
    const weights = reserve(size);
    const root = factor ? put(factor) : NULL;
    const status = kernels.solveQp(this.#set.put(), relaxation, root, put(gradient), putList(warm), x, active, weights);
    take(x, this.x);
    this.active = takeList(active);
    this.multipliers = this.active.map((_, k) => numberAt(weights, k));
    return status === OPTIMAL ? "optimal" : status === INFEASIBLE ? "infeasible" : "stalled";
  }
}
