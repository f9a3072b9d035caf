import { begin, kernels, put, putList, reserve, take, takeList } from "../numeric/workspace/memory.ts";
import { INFEASIBLE, OPTIMAL, PIN, UNBOUNDED } from "../numeric/kernels/codes.ts";
import { clamp } from "../numeric/dense.ts";
import { lowerSide, signOf, upperSide, type Polyhedron, type Side } from "./polyhedron.ts";

export type LpStatus = "optimal" | "infeasible" | "unbounded" | "stalled";

/** How far from the start a variable is put that has a cost and no bound in its favoured direction. */
const REACH = 100;

/**
 * Minimises cost·x over a polyhedron, by the simplex method of `kernels/finite/lp.ts`.
 * Rows may be added to the polyhedron between calls, and the next call goes on from the last vertex.
 * A variable that nothing moves stays at its start.
 */
export class LpSolver {
  readonly x: Float64Array;
  /** After `unbounded`, a direction in which the cost falls and no side is met. */
  readonly ray: Float64Array;
  readonly #set: Polyhedron;
  readonly #cost: Float64Array;
  /** The vertex, as the kernel describes it. */
  #sides: Side[] = [];
  readonly #edges: Float64Array;
  readonly #multipliers: Float64Array;
  #history = [0, 0];

  constructor(set: Polyhedron, cost: Float64Array, start: Float64Array) {
    const { size, lower, upper } = set;
    this.#set = set;
    this.#cost = cost;
    this.#edges = new Float64Array(size * size);
    this.#multipliers = new Float64Array(size);
    this.ray = new Float64Array(size);
    this.x = new Float64Array(size);
    for (let j = 0; j < size; j++) {
      this.x[j] = clamp(start[j] - Math.sign(cost[j]) * REACH * (1 + Math.abs(start[j])), lower[j], upper[j]);
      const onBound = cost[j] !== 0 && this.x[j] === (cost[j] > 0 ? lower[j] : upper[j]);
      const side = !onBound ? PIN : cost[j] > 0 ? lowerSide(j) : upperSide(j);
      this.#sides.push(side);
      this.#edges[j * size + j] = onBound ? signOf(side) : 1;
    }
  }

  get pivots(): number {
    return this.#history[0];
  }

  /** The rows that hold x, with their multipliers. */
  get activeRows(): { side: Side; multiplier: number }[] {
    const active: { side: Side; multiplier: number }[] = [];
    this.#sides.forEach((side, k) => {
      if (side >= 0 && side !== PIN) active.push({ side, multiplier: Math.max(0, this.#multipliers[k]) });
    });
    return active;
  }

  solve(mustStop?: () => boolean): LpStatus {
    const { size } = this.#set;
    begin(mustStop);
    const x = put(this.x);
    const sides = putList(this.#sides);
    const edges = put(this.#edges);
    const history = putList(this.#history);
    const multipliers = reserve(size);
    const ray = reserve(size);
    const status = kernels.solveLp(this.#set.put(), put(this.#cost), x, sides, edges, history, multipliers, ray);
    take(x, this.x);
    take(edges, this.#edges);
    take(multipliers, this.#multipliers);
    this.#sides = takeList(sides);
    this.#history = takeList(history);
    if (status === OPTIMAL) return "optimal";
    take(ray, this.ray);
    return status === UNBOUNDED ? "unbounded" : status === INFEASIBLE ? "infeasible" : "stalled";
  }
}
