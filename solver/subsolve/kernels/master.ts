import { PIN, STALLED } from "../../numeric/kernels/codes.ts";
import { clamp } from "../../numeric/kernels/dense.ts";
import { callBack, Callback, mustStop } from "../../numeric/kernels/host.ts";
import { List, mark, release, Vector } from "../../numeric/kernels/memory.ts";
import { NEED, PLACING, RENEWAL } from "./history.ts";
import { solveLp } from "./lp.ts";
import { Polyhedron } from "./polyhedron.ts";

/** How far from the start a variable is put that has a cost and no bound in its favoured direction. */
const REACH: f64 = 100;
/** A solve that takes more pivots than these, for any problem and for each variable and row, is cycling. */
const PIVOTS_FOR_ANY = 200;
const PIVOTS_FOR_A_VARIABLE = 50;
const PIVOTS_FOR_A_ROW = 2;
/** From this many variables on, the pivots below for each of them cost about as much as an interior-point solve. */
const MANY_VARIABLES = 40;
const WANDERING = 6;

/** A linear program that gains rows between solves, and its last vertex. A variable that nothing moves stays at its start. */
@unmanaged
export class Master {
  /** `findInside` is `subsolve/inside.ts`. There is a multiplier for each of the `sides`. */
  constructor(
    readonly set: Polyhedron,
    readonly cost: Vector,
    readonly x: Vector,
    readonly sides: List,
    private readonly edges: Vector,
    readonly history: List,
    readonly multipliers: Vector,
    readonly ray: Vector,
    private readonly findInside: Callback,
  ) {}

  solve(): i32 {
    const size = this.set.size;
    if (this.history[NEED] & PLACING) this.place();
    const ample = PIVOTS_FOR_ANY + PIVOTS_FOR_A_VARIABLE * size + PIVOTS_FOR_A_ROW * this.set.count;
    const first = this.pivot(size < MANY_VARIABLES ? ample : WANDERING * size);
    if (first !== STALLED || mustStop()) return first;
    this.restartFromInside();
    return this.pivot(ample);
  }

  /** Moves x from the start to a first vertex. */
  private place(): void {
    const set = this.set;
    const size = set.size;
    const x = this.x;
    this.edges.clear(size * size);
    this.sides.length = 0;
    for (let j = 0; j < size; j++) {
      const sign = Math.sign(this.cost[j]);
      x[j] = clamp(x[j] - sign * REACH * (1 + abs(x[j])), set.lower[j], set.upper[j]);
      const isOnBound = sign !== 0 && x[j] === (sign > 0 ? set.lower[j] : set.upper[j]);
      this.sides.push(!isOnBound ? PIN : sign > 0 ? -1 - 2 * j : -2 - 2 * j);
      this.edges[j * size + j] = isOnBound ? -sign : 1;
    }
    this.history[NEED] = 0;
  }

  private pivot(most: i32): i32 {
    const before = mark();
    const status = solveLp(
      this.set,
      this.cost,
      this.x,
      this.sides,
      this.edges,
      this.history,
      most,
      this.multipliers,
      this.ray,
    );
    release(before);
    return status;
  }

  /**
   * Where nearly all multipliers are 0, as in a minimax fit with side conditions, nothing steers the simplex method, and
   * it wanders through bases that are singular to working precision. An interior-point method finds the sides that count.
   */
  private restartFromInside(): void {
    const before = mark();
    const set = this.set;
    const lower = changetype<usize>(set.lower);
    const upper = changetype<usize>(set.upper);
    const rows = changetype<usize>(set.rows);
    const answer = callBack(this.findInside, lower, upper, rows, set.count, changetype<usize>(this.cost));
    if (answer !== 0) {
      const found = changetype<Vector>(answer);
      this.x.copy(found, set.size);
      for (let k = 0; k < set.size; k++) this.sides[k] = i32(found[set.size + k]);
      this.history[NEED] |= RENEWAL;
    }
    release(before);
  }
}

/** For a caller that keeps the vertex between solves. */
export function solveMaster(
  set: Polyhedron,
  cost: Vector,
  x: Vector,
  sides: List,
  edges: Vector,
  history: List,
  multipliers: Vector,
  ray: Vector,
  findInside: Callback,
): i32 {
  return new Master(set, cost, x, sides, edges, history, multipliers, ray, findInside).solve();
}
