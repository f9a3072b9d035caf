import { INFEASIBLE, OPTIMAL, PIN, STALLED, UNBOUNDED } from "../../numeric/kernels/codes.ts";
import { mustStop } from "../../numeric/kernels/host.ts";
import { List, newVector, Vector } from "../../numeric/kernels/memory.ts";
import { Basis } from "./basis.ts";
import { allFinite, largest, WORK_BETWEEN_CHECKS } from "../../numeric/kernels/dense.ts";
import { CONFLICTING, INVERTED_AT, MOVED, NEED, PIVOTS, REFINING, RENEWAL } from "./history.ts";
import { NO_SIDE, Polyhedron, Side } from "./polyhedron.ts";

/** A normal times an edge is taken for 0 below this fraction of their sizes. */
const NEGLIGIBLE: f64 = 1e-13;
/** The smallest pivot, as a fraction of the largest weight of the entering side. */
const SMALLEST_PIVOT: f64 = 1e-10;
/** How negative a multiplier may be, as a fraction of the cost. */
const DUAL_TOLERANCE: f64 = 1e-11;
/** How much smaller a pivot is taken in order to free a pin. */
const PIN_BIAS: f64 = 1000;
/** Weights this many times a normal come from a basis that is singular to working precision. */
const SINGULAR: f64 = 1e12;
/** In inverting, a pivot below this share of its terms is rounding; and below the next, not worth having in a new basis. */
const DEPENDENT: f64 = 1e-15;
const UNSAFE: f64 = 1e-6;
/** An inverse whose products are out by more than this fraction is made afresh, unless it is new. */
const WORN: f64 = 1e-6;

/**
 * The simplex method on an explicit inverse. Dual steps remove violations, with the cost shifted wherever a
 * multiplier has the wrong sign; primal steps then remove the shifts.
 */
@unmanaged
class Simplex {
  pivots: i32;
  private stopped: bool = false;
  private readonly costSize: f64;
  private readonly lastPivot: i32;
  private readonly weights: Vector;
  private readonly sides: List;
  /** For each of `sides` in a ratio test, how far off it is and how squarely it is met. */
  private readonly approaches: Vector;

  /** There is a multiplier for each position of the basis. Those of pins have either sign. */
  constructor(
    private readonly set: Polyhedron,
    private readonly basis: Basis,
    private readonly cost: Vector,
    private readonly x: Vector,
    private readonly ray: Vector,
    private readonly multipliers: Vector,
    private readonly history: List,
    mostPivots: i32,
  ) {
    const pivots = history[PIVOTS];
    this.pivots = pivots;
    this.costSize = largest(cost, set.size) || 1;
    this.lastPivot = pivots + mostPivots;
    this.weights = newVector(set.size);
    this.sides = set.newSides();
    this.approaches = newVector(2 * (set.count + 2 * set.size));
  }

  solve(): i32 {
    const need = this.history[NEED];
    this.history[NEED] = 0;
    if (need & RENEWAL) this.renew(UNSAFE);
    else if (need & MOVED && !this.basis.settle(this.x)) this.renew();
    else this.price();
    while (true) {
      const feasible = this.removeViolations();
      if (feasible !== OPTIMAL) return feasible;
      const before = this.pivots;
      const status = this.descend();
      if (status !== OPTIMAL || this.pivots === before) return status;
    }
  }

  private isSpent(): bool {
    const period = 2 + WORK_BETWEEN_CHECKS / (1 + this.set.size) / (1 + this.set.size + this.set.count);
    return this.stopped || this.pivots > this.lastPivot || (this.pivots % period === period - 1 && mustStop());
  }

  /** Inverts afresh, and recomputes all that rests on the inverse. */
  private renew(dependent: f64 = DEPENDENT): void {
    const x = this.x;
    for (let j = 0; j < this.set.size; j++) if (!isFinite(x[j])) x[j] = 0;
    if (!this.basis.invert(dependent)) this.stopped = true;
    this.history[INVERTED_AT] = this.pivots;
    this.basis.settle(x);
    this.price();
  }

  /**
   * A basis that was nearly singular leaves its errors in the inverse long after it is gone. An inversion costs as much
   * as n pivots, so short of an overflow it waits for some.
   */
  private isWorn(): bool {
    const age = this.pivots - this.history[INVERTED_AT];
    if (age === 0) return false;
    const error = this.basis.error;
    return isNaN(error) || !allFinite(this.x, this.set.size) || (error > WORN && 4 * age > this.set.size);
  }

  private price(): void {
    this.basis.express(this.cost, this.multipliers);
    for (let k = 0; k < this.set.size; k++) this.multipliers[k] = -this.multipliers[k];
  }

  private removeViolations(): i32 {
    const set = this.set;
    set.listExceeded(this.x, this.sides);
    for (let priced = this.pivots; !this.isSpent();) {
      if (this.isWorn()) {
        this.renew();
        set.listExceeded(this.x, this.sides);
      }
      const side = set.takeWorst(this.sides, this.x);
      if (side === NO_SIDE) {
        if (this.pivots === priced) return allFinite(this.x, set.size) ? OPTIMAL : STALLED;
        priced = this.pivots;
        if (!this.basis.settle(this.x) && this.pivots > this.history[INVERTED_AT]) this.renew();
        set.listExceeded(this.x, this.sides);
      } else if (!this.basis.has(side) && !this.dualStep(side)) return this.conflict(side);
    }
    return STALLED;
  }

  /** `side` cannot be met, since its normal is a sum of the basis's with weights below 0: a Farkas vector. */
  private conflict(side: Side): i32 {
    if (!(largest(this.weights, this.set.size) < SINGULAR * this.set.norm(side)) && !(this.basis.error < WORN))
      return STALLED;
    for (let k = 0; k < this.set.size; k++) this.multipliers[k] = -this.weights[k];
    this.history[CONFLICTING] = side;
    return INFEASIBLE;
  }

  /** Brings in a violated side. Returns false where that shows the polyhedron to be empty. */
  private dualStep(side: Side): bool {
    const set = this.set;
    const weights = this.weights;
    const multipliers = this.multipliers;
    const norm = set.norm(side);
    this.basis.expressSide(side, weights);
    let position = this.chooseLeaving(side);
    while (position >= 0 && abs(weights[position]) <= NEGLIGIBLE * norm * this.basis.edgeSize(position)) {
      weights[position] = 0;
      position = this.chooseLeaving(side);
    }
    if (position < 0) return set.isImplied(side, this.x, this.basis.sides, weights);
    const step = max(multipliers[position] / weights[position], 0);
    for (let k = 0; k < set.size; k++) multipliers[k] -= step * weights[k];
    // A slight, uneven shift of the cost keeps degenerate steps from cycling.
    const turns = 0.618034 * f64(this.pivots);
    multipliers[position] = max(step, ((turns - floor(turns) + 1) * 0.01 * DUAL_TOLERANCE * this.costSize) / norm);
    this.pivot(position, side);
    return true;
  }

  /** Harris's ratio test: the largest pivot among the multipliers that are about the first to reach 0. */
  private chooseLeaving(entering: Side): i32 {
    const set = this.set;
    const sides = this.basis.sides;
    const weights = this.weights;
    const multipliers = this.multipliers;
    const tolerance = 0.5 * DUAL_TOLERANCE * this.costSize;
    const smallest = SMALLEST_PIVOT * set.norm(entering);
    let longest: f64 = Infinity;
    for (let k = 0; k < set.size; k++) {
      const side = sides[k];
      const pinned = side === PIN;
      if (pinned ? weights[k] === 0 || weights[k] * multipliers[k] < 0 : weights[k] * set.norm(side) <= smallest)
        continue;
      const room = pinned ? abs(multipliers[k]) + tolerance : max(multipliers[k], 0) + tolerance / set.norm(side);
      longest = min(longest, room / abs(weights[k]));
    }
    let leaving = -1;
    let best: f64 = 0;
    for (let k = 0; k < set.size; k++) {
      const pinned = sides[k] === PIN;
      const pivot = pinned ? PIN_BIAS * abs(weights[k]) : weights[k] * set.norm(sides[k]);
      if (pivot <= best || (!pinned && pivot <= smallest)) continue;
      // A pin may leave against its cost, but only when nothing else can leave.
      const against = pinned && weights[k] * multipliers[k] < 0 && abs(multipliers[k]) > tolerance;
      if (against ? longest < Infinity : multipliers[k] / weights[k] > longest) continue;
      leaving = k;
      best = pivot;
    }
    return leaving;
  }

  /** Primal steps, until no multiplier of the true cost has the wrong sign. */
  private descend(): i32 {
    const basis = this.basis;
    while (!this.isSpent()) {
      this.price();
      if (this.isWorn()) this.renew();
      if (!allFinite(this.multipliers, this.set.size)) return STALLED;
      const position = this.steepestEdge();
      if (position < 0) return OPTIMAL;
      const rate = Math.sign(this.multipliers[position]) / basis.edgeSize(position);
      basis.moveAlong(position, rate, this.ray.clear(this.set.size));
      const side = this.firstMet();
      if (side === NO_SIDE) return allFinite(this.ray, this.set.size) ? UNBOUNDED : STALLED;
      basis.expressSide(side, this.weights);
      this.pivot(position, side);
    }
    return STALLED;
  }

  private steepestEdge(): i32 {
    let position = -1;
    let steepest = NEGLIGIBLE * this.costSize;
    for (let k = 0; k < this.set.size; k++) {
      const side = this.basis.sides[k];
      const gain = side === PIN ? abs(this.multipliers[k]) : -this.multipliers[k];
      if (gain * (side === PIN ? 1 : this.set.norm(side)) <= DUAL_TOLERANCE * this.costSize) continue;
      const slope = gain / this.basis.edgeSize(k);
      if (!(slope > steepest)) continue;
      position = k;
      steepest = slope;
    }
    return position;
  }

  /** The side that the ray meets first; of several that it meets within their allowances, the most squarely met. */
  private firstMet(): Side {
    const set = this.set;
    const ahead = this.sides;
    const approaches = this.approaches;
    let farthest: f64 = Infinity;
    ahead.length = 0;
    for (let side = -2 * set.size; side < set.count; side++) {
      if (this.basis.has(side) || set.limit(side) === Infinity) continue;
      const rate = set.times(side, this.ray);
      if (rate <= NEGLIGIBLE * set.norm(side)) continue;
      const distance = max(-set.excess(side, this.x), 0) / rate;
      if (distance > farthest) continue;
      farthest = min(farthest, distance + set.allowance(side, this.x) / rate);
      approaches[2 * ahead.length] = distance;
      approaches[2 * ahead.length + 1] = rate / set.norm(side);
      ahead.push(side);
    }
    let best = -1;
    for (let k = 0; k < ahead.length; k++)
      if (approaches[2 * k] <= farthest && (best < 0 || approaches[2 * k + 1] > approaches[2 * best + 1])) best = k;
    return best < 0 ? NO_SIDE : ahead[best];
  }

  /** Moves along the edge at `position` on to `side`, whose weights have been expressed. */
  private pivot(position: i32, side: Side): void {
    const excess = this.set.excess(side, this.x);
    this.basis.exchange(position, side, this.weights);
    this.basis.moveAlong(position, -excess, this.x);
    this.pivots++;
  }
}

/** Goes on from the vertex x, and updates it and all that describes it. */
export function solveLp(
  set: Polyhedron,
  cost: Vector,
  x: Vector,
  sides: List,
  edges: Vector,
  history: List,
  mostPivots: i32,
  multipliers: Vector,
  ray: Vector,
): i32 {
  const basis = new Basis(set, sides, edges, history[REFINING] !== 0);
  const simplex = new Simplex(set, basis, cost, x, ray.clear(set.size), multipliers, history, mostPivots);
  const status = simplex.solve();
  history[PIVOTS] = simplex.pivots;
  history[REFINING] = i32(basis.illConditioned);
  return status;
}
