import { nudged, writeGradients } from "../../evaluate/linearisation.ts";
import { NO_INDEX } from "../../evaluate/model.ts";
import type { Points } from "../../evaluate/points.ts";

import type { Side } from "../../subsolve/polyhedron.ts";
import type { Measured, NonlinearProgram, Subproblem } from "../../subsolve/sqp.ts";
import { nearestPeak } from "../../separate/nearest.ts";
import type { Peak } from "../../separate/peak.ts";
import { separate, type Separation } from "../../separate/separation.ts";
import type { MethodInput, WeightedPeak } from "../method.ts";
import { Lagrangian, type Holder } from "./lagrangian.ts";
import { scaledBounds, type Scaling } from "../../evaluate/scaling.ts";
import { NONLINEAR } from "./tolerances.ts";
import { WorkingSet } from "./working-set.ts";

/** A point in scaled variables, with the same in the user's units. */
export interface Iterate extends Measured {
  readonly unscaled: Float64Array;
  readonly separation: Separation;
}

/** An index point that was active or violated lately. */
interface Cut {
  readonly point: Float64Array;
  readonly born: number;
}

/** For how many iterations a cut is kept. Where peaks are not isolated, cuts are all that describes the constraint. */
const CUT_LIFE = 8;
/** The samples only guard against long steps, which is not worth more entries than this in every subproblem: 100 MB. */
const MOST_SAMPLE_ENTRIES = 1.25e7;

const SCRATCH = new Float64Array(1);

/**
 * A semi-infinite program as the SQP kernel sees it. Its violation is that of the true peaks. Its rows are renewed
 * at every point: the peaks there, a fixed coarse sample that guards against long steps, and recent cuts.
 */
export class ReducedProgram implements NonlinearProgram<Iterate> {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The index points of the last accepted subproblem that have multipliers. */
  active: readonly WeightedPeak[];
  readonly #input: MethodInput;
  readonly #scaling: Scaling;
  readonly #samples: readonly Points[];
  readonly #cuts: Cut[][];
  readonly #lagrangian: Lagrangian;
  #workingSet: WorkingSet | undefined;
  readonly #stride: Float64Array;
  #iteration = 0;
  #last: Float64Array | undefined;

  constructor(
    input: MethodInput,
    scaling: Scaling,
    samples: readonly Points[],
    active: readonly WeightedPeak[],
    peaksMove: boolean,
  ) {
    this.#input = input;
    this.#scaling = scaling;
    const entries = samples.reduce((sum, { count }) => sum + count * input.model.size, 0);
    this.#samples = entries <= MOST_SAMPLE_ENTRIES ? samples : samples.map(({ points }) => ({ points, count: 0 }));
    this.#stride = new Float64Array(input.model.size);
    this.#lagrangian = new Lagrangian(input.model, scaling, peaksMove);
    this.active = active;
    this.#cuts = samples.map(() => []);
    ({ lower: this.lower, upper: this.upper } = scaledBounds(input.model, input.start, scaling));
  }

  get hasPlateaus(): boolean {
    return this.#input.model.pieces.some(({ moving }) => moving);
  }

  measure(x: Float64Array): Iterate {
    const { variables, pieces, objective } = this.#scaling;
    const unscaled = x.slice();
    for (let j = 0; j < x.length; j++) unscaled[j] *= variables[j];
    const separation = separate(this.#input, unscaled);
    let violation = 0;
    for (let p = 0; p < pieces.length; p++) violation = Math.max(violation, separation.tops[p] / pieces[p]);
    return { x, unscaled, separation, objective: separation.objective / objective, violation };
  }

  linearise(point: Iterate, { gradient, hessian, set }: Subproblem): Side[] {
    const { model } = this.#input;
    const { variables, objective } = this.#scaling;
    const x = point.unscaled;
    writeGradients(model, model.objective, x, NO_INDEX, 1, SCRATCH, gradient);
    for (let j = 0; j < x.length; j++) gradient[j] *= variables[j] / objective;
    const { peaks } = point.separation;
    const holders = this.#passMultipliers(peaks);
    const held: Side[] = [];
    const workingSet = (this.#workingSet ??= new WorkingSet(model, this.#scaling, set));
    workingSet.clear();
    this.#iteration++;
    for (let p = 0; p < peaks.length; p++) {
      const firstRow = set.count;
      this.#choosePoints(workingSet, p, peaks[p]);
      workingSet.write(p, x);
      for (let k = 0; k < holders[p].length; k++) {
        const row = workingSet.rowOf(p, holders[p][k].position, Math.sign(holders[p][k].weight), firstRow);
        if (row >= 0) held.push(row);
      }
    }
    this.#measureStride(x);
    const write = (at: Float64Array): boolean => this.#lagrangian.writeHessian(at, holders, this.#stride, hessian);
    if (!write(x) && !write(nudged(model, x))) hessian.fill(0);
    return held;
  }

  revise(point: Iterate, trial: Iterate): void {
    const { model } = this.#input;
    const workingSet = this.#workingSet;
    if (!workingSet) return;
    model.pieces.forEach(({ g }, p) => {
      const peaks = trial.separation.peaks[p];
      for (let k = 0; g.dimension > 0 && k < peaks.length && k <= model.size && peaks[k].value > 0; k++) {
        workingSet.push(p, peaks[k].point);
        this.#cuts[p].push({ point: peaks[k].point, born: this.#iteration });
      }
      workingSet.write(p, point.unscaled);
    });
    workingSet.revalue(trial.unscaled);
  }

  accept(sides: readonly Side[], multipliers: readonly number[]): void {
    const active: WeightedPeak[] = [];
    for (let k = 0; this.#workingSet && k < sides.length; k++) {
      if (sides[k] >= 0) active.push(this.#workingSet.weigh(sides[k], multipliers[k]));
    }
    this.active = active;
  }

  /** The peaks come first, so that each has its position among the piece's points. */
  #choosePoints(workingSet: WorkingSet, piece: number, peaks: readonly Peak[]): void {
    const { size, pieces } = this.#input.model;
    const { g, indexSet } = pieces[piece];
    for (let k = 0; k < peaks.length && k < 2 * size + 20; k++) workingSet.push(piece, peaks[k].point);
    if (g.dimension === 0 || pieces[piece].moving) return;
    const cuts = this.#cuts[piece];
    let kept = 0;
    for (let k = 0; k < cuts.length; k++) {
      const cut = cuts[k];
      if (
        cut.born + CUT_LIFE <= this.#iteration ||
        nearestPeak(indexSet, peaks, cut.point).distance <= NONLINEAR.samePeak
      )
        continue;
      workingSet.push(piece, cut.point);
      cuts[kept++] = cut;
    }
    cuts.length = kept;
    workingSet.push(piece, this.#samples[piece].points, this.#samples[piece].count);
  }

  /** Sets the stride to the length of the last step, in each variable's units. */
  #measureStride(x: Float64Array): void {
    const { variables } = this.#scaling;
    const last = this.#last ?? x;
    let length = 0;
    for (let j = 0; j < x.length; j++) length = Math.max(length, Math.abs(x[j] - last[j]) / variables[j]);
    for (let j = 0; j < x.length; j++) this.#stride[j] = variables[j] * (length || 1e-3);
    this.#last = x;
  }

  /** Gives each multiplier to the peak that its point has become, and keeps the point as a cut unless it is that peak. */
  #passMultipliers(peaks: readonly (readonly Peak[])[]): Holder[][] {
    const { pieces } = this.#input.model;
    const holders = peaks.map((): Holder[] => []);
    for (let k = 0; k < this.active.length; k++) {
      const { piece, point, multiplier } = this.active[k];
      const { position, distance } = nearestPeak(pieces[piece].indexSet, peaks[piece], point);
      if (distance > NONLINEAR.samePeak) this.#cuts[piece].push({ point, born: this.#iteration });
      if (position < 0 || multiplier === 0 || (distance > NONLINEAR.nearPeak && peaks[piece].length > 1)) continue;
      const known = holders[piece].find((holder) => holder.position === position);
      if (known) known.weight += multiplier;
      else holders[piece].push({ position, point: peaks[piece][position].point, weight: multiplier });
    }
    return holders;
  }
}
