import { Scaling } from "../../../evaluate/kernels/scaling.ts";
import { List, mark, newList, newVector, release, Vector } from "../../../numeric/kernels/memory.ts";
import { Polyhedron } from "../../../subsolve/kernels/polyhedron.ts";
import { Measured } from "../../../subsolve/kernels/sqp.ts";
import { IS_MOVING, NUDGE } from "./codes.ts";
import { CUT_LIFE, Cuts } from "./cuts.ts";
import { Exchange } from "./exchange.ts";
import { writeHessian } from "./lagrangian.ts";
import { Separation } from "./separation.ts";
import { NEAR_PEAK, SAME_PEAK } from "./tolerances.ts";
import { WeightedPoints } from "./weighted-points.ts";
import { WorkingSet } from "./working-set.ts";

/** The samples only guard against long steps, which is not worth more entries than this in every subproblem: 100 MB. */
const MOST_SAMPLE_ENTRIES: f64 = 1.25e7;
/** The stride before the first step, scaled. */
const FIRST_STRIDE: f64 = 1e-3;

/** A point in scaled variables. Its separation has the same in the user's units. */
@unmanaged
export class Iterate extends Measured {
  readonly separation: Separation;

  constructor(exchange: Exchange) {
    super(newVector(exchange.size));
    this.separation = new Separation(exchange);
  }
}

/**
 * A semi-infinite program as the SQP kernel sees it. Its violation is that of the true peaks. Its rows are renewed
 * at every point: the peaks there, a fixed coarse sample that guards against long steps, and recent cuts.
 */
@unmanaged
export class ReducedProgram {
  readonly lower: Vector;
  readonly upper: Vector;
  readonly hasPlateaus: bool;
  readonly set: Polyhedron;
  /** The index points of the last accepted subproblem that have multipliers. */
  readonly active: WeightedPoints;
  /** The peaks that those points have become, and the position of each among the peaks of its piece. */
  private readonly holders: WeightedPoints;
  private readonly positions: List;
  private readonly workingSet: WorkingSet;
  private readonly cuts: List;
  private readonly usesSamples: bool;
  private readonly stride: Vector;
  private readonly last: Vector;
  private iteration: i32 = 0;

  constructor(
    private readonly exchange: Exchange,
    public scaling: Scaling,
  ) {
    const size = exchange.size;
    const workingSet = new WorkingSet(exchange, scaling);
    const cuts = newList(exchange.pieceCount);
    let samples: f64 = 0;
    for (let p = 0; p < exchange.pieceCount; p++) {
      cuts.push(changetype<i32>(new Cuts(exchange.piece(p).dimension)));
      samples += exchange.samplesOf(p).count;
    }
    this.lower = newVector(size);
    this.upper = newVector(size);
    this.hasPlateaus = exchange.hasMovingSets;
    this.set = workingSet.set;
    this.active = new WeightedPoints(exchange);
    this.holders = new WeightedPoints(exchange);
    this.positions = newList(size + 1);
    this.workingSet = workingSet;
    this.cuts = cuts;
    this.usesSamples = samples * size <= MOST_SAMPLE_ENTRIES;
    this.stride = newVector(size);
    this.last = newVector(size);
  }

  /** Forgets all but the active points. */
  restart(scaling: Scaling): void {
    this.workingSet.scaling = scaling;
    this.scaling = scaling;
    this.exchange.scaleBounds(scaling, this.lower, this.upper);
    this.iteration = 0;
    for (let p = 0; p < this.cuts.length; p++) this.cutsOf(p).count = 0;
  }

  newPoint(): Iterate {
    return new Iterate(this.exchange);
  }

  measure(point: Iterate): void {
    const scaling = this.scaling;
    const separation = point.separation;
    for (let j = 0; j < this.exchange.size; j++) separation.x[j] = point.x[j] * scaling.variables[j];
    separation.measure();
    point.objective = separation.objective / scaling.objective;
    point.violation = 0;
    for (let p = 0; p < this.exchange.pieceCount; p++)
      point.violation = max(point.violation, separation.top(p) / scaling.pieces[p]);
  }

  linearise(point: Iterate, gradient: Vector, hessian: Vector, held: List): void {
    const exchange = this.exchange;
    const separation = point.separation;
    const x = separation.x;
    const holders = this.holders;
    this.passMultipliers(separation);
    this.measureStride(point.x);
    this.workingSet.clear();
    this.iteration++;
    for (let p = 0; p < exchange.pieceCount; p++) {
      const first = this.set.count;
      this.choosePoints(p, separation);
      this.workingSet.write(p, x);
      for (let k = 0; k < holders.count; k++) {
        if (holders.piece(k) !== p) continue;
        const row = this.workingSet.rowOf(this.positions[k], holders.multiplier(k) < 0 ? -1 : 1, first);
        if (row >= 0) held.push(row);
      }
    }
    const before = mark();
    exchange.model.linearise(exchange.pieceCount, x, x, 1, newVector(1), gradient);
    for (let j = 0; j < exchange.size; j++) gradient[j] *= this.scaling.variables[j] / this.scaling.objective;
    if (!writeHessian(exchange, this.scaling, x, holders, this.stride, hessian)) {
      const nudged = changetype<Vector>(exchange.ask(NUDGE, changetype<usize>(x)));
      if (!writeHessian(exchange, this.scaling, nudged, holders, this.stride, hessian))
        hessian.clear(exchange.size * exchange.size);
    }
    release(before);
  }

  revise(point: Iterate, trial: Iterate): void {
    const exchange = this.exchange;
    const separation = trial.separation;
    for (let p = 0; p < exchange.pieceCount; p++) {
      const most = exchange.piece(p).dimension > 0 ? min(separation.peakCount(p), exchange.size + 1) : 0;
      for (let k = 0; k < most && separation.peak(p, k)[0] > 0; k++) {
        this.workingSet.push(p, separation.peak(p, k).from(1));
        this.addCut(p, separation.peak(p, k).from(1));
      }
      this.workingSet.write(p, point.separation.x);
    }
    this.workingSet.revalue(separation.x);
  }

  accept(sides: List, multipliers: Vector): void {
    this.active.count = 0;
    for (let k = 0; k < sides.length; k++)
      if (sides[k] >= 0) this.workingSet.weigh(sides[k], multipliers[k], this.active);
  }

  /** The peaks come first, so that each has its position among the piece's points. */
  private choosePoints(p: i32, separation: Separation): void {
    const workingSet = this.workingSet;
    const count = min(separation.peakCount(p), this.exchange.mostPeaks);
    for (let k = 0; k < count; k++) workingSet.push(p, separation.peak(p, k).from(1));
    if (!this.keepsPoints(p)) return;
    const cuts = this.cutsOf(p);
    const known = cuts.count;
    cuts.count = 0;
    for (let k = 0; k < known; k++) {
      const born = cuts.at(k)[0];
      const point = cuts.at(k).from(1);
      if (born + CUT_LIFE <= this.iteration) continue;
      if (separation.distanceTo(p, separation.nearestPeak(p, point), point) <= SAME_PEAK) continue;
      workingSet.push(p, point);
      cuts.add(point, born);
    }
    const samples = this.exchange.samplesOf(p);
    if (this.usesSamples) workingSet.push(p, samples.points, samples.count);
  }

  /** Sets the stride to the length of the last step, in each variable's units. */
  private measureStride(scaled: Vector): void {
    const size = this.exchange.size;
    let length: f64 = 0;
    for (let j = 0; j < size && this.iteration > 0; j++) length = max(length, abs(scaled[j] - this.last[j]));
    for (let j = 0; j < size; j++) this.stride[j] = this.scaling.variables[j] * (length || FIRST_STRIDE);
    this.last.copy(scaled, size);
  }

  /** Gives each multiplier to the peak that its point has become, and keeps the point as a cut unless it is that peak. */
  private passMultipliers(separation: Separation): void {
    const active = this.active;
    const holders = this.holders;
    holders.count = this.positions.length = 0;
    for (let k = 0; k < active.count; k++) {
      const p = active.piece(k);
      const position = separation.nearestPeak(p, active.point(k));
      const distance = separation.distanceTo(p, position, active.point(k));
      if (distance > SAME_PEAK) this.addCut(p, active.point(k));
      if (position < 0 || active.multiplier(k) === 0 || (distance > NEAR_PEAK && separation.peakCount(p) > 1)) continue;
      let known = 0;
      while (known < holders.count && (this.positions[known] !== position || holders.piece(known) !== p)) known++;
      if (known === holders.count) {
        holders.add(p, separation.peak(p, position).from(1), 0);
        this.positions.push(position);
      }
      holders.raise(known, active.multiplier(k));
    }
  }

  /** Whether an index point of the piece means the same at another x. */
  private keepsPoints(p: i32): bool {
    return this.exchange.piece(p).dimension > 0 && !this.exchange.piece(p).has(IS_MOVING);
  }

  private addCut(p: i32, point: Vector): void {
    if (this.keepsPoints(p)) this.cutsOf(p).add(point, this.iteration);
  }

  private cutsOf(p: i32): Cuts {
    return changetype<Cuts>(this.cuts[p]);
  }
}
