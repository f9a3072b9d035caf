import { begin, kernels, put, putList, reserve, take, takeList } from "../numeric/workspace/memory.ts";
import { INFEASIBLE, OPTIMAL, PIN, UNBOUNDED } from "../numeric/kernels/codes.ts";
import { clamp } from "../numeric/dense.ts";
import type { Inequalities, Master, MasterSolution, WeightedRow } from "../numeric/master.ts";
import { addRow } from "../numeric/sparse.ts";
import { DenseNormalEquations } from "./dense-normal.ts";
import { ONE_SIDED, solveInterior } from "./interior.ts";
import { CONFLICTING, HISTORY_LENGTH, MOVED, NEED, PIVOTS, RENEWAL } from "./kernels/history.ts";
import { lowerSide, signOf, upperSide, type Polyhedron, type Side } from "./polyhedron.ts";

/** How far from the start a variable is put that has a cost and no bound in its favoured direction. */
const REACH = 100;
/** A solve that takes more pivots than these, for any problem and for each variable and row, is cycling. */
const PIVOTS_FOR = { any: 200, variable: 50, row: 2 };
/** From this many variables on, the pivots below for each of them cost about as much as an interior-point solve. */
const MANY_VARIABLES = 40;
const WANDERING = 6;
/** The relative gap at which the multipliers of the sides that count stand well above their slacks. */
const INSIDE_ACCURACY = 1e-9;

/**
 * The simplex method of `kernels/lp.ts` on a dense polyhedron, to which its owner may add rows directly. The vertex and
 * its inverse are kept here between calls: handing them to the kernel costs about as much as one pivot.
 * A variable that nothing moves stays at its start.
 */
export class DenseMaster implements Master {
  readonly #set: Polyhedron;
  readonly #cost: Float64Array;
  readonly #x: Float64Array;
  readonly #ray: Float64Array;
  /** The vertex, as the kernel describes it. */
  #sides: Side[] = [];
  readonly #edges: Float64Array;
  readonly #multipliers: Float64Array;
  #history = new Array<number>(HISTORY_LENGTH).fill(0);

  constructor(set: Polyhedron, cost: Float64Array, start: Float64Array) {
    const { size, lower, upper } = set;
    this.#set = set;
    this.#cost = cost.slice();
    this.#edges = new Float64Array(size * size);
    this.#multipliers = new Float64Array(size);
    this.#ray = new Float64Array(size);
    this.#x = new Float64Array(size);
    for (let j = 0; j < size; j++) {
      this.#x[j] = clamp(start[j] - Math.sign(cost[j]) * REACH * (1 + Math.abs(start[j])), lower[j], upper[j]);
      const onBound = cost[j] !== 0 && this.#x[j] === (cost[j] > 0 ? lower[j] : upper[j]);
      const side = !onBound ? PIN : cost[j] > 0 ? lowerSide(j) : upperSide(j);
      this.#sides.push(side);
      this.#edges[j * size + j] = onBound ? signOf(side) : 1;
    }
  }

  get pivots(): number {
    return this.#history[PIVOTS];
  }

  get rowCount(): number {
    return this.#set.count;
  }

  addRow(row: Float64Array, limit: number): void {
    this.#set.add(row, 0, 1, limit);
  }

  addRows(rows: Inequalities): void {
    const dense = new Float64Array(this.#set.size);
    for (let row = 0; row < rows.count; row++) {
      addRow(rows, row, 1, dense.fill(0));
      this.addRow(dense, rows.limits[row]);
    }
  }

  truncate(count: number): void {
    this.#set.count = Math.min(count, this.#set.count);
    this.#release((side) => side >= count);
  }

  setBounds(lower: ArrayLike<number>, upper: ArrayLike<number>): void {
    this.#set.lower.set(lower);
    this.#set.upper.set(upper);
    this.#history[NEED] |= MOVED;
    this.#release((side) => side < 0 && this.#set.limit(side) === Infinity);
  }

  setCost(cost: ArrayLike<number>): void {
    this.#cost.set(cost);
  }

  solve(mustStop: () => boolean = () => false): MasterSolution {
    const { size, count } = this.#set;
    const ample = PIVOTS_FOR.any + PIVOTS_FOR.variable * size + PIVOTS_FOR.row * count;
    const first = this.#pivot(size < MANY_VARIABLES ? ample : WANDERING * size, mustStop);
    if (first.status !== "stalled" || mustStop()) return first;
    this.#restartFromInside(mustStop);
    return this.#pivot(ample, mustStop);
  }

  /**
   * Where nearly all multipliers are 0, as in a minimax fit with side conditions, nothing steers the simplex method, and
   * it wanders through bases that are singular to working precision. An interior-point method finds the sides that count.
   */
  #restartFromInside(mustStop: () => boolean): void {
    const set = this.#set;
    const bounds = [...this.#x.keys()].flatMap((j) => [lowerSide(j), upperSide(j)]);
    const matrix = new DenseNormalEquations(
      set,
      bounds.filter((side) => set.limit(side) < Infinity),
    );
    const give = new Float64Array(matrix.count).fill(ONE_SIDED);
    const { x, multipliers, slacks } = solveInterior(
      { matrix, cost: this.#cost, limits: matrix.limits, give },
      { gap: (objective) => INSIDE_ACCURACY * (Math.abs(objective) + INSIDE_ACCURACY), excess: INSIDE_ACCURACY },
      mustStop,
    );
    if (!x.every(Number.isFinite)) return;
    const firmest = [...multipliers.keys()]
      .filter((k) => multipliers[k] > slacks[k])
      .sort((a, b) => multipliers[b] / slacks[b] - multipliers[a] / slacks[a]);
    this.#x.set(x);
    this.#sides = this.#sides.map((_, k) => (k < firmest.length ? matrix.sides[firmest[k]] : PIN));
    this.#history[NEED] |= RENEWAL;
  }

  #pivot(most: number, mustStop: () => boolean): MasterSolution {
    const { size } = this.#set;
    begin(mustStop);
    const x = put(this.#x);
    const sides = putList(this.#sides);
    const edges = put(this.#edges);
    const history = putList(this.#history);
    const multipliers = reserve(size);
    const ray = reserve(size);
    const code = kernels.solveLp(this.#set.put(), put(this.#cost), x, sides, edges, history, most, multipliers, ray);
    take(x, this.#x);
    take(edges, this.#edges);
    take(multipliers, this.#multipliers);
    take(ray, this.#ray);
    this.#sides = takeList(sides);
    this.#history = takeList(history);
    const active: WeightedRow[] = [];
    this.#sides.forEach((row, k) => {
      if (row >= 0 && row !== PIN) active.push({ row, multiplier: Math.max(0, this.#multipliers[k]) });
    });
    const conflicting = this.#history[CONFLICTING];
    if (code === INFEASIBLE && conflicting >= 0) active.push({ row: conflicting, multiplier: 1 });
    const status =
      code === OPTIMAL ? "optimal" : code === UNBOUNDED ? "unbounded" : code === INFEASIBLE ? "infeasible" : "stalled";
    return { status, x: this.#x, active, ray: this.#ray };
  }

  /** Takes sides out of the basis. */
  #release(isGone: (side: Side) => boolean): void {
    this.#sides.forEach((side, k) => {
      if (side === PIN || !isGone(side)) return;
      this.#sides[k] = PIN;
      this.#history[NEED] |= RENEWAL;
    });
  }
}
