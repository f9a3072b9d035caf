import { begin, kernels, put, putList, reserve, take, takeList } from "../numeric/workspace/memory.ts";
import { INFEASIBLE, OPTIMAL, PIN, UNBOUNDED } from "../numeric/kernels/codes.ts";
import type { Inequalities, Master, MasterSolution, WeightedRow } from "../numeric/master.ts";
import { addRow } from "../numeric/sparse.ts";
import { findInside } from "./inside.ts";
import { CONFLICTING, HISTORY_LENGTH, MOVED, NEED, PIVOTS, PLACING, RENEWAL } from "./kernels/history.ts";
import type { Polyhedron, Side } from "./polyhedron.ts";

/**
 * The simplex method of `kernels/master.ts` on a dense polyhedron, to which its owner may add rows directly. The vertex and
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
  #history = new Array<number>(HISTORY_LENGTH).fill(0).with(NEED, PLACING);

  constructor(set: Polyhedron, cost: Float64Array, start: Float64Array) {
    const { size } = set;
    this.#set = set;
    this.#cost = cost.slice();
    this.#edges = new Float64Array(size * size);
    this.#multipliers = new Float64Array(size);
    this.#ray = new Float64Array(size);
    this.#x = start.slice();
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
    const { size } = this.#set;
    begin(mustStop);
    const x = put(this.#x);
    const sides = putList(this.#sides, size);
    const edges = put(this.#edges);
    const history = putList(this.#history);
    const multipliers = reserve(size);
    const ray = reserve(size);
    const code = kernels.solveMaster(
      this.#set.put(),
      put(this.#cost),
      x,
      sides,
      edges,
      history,
      multipliers,
      ray,
      findInside(size, mustStop),
    );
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
