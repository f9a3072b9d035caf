import { Basis } from "./basis.ts";
import { clamp, largest } from "./dense.ts";
import { lowerSide, upperSide, type Polyhedron, type Side } from "./polyhedron.ts";

export type LpStatus = "optimal" | "infeasible" | "unbounded" | "stalled";

/** A normal times an edge is taken for 0 below this fraction of their sizes. */
const NEGLIGIBLE = 1e-13;
/** The smallest pivot, as a fraction of the largest weight of the entering side. */
const SMALLEST_PIVOT = 1e-10;
/** How negative a multiplier may be, as a fraction of the cost. */
const DUAL_TOLERANCE = 1e-11;
/** How far from the start a variable is put that has a cost and no bound in its favoured direction. */
const REACH = 100;
/** How much smaller a pivot is taken in order to free a pin. */
const PIN_BIAS = 1000;

/**
 * Minimises cost·x over a polyhedron by the simplex method on an explicit inverse. Dual steps remove violations,
 * with the cost shifted wherever a multiplier has the wrong sign; primal steps then remove the shifts.
 * Rows may be added to the polyhedron between calls, and the next call goes on from the last vertex.
 * A variable that nothing moves stays at its start.
 */
export class LpSolver {
  readonly x: Float64Array;
  /** After `unbounded`, a direction in which the cost falls and no side is met. */
  readonly ray: Float64Array;
  pivots = 0;
  readonly #set: Polyhedron;
  readonly #cost: Float64Array;
  readonly #costSize: number;
  readonly #basis: Basis;
  /** One for each position of the basis. Those of pins have either sign. */
  readonly #multipliers: Float64Array;
  readonly #weights: Float64Array;

  constructor(set: Polyhedron, cost: Float64Array, start: Float64Array) {
    const { size, lower, upper } = set;
    this.#set = set;
    this.#cost = cost;
    this.#costSize = largest(cost) || 1;
    this.#basis = new Basis(set);
    this.#multipliers = new Float64Array(size);
    this.#weights = new Float64Array(size);
    this.ray = new Float64Array(size);
    this.x = start.map((value, j) =>
      clamp(value - Math.sign(cost[j]) * REACH * (1 + Math.abs(value)), lower[j], upper[j]),
    );
    for (let j = 0; j < size; j++) {
      if (cost[j] === 0 || this.x[j] !== (cost[j] > 0 ? lower[j] : upper[j])) continue;
      const side = cost[j] > 0 ? lowerSide(j) : upperSide(j);
      this.#basis.expressSide(side, this.#weights);
      this.#basis.exchange(j, side, this.#weights);
    }
  }

  /** The sides that hold x, with their multipliers. */
  get active(): { side: Side; multiplier: number }[] {
    const active: { side: Side; multiplier: number }[] = [];
    this.#basis.sides.forEach((side, k) => {
      if (side !== null) active.push({ side, multiplier: Math.max(0, this.#multipliers[k]) });
    });
    return active;
  }

  solve(mustStop?: () => boolean): LpStatus {
    const lastPivot = this.pivots + 200 + 50 * this.#set.size + 2 * this.#set.count;
    const spent = (): boolean => this.pivots > lastPivot || (this.pivots % 16 === 15 && mustStop?.() === true);
    this.#price();
    for (;;) {
      const feasible = this.#removeViolations(spent);
      if (feasible !== "optimal") return feasible;
      const before = this.pivots;
      const status = this.#descend(spent);
      if (status !== "optimal" || this.pivots === before) return status;
    }
  }

  #price(): void {
    const multipliers = this.#multipliers;
    this.#basis.express(this.#cost, 0, multipliers);
    for (let k = 0; k < multipliers.length; k++) multipliers[k] = -multipliers[k];
  }

  #removeViolations(spent: () => boolean): LpStatus {
    const set = this.#set;
    let candidates = set.exceeded(this.x);
    for (let priced = this.pivots; !spent();) {
      const side = set.takeWorst(candidates, this.x);
      if (side === undefined) {
        if (this.pivots === priced) return this.x.every(Number.isFinite) ? "optimal" : "stalled";
        priced = this.pivots;
        this.#basis.settle(this.x);
        candidates = set.exceeded(this.x);
      } else if (!this.#basis.has(side) && !this.#dualStep(side)) return "infeasible";
    }
    return "stalled";
  }

  /** Brings in a violated side. Returns false where that shows the polyhedron to be empty. */
  #dualStep(side: Side): boolean {
    const set = this.#set;
    const { sides } = this.#basis;
    const weights = this.#weights;
    const multipliers = this.#multipliers;
    this.#basis.expressSide(side, weights);
    let position = this.#chooseLeaving(side);
    while (
      position >= 0 &&
      Math.abs(weights[position]) <= NEGLIGIBLE * set.norm(side) * this.#basis.edgeSize(position)
    ) {
      weights[position] = 0;
      position = this.#chooseLeaving(side);
    }
    if (position < 0) {
      const held = weights.map((weight, k) => (sides[k] === null ? 0 : weight));
      return set.isImplied(
        side,
        this.x,
        sides.map((other) => other ?? side),
        held,
      );
    }
    const step = Math.max(0, multipliers[position] / weights[position]);
    for (let k = 0; k < set.size; k++) multipliers[k] -= step * weights[k];
    // A slight, uneven shift of the cost keeps degenerate steps from cycling.
    multipliers[position] = Math.max(
      step,
      ((1 + ((0.618034 * this.pivots) % 1)) * 0.01 * DUAL_TOLERANCE * this.#costSize) / set.norm(side),
    );
    this.#pivot(position, side);
    return true;
  }

  /** Harris's ratio test: the largest pivot among the multipliers that are about the first to reach 0. */
  #chooseLeaving(entering: Side): number {
    const set = this.#set;
    const { sides } = this.#basis;
    const weights = this.#weights;
    const multipliers = this.#multipliers;
    const tolerance = 0.5 * DUAL_TOLERANCE * this.#costSize;
    const smallest = SMALLEST_PIVOT * set.norm(entering);
    let longest = Infinity;
    for (let k = 0; k < set.size; k++) {
      const side = sides[k];
      if (side === null ? weights[k] === 0 || weights[k] * multipliers[k] < 0 : weights[k] * set.norm(side) <= smallest)
        continue;
      const room =
        side === null ? Math.abs(multipliers[k]) + tolerance : Math.max(0, multipliers[k]) + tolerance / set.norm(side);
      longest = Math.min(longest, room / Math.abs(weights[k]));
    }
    let leaving = -1;
    let best = 0;
    for (let k = 0; k < set.size; k++) {
      const side = sides[k];
      const pivot = side === null ? PIN_BIAS * Math.abs(weights[k]) : weights[k] * set.norm(side);
      if (pivot <= best || (side !== null && pivot <= smallest)) continue;
      // A pin may leave against its cost, but only when nothing else can leave.
      const against = side === null && weights[k] * multipliers[k] < 0 && Math.abs(multipliers[k]) > tolerance;
      if (against ? longest < Infinity : multipliers[k] / weights[k] > longest) continue;
      leaving = k;
      best = pivot;
    }
    return leaving;
  }

  /** Primal steps, until no multiplier of the true cost has the wrong sign. */
  #descend(spent: () => boolean): LpStatus {
    const set = this.#set;
    const basis = this.#basis;
    while (!spent()) {
      this.#price();
      let position = -1;
      let steepest = NEGLIGIBLE * this.#costSize;
      basis.sides.forEach((side, k) => {
        const gain = side === null ? Math.abs(this.#multipliers[k]) : -this.#multipliers[k];
        if (gain * (side === null ? 1 : set.norm(side)) <= DUAL_TOLERANCE * this.#costSize) return;
        const slope = gain / basis.edgeSize(k);
        if (slope > steepest) [position, steepest] = [k, slope];
      });
      if (position < 0) return "optimal";
      this.ray.fill(0);
      basis.moveAlong(position, Math.sign(this.#multipliers[position]) / basis.edgeSize(position), this.ray);
      const side = this.#firstMet();
      if (side === undefined) return "unbounded";
      basis.expressSide(side, this.#weights);
      this.#pivot(position, side);
    }
    return "stalled";
  }

  /** The side that the ray meets first; of several that it meets within their allowances, the most squarely met. */
  #firstMet(): Side | undefined {
    const set = this.#set;
    const ahead: { side: Side; rate: number; distance: number }[] = [];
    let farthest = Infinity;
    for (let side = -2 * set.size; side < set.count; side++) {
      if (this.#basis.has(side) || set.limit(side) === Infinity) continue;
      const rate = set.times(side, this.ray);
      if (rate <= NEGLIGIBLE * set.norm(side)) continue;
      const distance = Math.max(0, -set.excess(side, this.x)) / rate;
      if (distance > farthest) continue;
      farthest = Math.min(farthest, distance + set.allowance(side, this.x) / rate);
      ahead.push({ side, rate: rate / set.norm(side), distance });
    }
    return ahead.filter(({ distance }) => distance <= farthest).sort((a, b) => b.rate - a.rate)[0]?.side;
  }

  /** Moves along the edge at `position` on to `side`, whose weights have been expressed. */
  #pivot(position: number, side: Side): void {
    const excess = this.#set.excess(side, this.x);
    this.#basis.exchange(position, side, this.#weights);
    this.#basis.moveAlong(position, -excess, this.x);
    this.pivots++;
  }
}
