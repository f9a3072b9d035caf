import { solveFactorised } from "../numeric/cholesky.ts";
import { begin, kernels, put, reserve, take } from "../numeric/workspace/memory.ts";
import type { NormalEquations } from "../numeric/normal-equations.ts";
import { signOf, variableOf, type Polyhedron, type Side } from "./polyhedron.ts";

/** The rows of a polyhedron, and then some of its bounds, as the matrix of a least-squares problem. */
export class DenseNormalEquations implements NormalEquations {
  readonly size: number;
  readonly count: number;
  /** The side of each row. */
  readonly sides: readonly Side[];
  readonly limits: Float64Array;
  readonly #set: Polyhedron;
  readonly #factor: Float64Array;

  constructor(set: Polyhedron, bounds: readonly Side[]) {
    this.#set = set;
    this.size = set.size;
    this.sides = [...new Array<Side>(set.count).keys(), ...bounds];
    this.count = this.sides.length;
    this.limits = Float64Array.from(this.sides, (side) => set.limit(side));
    this.#factor = new Float64Array(set.size ** 2);
  }

  times(x: Float64Array, out: Float64Array): void {
    this.sides.forEach(
      (side, k) => (out[k] = side < 0 ? signOf(side) * x[variableOf(side)] : this.#set.times(side, x)),
    );
  }

  addTransposed(weights: Float64Array, target: Float64Array): void {
    this.sides.forEach((side, k) => this.#set.addNormal(side, weights[k], target));
  }

  factorise(diagonal: Float64Array, mustStop: () => boolean): boolean {
    const extra = new Float64Array(this.size);
    for (let k = this.#set.count; k < this.count; k++) extra[variableOf(this.sides[k])] += diagonal[k];
    begin(mustStop);
    const factor = reserve(this.size ** 2);
    const isDone = kernels.factoriseRows(this.#set.put(), put(diagonal), put(extra), factor);
    take(factor, this.#factor);
    return Boolean(isDone);
  }

  solve(side: Float64Array): void {
    solveFactorised(this.#factor, this.size, side);
  }
}
