/**
 * The linear exchange method in a basis that is orthonormal on samples of the constraints. In an ill-conditioned one,
 * such as high powers of y, a slope of 1e-11 can lead to a far better optimum, and no other method can see it.
 */
import { linearise, roundingOf, type Linearisation } from "../../evaluate/linearisation.ts";
import type { Model } from "../../evaluate/model.ts";
import { joinPoints, NO_INDICES, pointAt, type Points } from "../../evaluate/points.ts";
import { addScaled, clamp, dot, largest } from "../../numeric/dense.ts";
import type { MasterSolution } from "../../numeric/master.ts";
import { DenseMaster } from "../../subsolve/lp.ts";
import { Polyhedron } from "../../subsolve/polyhedron.ts";
import { whiten, type Whitening } from "../../numeric/whiten.ts";
import { coarseSample } from "../../separate/samples.ts";
import { isDefined, separate, settleLevel } from "../../separate/separation.ts";
import type { Proposal, MethodInput, WeightedPeak } from "../method.ts";
import { measureScaling, type Scaling } from "../../evaluate/scaling.ts";
import { aimFor, recordIteration } from "./aims.ts";

const MOST_ROUNDS = 40;

export interface Conditioning extends Whitening {
  readonly samples: readonly Linearisation[];
  readonly scaling: Scaling;
}

export function measureConditioning(model: Model, x: Float64Array): Conditioning {
  const samples = model.pieces.map((piece) => linearise(model, piece.g, x, coarseSample(piece)));
  const scaling = measureScaling(model, x, samples);
  const count = samples.reduce((sum, each) => sum + each.count, 0);
  const columns = Array.from(x, (_, j) => {
    const column = new Float64Array(count);
    let at = 0;
    samples.forEach(({ rows, count }, p) => {
      for (let k = 0; k < count; k++) column[at++] = rows[k * x.length + j] / scaling.pieces[p];
    });
    return column;
  });
  return { ...whiten(columns), samples, scaling };
}

/** The linear program in the distances from the start along each direction. */
class Correction {
  readonly lp: DenseMaster;
  vertex: MasterSolution | undefined;
  readonly #input: MethodInput;
  readonly #conditioning: Conditioning;
  readonly #set: Polyhedron;
  /** For each row that is no bound, its point, and its multiplier in the user's units when its own is 1. */
  readonly #origins = new Map<number, WeightedPeak>();

  constructor(input: MethodInput, conditioning: Conditioning) {
    const { model, start } = input;
    const { directions, samples, scaling } = conditioning;
    this.#input = input;
    this.#conditioning = conditioning;
    this.#set = new Polyhedron(directions.length);
    start.forEach((value, j) => {
      const normal = Float64Array.from(directions, (direction) => direction[j]);
      const unit = largest(normal);
      if (unit > 0 && model.upper[j] < Infinity) this.#set.add(normal, 0, 1 / unit, (model.upper[j] - value) / unit);
      if (unit > 0 && model.lower[j] > -Infinity) this.#set.add(normal, 0, -1 / unit, (value - model.lower[j]) / unit);
    });
    samples.forEach((points, piece) => this.add(piece, points));
    const cost = this.#along(linearise(model, model.objective, start, NO_INDICES).rows, 0);
    const scaled = cost.map((slope) => slope / scaling.objective);
    this.lp = new DenseMaster(this.#set, scaled, new Float64Array(directions.length));
  }

  add(piece: number, points: Points): void {
    const { model, start } = this.#input;
    const { scaling } = this.#conditioning;
    const { g, equality } = model.pieces[piece];
    const { values, rows } = linearise(model, g, start, points);
    values.forEach((value, k) => {
      const normal = this.#along(rows, k * model.size);
      for (const sign of equality ? [1, -1] : [1]) {
        const factor = sign / scaling.pieces[piece];
        const row = this.#set.add(normal, 0, factor, -factor * value, 1e-15);
        this.#origins.set(row, { piece, point: pointAt(points, k), value: 0, multiplier: factor * scaling.objective });
      }
    });
  }

  get x(): Float64Array {
    const { model, start } = this.#input;
    const x = start.slice();
    this.#conditioning.directions.forEach((direction, k) =>
      addScaled(x, 0, this.vertex?.x[k] ?? 0, direction, 0, x.length),
    );
    return x.map((value, j) => clamp(value, model.lower[j], model.upper[j]));
  }

  get active(): WeightedPeak[] {
    return (this.vertex?.active ?? []).flatMap(({ row: side, multiplier }) => {
      const origin = this.#origins.get(side);
      return origin ? { ...origin, multiplier: origin.multiplier * multiplier } : [];
    });
  }

  #along(rows: Float64Array, from: number): Float64Array {
    return Float64Array.from(this.#conditioning.directions, (each) => dot(rows, from, each, 0, each.length));
  }
}

/** Goes on from `task.start` and the points that were `active` there, until the violation is down to rounding. */
export function exchangeReconditioned(
  input: MethodInput,
  conditioning: Conditioning,
  active: readonly WeightedPeak[],
): Proposal {
  const { model } = input;
  const correction = new Correction(input, conditioning);
  for (const peak of active) correction.add(peak.piece, joinPoints([peak]));
  for (let round = 1, pivots = 0; ; round++) {
    const { status } = (correction.vertex = correction.lp.solve(() => input.interruption() !== null));
    const { x } = correction;
    const separation = separate(input, x);
    if (status === "infeasible" || status === "stalled" || !isDefined(separation))
      return { ending: "stalled", reason: "The linear program did not settle.", x: input.start };
    recordIteration(input, x, separation, correction.lp.pivots - pivots, 0);
    const violated = separation.peaks.map((peaks, p) => {
      const { rows } = linearise(model, model.pieces[p].g, x, joinPoints(peaks.slice(0, 1)));
      const floor = Math.max(aimFor(input, conditioning.scaling, p), peaks.length > 0 ? roundingOf(rows, x) / 30 : 0);
      return peaks.filter(({ value }, k) => value > floor && k < 2 * model.size + 20);
    });
    const settled = violated.every((peaks) => peaks.length === 0) || (round > 1 && correction.lp.pivots === pivots);
    if (settled || round === MOST_ROUNDS || input.interruption()) {
      const ending = settled && status === "optimal" ? "converged" : "stalled";
      return {
        ending,
        reason: "No peak stands out from rounding.",
        x: settleLevel(input, x),
        active: correction.active,
      };
    }
    pivots = correction.lp.pivots;
    violated.forEach((peaks, piece) => correction.add(piece, joinPoints(peaks)));
  }
}
