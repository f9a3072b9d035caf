import { Scaling } from "../../../evaluate/kernels/scaling.ts";
import { INFEASIBLE, PIN } from "../../../numeric/kernels/codes.ts";
import { clamp, dot, largest } from "../../../numeric/kernels/dense.ts";
import { mustStop } from "../../../numeric/kernels/host.ts";
import { newList, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { CONFLICTING, HISTORY_LENGTH, NEED, PIVOTS, PLACING } from "../../../subsolve/kernels/history.ts";
import { fitRows } from "../../../subsolve/kernels/least-squares.ts";
import { Master } from "../../../subsolve/kernels/master.ts";
import { Polyhedron, Side } from "../../../subsolve/kernels/polyhedron.ts";
import { FIND_INSIDE } from "./codes.ts";
import { Exchange } from "./exchange.ts";
import { Separation } from "./separation.ts";
import {
  BLOCKING,
  CANCELLATION,
  FAINTEST_SLOPE,
  FAR_ON_RAY,
  IMBALANCE,
  NEAR_ON_RAY,
  ROW_EXCESS,
} from "./tolerances.ts";
import { WeightedPoints } from "./weighted-points.ts";
import { WorkingSet } from "./working-set.ts";

/** From this many variables on, a least-squares fit is worth its cost. */
const MANY_VARIABLES = 12;

/** The scaled linear program that finitely many index points leave of a linear semi-infinite one. */
@unmanaged
export class Relaxation {
  readonly set: Polyhedron;
  readonly master: Master;
  /** The index points of the rows that hold the vertex, or that conflict. */
  readonly active: WeightedPoints;
  private readonly workingSet: WorkingSet;
  /** For points other than the vertex. */
  private readonly aside: Separation;

  /** `origin` is all zeros. */
  constructor(
    private readonly exchange: Exchange,
    public scaling: Scaling,
    private readonly origin: Vector,
  ) {
    const size = exchange.size;
    const workingSet = new WorkingSet(exchange, scaling);
    this.set = workingSet.set;
    this.master = new Master(
      workingSet.set,
      newVector(size),
      newVector(size),
      newList(size),
      newVector(size * size),
      newList(HISTORY_LENGTH),
      newVector(size),
      newVector(size),
      exchange.callbacks[FIND_INSIDE],
    );
    this.active = new WeightedPoints(exchange);
    this.workingSet = workingSet;
    this.aside = new Separation(exchange);
  }

  get pivots(): i32 {
    return this.master.history[PIVOTS];
  }

  /** Begins with the samples, and with the points that are active, if any. */
  restart(scaling: Scaling): void {
    const exchange = this.exchange;
    const master = this.master;
    this.workingSet.scaling = scaling;
    this.scaling = scaling;
    this.workingSet.clear();
    exchange.scaleBounds(scaling, this.set.lower, this.set.upper);
    exchange.model.linearise(exchange.pieceCount, this.origin, this.origin, 1, newVector(1), master.cost);
    for (let j = 0; j < exchange.size; j++) {
      master.cost[j] *= scaling.variables[j] / scaling.objective;
      master.x[j] = exchange.start[j] / scaling.variables[j];
    }
    master.history.fill(0, HISTORY_LENGTH)[NEED] = PLACING;
    if (exchange.size >= MANY_VARIABLES && this.active.count === 0) this.beginAtFit();
    this.addPoints(this.active);
    this.addSamples(0);
  }

  /**
   * From nothing, the simplex method wanders for long among the many near copies of each row that matters. The error
   * of a least-squares fit ripples much as that of the best one does, so its peaks are a good first working set.
   */
  private beginAtFit(): void {
    const fit = this.aside;
    this.addSamples(1);
    const isFitted = fitRows(this.set, fit.x);
    this.workingSet.clear();
    if (!isFitted) return;
    for (let j = 0; j < this.exchange.size; j++) fit.x[j] *= this.scaling.variables[j];
    fit.measure();
    if (this.addViolated(fit) > 0) this.master.solve();
  }

  solve(): i32 {
    const master = this.master;
    const status = master.solve();
    this.active.count = 0;
    for (let k = 0; k < this.set.size; k++)
      if (isRow(master.sides[k])) this.workingSet.weigh(master.sides[k], max(0.0, master.multipliers[k]), this.active);
    if (status === INFEASIBLE && master.history[CONFLICTING] >= 0)
      this.workingSet.weigh(master.history[CONFLICTING], 1, this.active);
    return status;
  }

  /** Writes the point that lies so far along the ray from the vertex, in the user's units. */
  unscale(distance: f64, x: Vector): void {
    for (let j = 0; j < this.set.size; j++) {
      const scaled = distance > 0 ? this.master.x[j] + distance * this.master.ray[j] : this.master.x[j];
      x[j] = clamp(scaled, this.set.lower[j], this.set.upper[j]) * this.scaling.variables[j];
    }
  }

  addPoints(points: WeightedPoints): void {
    for (let k = 0; k < points.count; k++)
      if (this.exchange.piece(points.piece(k)).dimension > 0) this.workingSet.push(points.piece(k), points.point(k));
    for (let k = 0; k < points.count; k++) this.writeRows(points.piece(k));
  }

  /** Returns how many rows that made. */
  addViolated(separation: Separation): i32 {
    const before = this.set.count;
    for (let p = 0; p < this.exchange.pieceCount; p++) {
      if (this.exchange.piece(p).dimension === 0) continue;
      const count = min(separation.peakCount(p), this.exchange.mostPeaks);
      for (let k = 0; k < count; k++)
        if (separation.peak(p, k)[0] > 0) this.workingSet.push(p, separation.peak(p, k).from(1));
      this.writeRows(p);
    }
    return this.set.count - before;
  }

  /** Adds the peaks far along the ray. Returns whether any of them blocks it. */
  blockRay(): bool {
    const set = this.set;
    const before = set.count;
    for (let turn = 0; turn < 2; turn++) {
      this.unscale((turn === 0 ? NEAR_ON_RAY : FAR_ON_RAY) * (1 + largest(this.master.x, set.size)), this.aside.x);
      this.aside.measure();
      this.addViolated(this.aside);
    }
    for (let row = before; row < set.count; row++)
      if (set.times(row, this.master.ray) > BLOCKING * set.norm(row)) return true;
    return false;
  }

  /** Writes the vertex, with 0 for each variable that has a bound on its side. */
  writeOpenPart(open: Vector): Vector {
    const x = this.master.x;
    for (let j = 0; j < this.set.size; j++)
      open[j] = isFinite(x[j] > 0 ? this.set.upper[j] : this.set.lower[j]) ? 0 : x[j];
    return open;
  }

  fallsAlong(ray: Vector): bool {
    return -dot(this.master.cost, ray, this.set.size) >= FAINTEST_SLOPE * largest(ray, this.set.size);
  }

  /** Whether the terms of the active rows are far larger than their sums. */
  cancels(): bool {
    const set = this.set;
    const sides = this.master.sides;
    let sums: f64 = 1;
    for (let k = 0; k < set.size; k++)
      if (isRow(sides[k])) sums = max(sums, abs(set.limit(sides[k])) / set.norm(sides[k]));
    return largest(this.master.x, set.size) > CANCELLATION * sums;
  }

  /** Whether the multipliers meet each variable's equation to a small share of that equation's own terms. */
  isBalanced(): bool {
    const set = this.set;
    const master = this.master;
    for (let j = 0; j < set.size; j++) {
      if (master.cost[j] === 0) continue;
      let error = master.cost[j];
      let terms = abs(error);
      for (let k = 0; k < set.size; k++) {
        const term: f64 = isRow(master.sides[k]) ? max(0.0, master.multipliers[k]) * set.normal(master.sides[k])[j] : 0;
        error += term;
        terms += abs(term);
      }
      const bound = error > 0 ? set.lower[j] : set.upper[j];
      const isHeld = abs(master.x[j] - bound) <= ROW_EXCESS * abs(master.x[j]) + f64.MIN_VALUE;
      if (!(abs(error) <= IMBALANCE * terms || isHeld)) return false;
    }
    return true;
  }

  /** Those of the pieces that have at least so many indices. */
  private addSamples(leastDimension: i32): void {
    for (let p = 0; p < this.exchange.pieceCount && !mustStop(); p++) {
      if (this.exchange.piece(p).dimension < leastDimension) continue;
      this.workingSet.push(p, this.exchange.samplesOf(p).points, this.exchange.samplesOf(p).count);
      this.writeRows(p);
    }
  }

  private writeRows(piece: i32): void {
    const aim = this.exchange.aimFor(this.scaling, piece) / this.scaling.pieces[piece];
    this.workingSet.write(piece, this.origin, min(ROW_EXCESS, aim));
  }
}

function isRow(side: Side): bool {
  return side >= 0 && side !== PIN;
}
