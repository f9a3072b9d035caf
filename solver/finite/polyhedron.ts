import { addScaled, dot, largest } from "./dense.ts";

/**
 * One inequality a·x ≤ b of a polyhedron: a row's position, or a negative number for a bound.
 * An equality is a pair of opposite rows.
 */
export type Side = number;

export const lowerSide = (variable: number): Side => -1 - 2 * variable;
export const upperSide = (variable: number): Side => -2 - 2 * variable;
/** The variable of a bound. */
export const variableOf = (side: Side): number => (-1 - side) >> 1;
/** The one entry of a bound's normal. */
export const signOf = (side: Side): number => (side & 1 ? -1 : 1);

/** How many roundings a sum of products is allowed before its excess counts. */
const ROUNDING = 4 * Number.EPSILON;

/** Bounds and dense rows, shared by the LP and QP kernels. */
export class Polyhedron {
  readonly size: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  rows: Float64Array;
  readonly limits: number[] = [];
  /** For each row, an excess that does not count as a violation. */
  readonly tolerances: number[] = [];
  /** For each row, its largest entry. */
  readonly norms: number[] = [];

  constructor(size: number, lower?: Float64Array, upper?: Float64Array) {
    this.size = size;
    this.lower = lower ?? new Float64Array(size).fill(-Infinity);
    this.upper = upper ?? new Float64Array(size).fill(Infinity);
    this.rows = new Float64Array(32 * size);
  }

  get count(): number {
    return this.limits.length;
  }

  /** Adds the row `factor` · source[from…] · x ≤ limit, each entry times its `scales` if any, and returns its side. */
  add(source: Float64Array, from: number, factor: number, limit: number, tolerance = 0, scales?: Float64Array): Side {
    const { size } = this;
    const side = this.limits.length;
    if ((side + 1) * size > this.rows.length) {
      const grown = new Float64Array(2 * this.rows.length);
      grown.set(this.rows);
      this.rows = grown;
    }
    const { rows } = this;
    let norm = 0;
    for (let j = 0, at = side * size; j < size; j++) {
      const entry = factor * source[from + j] * (scales ? scales[j] : 1);
      rows[at + j] = entry;
      if (entry > norm || Number.isNaN(entry)) norm = entry;
      else if (-entry > norm) norm = -entry;
    }
    this.limits.push(limit);
    this.tolerances.push(tolerance);
    this.norms.push(norm);
    return side;
  }

  /** Keeps the first `count` rows. */
  truncate(count: number): void {
    // Popping keeps the arrays' storage, which setting their length to 0 would give up.
    while (this.limits.length > count) {
      this.limits.pop();
      this.tolerances.pop();
      this.norms.pop();
    }
  }

  clear(): void {
    this.truncate(0);
  }

  limit(side: Side): number {
    if (side >= 0) return this.limits[side];
    return signOf(side) < 0 ? -this.lower[variableOf(side)] : this.upper[variableOf(side)];
  }

  norm(side: Side): number {
    return side >= 0 ? this.norms[side] : 1;
  }

  /** The side's normal times the vector that starts at `from`. */
  times(side: Side, vector: Float64Array, from = 0): number {
    if (side >= 0) return dot(this.rows, side * this.size, vector, from, this.size);
    return signOf(side) * vector[from + variableOf(side)];
  }

  /** target += factor · the side's normal. */
  addNormal(side: Side, factor: number, target: Float64Array): void {
    if (side >= 0) addScaled(target, 0, factor, this.rows, side * this.size, this.size);
    else target[variableOf(side)] += factor * signOf(side);
  }

  excess(side: Side, x: Float64Array): number {
    return this.times(side, x) - this.limit(side);
  }

  /** The largest excess that may be put down to the row's tolerance and to rounding. */
  allowance(side: Side, x: Float64Array): number {
    let terms = Math.abs(this.limit(side));
    if (side < 0) return ROUNDING * terms;
    for (let j = 0, at = side * this.size; j < this.size; j++) terms += Math.abs(this.rows[at + j] * x[j]);
    return this.tolerances[side] + ROUNDING * terms;
  }

  /** The sides that x violates. */
  exceeded(x: Float64Array): Side[] {
    const sides: Side[] = [];
    for (let j = 0; j < this.size; j++) {
      if (x[j] < this.lower[j]) sides.push(lowerSide(j));
      else if (x[j] > this.upper[j]) sides.push(upperSide(j));
    }
    const { rows, size, limits, tolerances, norms } = this;
    const length = largest(x);
    for (let i = 0; i < limits.length; i++) {
      const excess = dot(rows, i * size, x, 0, size) - limits[i];
      if (excess <= tolerances[i]) continue;
      if (excess > 1e-12 * norms[i] * length + 2 * tolerances[i] || excess > this.allowance(i, x)) sides.push(i);
    }
    return sides;
  }

  /** Removes from `candidates` the one that x violates most, which is returned, and those that x satisfies. */
  takeWorst(candidates: Side[], x: Float64Array): Side | undefined {
    const { rows, size, limits, norms } = this;
    for (;;) {
      let kept = 0;
      let worst = 0;
      let deepest = 0;
      for (let k = 0; k < candidates.length; k++) {
        const side = candidates[k];
        const depth =
          side >= 0 ? (dot(rows, side * size, x, 0, size) - limits[side]) / norms[side] : this.excess(side, x);
        if (!(depth > 0)) continue;
        if (depth > deepest) {
          deepest = depth;
          worst = kept;
        }
        candidates[kept++] = side;
      }
      if (kept === 0) return undefined;
      const side = candidates[worst];
      candidates[worst] = candidates[kept - 1];
      candidates.length = kept - 1;
      if (this.excess(side, x) > this.allowance(side, x)) return side;
    }
  }

  /**
   * Whether `side`, whose normal is Σ weights[k] · the normal of active[k], is violated only because x has
   * drifted off the active sides.
   */
  isImplied(side: Side, x: Float64Array, active: readonly Side[], weights: Float64Array): boolean {
    let excess = this.excess(side, x);
    let allowance = this.allowance(side, x) + ROUNDING * this.norm(side) * largest(x);
    active.forEach((other, k) => {
      if (weights[k] === 0) return;
      excess -= weights[k] * this.excess(other, x);
      allowance += Math.abs(weights[k]) * this.allowance(other, x);
    });
    return excess <= 16 * allowance;
  }
}
