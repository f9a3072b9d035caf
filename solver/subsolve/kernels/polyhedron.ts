import { PIN, ROW_ENTRIES, ROW_LIMIT, ROW_NORM, ROW_TOLERANCE } from "../../numeric/kernels/codes.ts";
import { List, newList, Vector } from "../../numeric/kernels/memory.ts";
import { addScaled, dot, EPSILON, largest } from "../../numeric/kernels/dense.ts";

/** One inequality a·x ≤ b: a row's position, or −1 − 2j for the lower bound of variable j and −2 − 2j for its upper. */
export type Side = i32;

export const NO_SIDE: Side = PIN;

export function variableOf(side: Side): i32 {
  return (-1 - side) >> 1;
}

/** The one entry of a bound's normal. */
export function signOf(side: Side): f64 {
  return side & 1 ? -1 : 1;
}

/** How many roundings a sum of products is allowed before its excess counts. */
const ROUNDING: f64 = 4 * EPSILON;

/** Bounds and dense rows. */
@unmanaged
export class Polyhedron {
  constructor(
    readonly size: i32,
    readonly lower: Vector,
    readonly upper: Vector,
    public rows: Vector,
    public count: i32,
  ) {}

  @inline row(side: Side): Vector {
    return this.rows.from(side * (ROW_ENTRIES + this.size));
  }

  @inline normal(side: Side): Vector {
    return this.row(side).from(ROW_ENTRIES);
  }

  /** The caller sees to it that there is room. */
  add(normal: Vector, limit: f64, tolerance: f64): void {
    const row = this.row(this.count++);
    row[ROW_LIMIT] = limit;
    row[ROW_TOLERANCE] = tolerance;
    row[ROW_NORM] = largest(row.from(ROW_ENTRIES).copy(normal, this.size), this.size);
  }

  limit(side: Side): f64 {
    if (side >= 0) return this.row(side)[ROW_LIMIT];
    return side & 1 ? -this.lower[variableOf(side)] : this.upper[variableOf(side)];
  }

  @inline setLimit(side: Side, limit: f64): void {
    this.row(side)[ROW_LIMIT] = limit;
  }

  /** The largest entry of the side's normal. */
  @inline norm(side: Side): f64 {
    return side >= 0 ? this.row(side)[ROW_NORM] : 1;
  }

  /** The side's normal times a vector. */
  times(side: Side, vector: Vector): f64 {
    return side >= 0 ? dot(this.normal(side), vector, this.size) : signOf(side) * vector[variableOf(side)];
  }

  /** target += factor · the side's normal. */
  addNormal(side: Side, factor: f64, target: Vector): void {
    if (side >= 0) addScaled(target, factor, this.normal(side), this.size);
    else target[variableOf(side)] += factor * signOf(side);
  }

  excess(side: Side, x: Vector): f64 {
    if (side < 0) return this.times(side, x) - this.limit(side);
    const row = this.row(side);
    return dot(row.from(ROW_ENTRIES), x, this.size) - row[ROW_LIMIT];
  }

  /** The largest excess that may be put down to the row's tolerance and to rounding. */
  allowance(side: Side, x: Vector): f64 {
    let terms = abs(this.limit(side));
    if (side < 0) return ROUNDING * terms;
    const normal = this.normal(side);
    for (let j = 0; j < this.size; j++) terms += abs(normal[j] * x[j]);
    return this.row(side)[ROW_TOLERANCE] + ROUNDING * terms;
  }

  /** An empty list with room for every side. */
  newSides(): List {
    return newList(this.count + 2 * this.size);
  }

  /** Sets `sides` to those that x violates. */
  listExceeded(x: Vector, sides: List): void {
    sides.length = 0;
    for (let j = 0; j < this.size; j++) {
      if (x[j] < this.lower[j]) sides.push(-1 - 2 * j);
      else if (x[j] > this.upper[j]) sides.push(-2 - 2 * j);
    }
    const length = largest(x, this.size);
    for (let side = 0; side < this.count; side++) {
      const excess = this.excess(side, x);
      const tolerance = this.row(side)[ROW_TOLERANCE];
      if (excess <= tolerance) continue;
      if (excess > 1e-12 * this.norm(side) * length + 2 * tolerance || excess > this.allowance(side, x))
        sides.push(side);
    }
  }

  /** Removes from `candidates` the one that x violates most, which is returned, and those that x satisfies. */
  takeWorst(candidates: List, x: Vector): Side {
    while (candidates.length > 0) {
      let kept = 0;
      let worst = 0;
      let deepest: f64 = 0;
      for (let k = 0; k < candidates.length; k++) {
        const side = candidates[k];
        const depth = this.excess(side, x) / this.norm(side);
        if (!(depth > 0)) continue;
        if (depth > deepest) {
          deepest = depth;
          worst = kept;
        }
        candidates[kept++] = side;
      }
      if (kept === 0) break;
      const side = candidates[worst];
      candidates[worst] = candidates[kept - 1];
      candidates.length = kept - 1;
      if (this.excess(side, x) > this.allowance(side, x)) return side;
    }
    return NO_SIDE;
  }

  /**
   * Whether `side`, whose normal is Σ weights[k] · the normal of active[k], is violated only because x has
   * drifted off the active sides.
   */
  isImplied(side: Side, x: Vector, active: List, weights: Vector): bool {
    let excess = this.excess(side, x);
    let allowance = this.allowance(side, x) + ROUNDING * this.norm(side) * largest(x, this.size);
    for (let k = 0; k < active.length; k++) {
      if (weights[k] === 0 || active[k] === PIN) continue;
      excess -= weights[k] * this.excess(active[k], x);
      allowance += abs(weights[k]) * this.allowance(active[k], x);
    }
    return excess <= 16 * allowance;
  }
}

export function createPolyhedron(size: i32, lower: Vector, upper: Vector, rows: Vector, count: i32): Polyhedron {
  return new Polyhedron(size, lower, upper, rows, count);
}
