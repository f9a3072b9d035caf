import { linearise, nudged } from "../../compile/linearisation.ts";
import { NO_INDEX } from "../../compile/model.ts";
import { joinPoints, NO_INDICES, type Points } from "../../compile/points.ts";
import { largest } from "../../finite/dense.ts";
import type { Polyhedron, Side } from "../../finite/polyhedron.ts";
import type { Measured, Program, Subproblem } from "../../finite/sqp.ts";
import { nearestPeak } from "../../index-set/nearest.ts";
import type { Peak } from "../../index-set/peak.ts";
import { measureHeights, type Heights } from "../heights.ts";
import type { Task, WeightedPeak } from "../method.ts";
import { PeakMotion } from "./peak-motion.ts";
import { scaledBounds, type Scaling } from "./scaling.ts";
import { WorkingSet } from "./working-set.ts";

/** A point in scaled variables, with the same in the user's units. */
export interface Surveyed extends Measured {
  readonly unscaled: Float64Array;
  readonly heights: Heights;
}

/** An index point that was active or violated lately. */
interface Cut {
  readonly point: Float64Array;
  readonly born: number;
}

/** For how many iterations a cut is kept. Where peaks are not isolated, cuts are all that describes the constraint. */
const CUT_LIFE = 8;
/** A multiplier passes to a peak within this fraction of the index set. */
const NEAR = 0.25;
/** A cut this close to a peak is dropped: two rows so nearly parallel would only magnify rounding. */
const SAME = 1e-4;

const ONE = Float64Array.of(1);

/**
 * A semi-infinite program as the SQP kernel sees it. Its violation is that of the true peaks. Its rows are renewed
 * at every point: the peaks there, a fixed coarse sample that guards against long steps, and recent cuts.
 */
export class ReducedProgram implements Program<Surveyed> {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The index points of the last accepted subproblem that have multipliers. */
  active: readonly WeightedPeak[];
  readonly #task: Task;
  readonly #scaling: Scaling;
  readonly #samples: readonly Points[];
  readonly #cuts: Cut[][];
  readonly #motions: (PeakMotion | undefined)[] = [];
  readonly #peaksMove: boolean;
  #workingSet: WorkingSet | undefined;
  #iteration = 0;
  #last: Float64Array | undefined;

  constructor(
    task: Task,
    scaling: Scaling,
    samples: readonly Points[],
    active: readonly WeightedPeak[],
    peaksMove: boolean,
  ) {
    this.#task = task;
    this.#scaling = scaling;
    this.#samples = samples;
    this.#peaksMove = peaksMove;
    this.active = active;
    this.#cuts = samples.map(() => []);
    [this.lower, this.upper] = scaledBounds(task.model, task.start, scaling);
  }

  measure(x: Float64Array): Surveyed {
    const { variables, pieces, objective } = this.#scaling;
    const unscaled = x.slice();
    for (let j = 0; j < x.length; j++) unscaled[j] *= variables[j];
    const heights = measureHeights(this.#task, unscaled);
    let violation = 0;
    for (let p = 0; p < pieces.length; p++) violation = Math.max(violation, heights.tops[p] / pieces[p]);
    return { x, unscaled, heights, objective: heights.objective / objective, violation };
  }

  linearise(point: Surveyed, { gradient, hessian, set }: Subproblem): Side[] {
    const { model } = this.#task;
    const { variables, objective } = this.#scaling;
    const x = point.unscaled;
    const { rows } = linearise(model, model.objective, x, NO_INDICES);
    for (let j = 0; j < x.length; j++) gradient[j] = (rows[j] * variables[j]) / objective;
    const workingSet = (this.#workingSet = new WorkingSet(model, this.#scaling, set));
    const peaks = point.heights.peaks.map((found) =>
      found.length > 2 * x.length + 20 ? found.slice(0, 2 * x.length + 20) : found,
    );
    const weights = this.#passMultipliers(peaks);
    const held: Side[] = [];
    const last = this.#last;
    const stride = last ? largest(point.x.map((value, j) => value - last[j])) : Infinity;
    this.#iteration++;
    model.pieces.forEach(({ g, indexSet }, p) => {
      const cuts = (this.#cuts[p] = this.#cuts[p].filter(
        ({ point, born }) =>
          born + CUT_LIFE > this.#iteration && nearestPeak(indexSet, peaks[p], point).distance > SAME,
      ));
      const sides = workingSet.add(p, linearise(model, g, x, joinPoints([...peaks[p], ...cuts])));
      for (const [k, weight] of weights[p].entries())
        if (weight !== 0 && sides[k] >= 0) held.push(weight > 0 ? sides[k] : sides[k] + 1);
      if (g.dimension > 0) workingSet.add(p, linearise(model, g, x, this.#samples[p]));
    });
    this.#writeHessian(stride, x, peaks, weights, hessian);
    if (!Number.isFinite(largest(hessian)))
      this.#writeHessian(stride, nudged(model, x), peaks, weights, hessian.fill(0));
    if (!Number.isFinite(largest(hessian))) hessian.fill(0);
    this.#last = point.x;
    return held;
  }

  revise(point: Surveyed, trial: Surveyed, set: Polyhedron): void {
    const { model } = this.#task;
    const workingSet = this.#workingSet;
    if (!workingSet) return;
    model.pieces.forEach(({ g }, p) => {
      const violated = trial.heights.peaks[p].filter(({ value }, k) => value > 0 && k <= model.size);
      if (g.dimension === 0 || violated.length === 0) return;
      workingSet.add(p, linearise(model, g, point.unscaled, joinPoints(violated)));
      for (const peak of violated) this.#cuts[p].push({ point: peak.point, born: this.#iteration });
    });
    let values = NO_INDEX;
    workingSet.origins.forEach(({ piece, source, position, sign }, row) => {
      if (source !== workingSet.origins[row - 1]?.source) {
        values = new Float64Array(source.count);
        model.pieces[piece].g.values(trial.unscaled, source.points, source.count, values);
      }
      set.limits[row] = (-sign * values[position]) / this.#scaling.pieces[piece];
    });
  }

  accept(rows: readonly Side[], multipliers: readonly number[]): void {
    const workingSet = this.#workingSet;
    if (workingSet) this.active = rows.map((row, k) => workingSet.weigh(row, multipliers[k]));
  }

  /** Gives each multiplier to the peak that its point has become, and keeps the point as a cut unless it is that peak. */
  #passMultipliers(peaks: readonly (readonly Peak[])[]): Float64Array[] {
    const { pieces } = this.#task.model;
    const weights = peaks.map((found) => new Float64Array(found.length));
    for (const { piece, point, multiplier } of this.active) {
      const { position, distance } = nearestPeak(pieces[piece].indexSet, peaks[piece], point);
      if (position >= 0 && (distance <= NEAR || peaks[piece].length === 1)) weights[piece][position] += multiplier;
      if (distance > SAME) this.#cuts[piece].push({ point, born: this.#iteration });
    }
    return weights;
  }

  #writeHessian(
    lastStep: number,
    x: Float64Array,
    peaks: readonly (readonly Peak[])[],
    weights: readonly Float64Array[],
    hessian: Float64Array,
  ): void {
    const { model } = this.#task;
    const { variables, objective } = this.#scaling;
    const stride = variables.map((size) => size * (lastStep > 0 && lastStep < Infinity ? lastStep : 1e-3));
    model.objective.addHessian(x, NO_INDEX, 1, ONE, hessian);
    model.pieces.forEach((piece, p) => {
      if (largest(weights[p]) === 0) return;
      if (!piece.g.linear) piece.g.addHessian(x, joinPoints(peaks[p]).points, peaks[p].length, weights[p], hessian);
      if (piece.g.dimension === 0 || !this.#peaksMove) return;
      const motion = (this.#motions[p] ??= new PeakMotion(piece, model.size));
      for (const [k, weight] of weights[p].entries())
        if (weight > 0) motion.addCurvature(x, peaks[p][k].point, weight, stride, hessian);
    });
    for (let i = 0; i < model.size; i++) {
      for (let j = 0; j < model.size; j++) hessian[i * model.size + j] *= (variables[i] * variables[j]) / objective;
    }
  }
}
