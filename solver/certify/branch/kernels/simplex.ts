/** The linear relaxation of a box. The simplex method only finds multipliers: what they prove is checked. */
import { addScaled, dot } from "../../../numeric/kernels/dense.ts";
import { mustStop } from "../../../numeric/kernels/host.ts";
import { List, newList, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Box, Space } from "./box.ts";
import { greater, lesser, within } from "./outward.ts";
import { RowSum } from "./row-sum.ts";
import { Rows } from "./rows.ts";

/** A side counts as met up to this share of the change in its value across the box. */
const PRIMAL_TOLERANCE: f64 = 1e-11;
/** The smallest pivot, with both sides scaled to the box. */
const SMALLEST_PIVOT: f64 = 1e-9;
/** The size of the slight, uneven cost of every other variable, which keeps degenerate steps from cycling. */
const TILT: f64 = 1e-10;
/** How far a multiplier may be pushed below 0, as a share of the target's range. */
const DUAL_TOLERANCE: f64 = 1e-11;
/** The share of the target's size by which a sound basis and what it proves may differ. */
const DECAY: f64 = 1e-8;
/** The inverse is built afresh after this many updates. */
const MOST_UPDATES = 1500;
/** Stands for an endless side, as a multiple of the size of the other. A curved variable is kept where it is tame. */
const FAR: f64 = 1e6;
const NEAR: f64 = 4;
/** The violated rows are listed afresh once the worst of them has fallen to this share. */
const STALE: f64 = 0.2;
const NO_SIDE = i32.MIN_VALUE;

/**
 * Minimises the goal by the dual simplex method on an explicit inverse. A side is a row, or for −1 − 2j and −2 − 2j
 * the lower and the upper end of variable j. A basis stays dual feasible when the box changes, so it is kept.
 */
@unmanaged
export class Simplex {
  readonly x: Vector;
  readonly sides: List;
  readonly multipliers: Vector;
  /** Row k is the edge that leaves side k and stays on the others. */
  readonly edges: Vector;
  /** The share of the room below the cutoff to which the goal need not be exact. */
  leeway: f64 = 0;
  private readonly low: Vector;
  private readonly high: Vector;
  private readonly scales: Vector;
  /** Of each side of the basis. */
  private readonly norms: Vector;
  private readonly weights: Vector;
  private readonly sum: RowSum;
  private readonly candidates: List;
  /** The side that showed the rows to conflict. */
  private conflict: i32 = NO_SIDE;
  /** The largest violation when all the rows were last looked at. */
  private worstListed: f64 = 0;
  private updates: i32 = MOST_UPDATES;

  constructor(
    private readonly space: Space,
    private readonly rows: Rows,
  ) {
    const size = space.size;
    this.x = newVector(size);
    this.sides = newList(size).fill(-1, size);
    this.multipliers = newVector(size);
    this.edges = newVector(size * size);
    this.low = newVector(size);
    this.high = newVector(size);
    this.scales = newVector(size);
    this.norms = newVector(size);
    this.weights = newVector(size);
    this.sum = new RowSum(space, rows);
    this.candidates = newList(rows.capacity);
  }

  /** To be called when a row that may be in the basis is gone. */
  forgetBasis(): void {
    this.updates = MOST_UPDATES;
  }

  /**
   * Minimises sign·x[target], and cuts the box down by what the multipliers prove. Returns whether any of it is left.
   * Where they prove less than the basis promised, it has decayed, and is built afresh.
   */
  narrow(box: Box, target: i32, sign: f64): bool {
    for (let j = 0; j < box.size; j++) {
      const far = (this.space.isCurved[j] ? NEAR : FAR) * (1 + abs(box.centre(j)));
      this.low[j] = box.low[j] > -Infinity ? box.low[j] : box.centre(j) - far;
      this.high[j] = box.high[j] < Infinity ? box.high[j] : box.centre(j) + far;
    }
    const isFresh = this.updates >= MOST_UPDATES;
    if (isFresh) this.restart(target, sign);
    const isOptimal = this.solve(target, sign);
    if (!this.narrowByMultipliers(box, target, sign)) return false;
    const shortfall = sign * (this.x[target] - (sign > 0 ? box.low[target] : box.high[target]));
    const isSound = isOptimal && shortfall <= DECAY * (abs(this.x[target]) + this.high[target] - this.low[target]);
    if (isSound || isFresh || box.isEndless(this.space.goal)) return true;
    this.forgetBasis();
    return this.narrow(box, target, sign);
  }

  /** Returns false where it stops short of an optimum, as it does once the target is past the box. */
  private solve(target: i32, sign: f64): bool {
    this.conflict = NO_SIDE;
    this.settle();
    this.candidates.length = 0;
    this.worstListed = 0;
    const tolerance = DUAL_TOLERANCE * this.scales[target];
    for (let pivots = 0; pivots < 50 + 20 * this.space.size; pivots++) {
      const beyond = sign > 0 ? this.x[target] - this.high[target] : this.low[target] - this.x[target];
      if (beyond > DECAY * (abs(this.x[target]) + this.scales[target])) return false;
      const side = this.mostViolated(target === this.space.goal ? this.leeway * greater(-beyond, 0) : 0);
      if (side === NO_SIDE) return true;
      if (!this.bringIn(side, tolerance) || (pivots % 256 === 255 && mustStop())) return false;
    }
    return false;
  }

  /** The rows are summed with the multipliers of the true cost, without its tilt, or with those of their conflict. */
  private narrowByMultipliers(box: Box, target: i32, sign: f64): bool {
    const size = this.space.size;
    this.sum.clear();
    if (this.conflict >= 0) this.sum.add(this.conflict, 1);
    for (let k = 0; k < size; k++) {
      const weight = this.conflict === NO_SIDE ? -sign * this.edges[k * size + target] : -this.weights[k];
      if (this.sides[k] >= 0) this.sum.add(this.sides[k], weight);
    }
    return this.sum.narrow(box);
  }

  /** How much the goal rises at least, for each unit by which variable j is pushed in `direction`. */
  priceOfMoving(j: i32, direction: f64): f64 {
    const size = this.space.size;
    let price = Infinity;
    for (let k = 0; k < size; k++) {
      const rate = -direction * this.edges[k * size + j];
      const side = this.sides[k];
      if (side < 0 && this.low[~side >> 1] === this.high[~side >> 1]) continue;
      if (rate * this.norms[k] > SMALLEST_PIVOT * this.scales[j]) price = lesser(price, this.multipliers[k] / rate);
    }
    return price;
  }

  private restart(target: i32, sign: f64): void {
    const size = this.space.size;
    this.updates = 0;
    this.edges.clear(size * size);
    for (let j = 0; j < size; j++)
      this.scales[j] = greater(this.high[j] - this.low[j], 1e-7 * (abs(this.low[j]) + abs(this.high[j]))) || 1;
    for (let j = 0; j < size; j++) {
      const isUpper = j === target && sign < 0;
      const turns = 0.618034 * f64(j);
      this.sides[j] = ~(2 * j + i32(isUpper));
      this.edges[j * size + j] = isUpper ? 1 : -1;
      this.norms[j] = this.scales[j];
      this.multipliers[j] =
        j === target ? 1 : (TILT * (1 + turns - floor(turns)) * this.scales[target]) / this.scales[j];
    }
    for (let j = 0; j < size; j++) this.x[j] = within(0, this.low[j], this.high[j]);
    this.rows.forgetNorms();
  }

  private excess(side: i32): f64 {
    if (side >= 0) return dot(this.rows.at(side), this.x, this.space.size) - this.rows.limits[side];
    const j = ~side >> 1;
    return ~side & 1 ? this.x[j] - this.high[j] : this.low[j] - this.x[j];
  }

  private norm(side: i32): f64 {
    return side >= 0 ? this.rows.norm(side, this.scales) : this.scales[~side >> 1];
  }

  /** Moves x on to all the sides of the basis. */
  private settle(): void {
    const size = this.space.size;
    for (let k = 0; k < size; k++) this.weights[k] = this.excess(this.sides[k]);
    for (let k = 0; k < size; k++) addScaled(this.x, -this.weights[k], this.edges.from(k * size), size);
    this.space.work += f64(size * size);
  }

  /**
   * Looks at all the rows only when those that were violated last time hardly are. A row may be violated by as much as
   * raising the goal by `slack` would mend.
   */
  private mostViolated(slack: f64): i32 {
    let best = NO_SIDE;
    let worst = PRIMAL_TOLERANCE;
    for (let side = -2 * this.space.size; side < 0; side++) {
      const violation = this.excess(side);
      if (violation <= worst * this.norm(side) || this.sides.includes(side)) continue;
      worst = violation / this.norm(side);
      best = side;
    }
    const candidates = this.candidates;
    for (let pass = 0; pass < 2; pass++) {
      let kept = 0;
      this.space.work += 0.25 * f64(candidates.length * (this.space.size + 8));
      for (let k = 0; k < candidates.length; k++) {
        const side = candidates[k];
        const excess = this.excess(side);
        if (!(excess > greater(-slack * this.rows.at(side)[this.space.goal], 0))) continue;
        const violation = excess / this.norm(side);
        if (violation <= PRIMAL_TOLERANCE) continue;
        candidates[kept++] = side;
        if (violation <= worst || this.sides.includes(side)) continue;
        worst = violation;
        best = side;
      }
      candidates.length = kept;
      if (pass === 1) this.worstListed = worst;
      else if (best !== NO_SIDE && worst > STALE * this.worstListed) break;
      else this.rows.list(candidates);
    }
    return best;
  }

  /** Returns false where no side can leave, which shows the rows to conflict. */
  private bringIn(side: i32, tolerance: f64): bool {
    const size = this.space.size;
    const weights = this.weights;
    const multipliers = this.multipliers;
    const norm = this.norm(side);
    let longest = Infinity;
    for (let k = 0; k < size; k++) {
      const edge = this.edges.from(k * size);
      weights[k] = side >= 0 ? dot(this.rows.at(side), edge, size) : (~side & 1 ? 1 : -1) * edge[~side >> 1];
      if (weights[k] * this.norms[k] > SMALLEST_PIVOT * norm)
        longest = lesser(longest, (multipliers[k] + tolerance / this.norms[k]) / weights[k]);
    }
    // Harris's ratio test: the largest pivot among the multipliers that are about the first to reach 0.
    let leaving = -1;
    let largest = SMALLEST_PIVOT * norm;
    for (let k = 0; k < size; k++) {
      if (!(weights[k] * this.norms[k] > largest) || multipliers[k] > longest * weights[k]) continue;
      largest = weights[k] * this.norms[k];
      leaving = k;
    }
    this.space.work += 0.5 * f64(size * (size + 20));
    if (leaving < 0) {
      this.conflict = side >= 0 ? side : -1;
      return false;
    }
    const step = multipliers[leaving] / weights[leaving];
    const pivot = this.edges.from(leaving * size);
    const excess = this.excess(side);
    for (let j = 0; j < size; j++) pivot[j] /= weights[leaving];
    for (let k = 0; k < size; k++) {
      if (k === leaving || weights[k] === 0) continue;
      addScaled(this.edges.from(k * size), -weights[k], pivot, size);
      multipliers[k] = greater(multipliers[k] - step * weights[k], 0);
    }
    addScaled(this.x, -excess, pivot, size);
    multipliers[leaving] = step;
    this.sides[leaving] = side;
    this.norms[leaving] = norm;
    this.updates++;
    return true;
  }
}
