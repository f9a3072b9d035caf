import type { Model } from "../evaluate/model.ts";
import { ON_VARIABLES } from "../expression/graph.ts";
import { largest } from "../numeric/dense.ts";
import { pointAt } from "../evaluate/points.ts";
import { nearestPeak } from "../separate/nearest.ts";
import { coarseSample, samplePiece } from "../separate/samples.ts";
import { measureScaling } from "../evaluate/scaling.ts";
import type { Separation } from "../separate/separation.ts";
import type { Proposal, WeightedPeak } from "../methods/method.ts";
import type { Options } from "../model/options.ts";
import { Conditions, type Balance, type Force } from "./balance.ts";

export interface Stationarity {
  /** Every point that is active or violated, with its multiplier, which may be 0. */
  readonly points: readonly WeightedPeak[];
  /** The points at which the condition was measured, with their gradients. */
  readonly forces: readonly Force[];
  readonly onBounds: Float64Array;
  readonly residual: number;
}

/** Index points closer than this fraction of their set are shown as one. */
const SAME_POINT = 1e-3;
/** How far from x, in scaled variables, a gradient may be taken. */
const NEXT_TO = 3e-9;

/**
 * Measures the residual of Theorem 2.2's condition, with the method's own multipliers or else the best that there are.
 * At a point of least violation the method's own are kept, since they weigh the constraints that conflict.
 */
export function measureStationarity(
  model: Model,
  options: Options,
  { x, active = [], ending }: Proposal,
  separation: Separation,
): Stationarity {
  const conditions = new Conditions(model, x);
  const own = conditions.judge(conditions.forcesAt(active), 1e-3 * options.optimality);
  const fitted =
    own.residual > options.optimality && ending !== "infeasible"
      ? fitMultipliers(model, options, conditions, separation, active)
      : own;
  const { onBounds, residual, forces } = fitted.residual < own.residual ? fitted : own;
  // Where the condition fails, a multiplier on a point that is not active means nothing.
  const meant =
    residual <= options.optimality ? forces : forces.filter(({ value }) => value >= -100 * options.tolerance);
  return { points: gatherPoints(model, options, separation, meant), forces, onBounds, residual };
}

/** Fits to the peaks; then to further samples too, since g may be active along a whole stretch; then to the tips of cones. */
function fitMultipliers(
  model: Model,
  { optimality, tolerance }: Options,
  conditions: Conditions,
  separation: Separation,
  known: readonly WeightedPeak[],
): Balance {
  const peaks = separation.peaks.flatMap((found, piece) =>
    found.slice(0, 2 * model.size + 20).map((peak) => ({ ...peak, piece, multiplier: 0 })),
  );
  const { x } = conditions;
  const scaling = measureScaling(model, x, model.pieces.map(coarseSample));
  const typical = scaling.variables.map((size) => scaling.objective / size);
  const fitTo = (points: readonly WeightedPeak[]): Balance => {
    const forces = conditions.forcesAt(points);
    const first = conditions.judge(conditions.fit(forces, typical), 0);
    if (first.residual <= optimality) return first;
    const second = conditions.judge(
      conditions.fit(
        forces,
        first.sizes.map((size, j) => Math.max(size, 1e-12 * typical[j])),
      ),
      0,
    );
    return second.residual < first.residual ? second : first;
  };
  const onPeaks = fitTo([...peaks, ...known]);
  if (onPeaks.residual <= optimality || separation.violation > 1e3 * tolerance) return onPeaks;
  const onStretches = fitTo([...peaks, ...known, ...stretches(model, separation)]);
  if (onStretches.residual <= optimality) return onStretches;
  const active = peaks.filter(({ value }) => value >= -tolerance);
  return sampleGradients(model, conditions, active, typical, scaling.variables, optimality) ?? onPeaks;
}

/**
 * At the tip of a cone, such as norm(x) ≤ t at 0, one gradient is not enough. Gradients are gathered from points
 * next to x, each in the direction in which the last ones still promise a descent, until they balance.
 */
function sampleGradients(
  model: Model,
  conditions: Conditions,
  active: readonly WeightedPeak[],
  typical: Float64Array,
  variables: Float64Array,
  enough: number,
): Balance | null {
  const cornered = active.filter(({ piece }) => hasCone(model, piece));
  let forces = conditions.forcesAt(active);
  for (let round = 0; cornered.length > 0 && round < Math.min(60, 20 + 4 * model.size); round++) {
    const balance = conditions.judge(conditions.fit(forces, typical), enough, typical);
    if (balance.residual <= enough) return balance;
    const descent = balance.errors.map((error, j) => (balance.onBounds[j] === 0 ? -error / typical[j] : 0));
    const length = largest(descent);
    forces = [
      ...forces,
      ...conditions.forcesAt(
        cornered,
        conditions.x.map((value, j) => value + (NEXT_TO * variables[j] * descent[j]) / length),
      ),
    ];
  }
  return null;
}

function hasCone({ problem: { graph }, pieces }: Model, piece: number): boolean {
  return graph.reachable([pieces[piece].g.node], ON_VARIABLES).some((node) => graph.kind[node] === "length");
}

function stretches(model: Model, { tops }: Separation): WeightedPeak[] {
  return model.pieces.flatMap((each, piece) => {
    if (each.g.dimension === 0 || tops[piece] === -Infinity) return [];
    const samples = samplePiece(each, 200 + 4 * each.g.support.length);
    return Array.from({ length: samples.count }, (_, k) => ({
      piece,
      point: pointAt(samples, k),
      value: 0,
      multiplier: 0,
    }));
  });
}

/** The active peaks, each with the multipliers of the points that stand for it, and any other points that have one. */
function gatherPoints(
  { pieces }: Model,
  { tolerance }: Options,
  { peaks }: Separation,
  forces: readonly WeightedPeak[],
): WeightedPeak[] {
  const multipliers = peaks.map((found) => found.map(() => 0));
  const others: WeightedPeak[] = [];
  for (const { piece, point, value, multiplier } of forces) {
    if (multiplier === 0) continue;
    const { position, distance } = nearestPeak(pieces[piece].indexSet, peaks[piece], point);
    if (distance <= SAME_POINT) multipliers[piece][position] += multiplier;
    else others.push({ piece, point, value, multiplier });
  }
  const active: WeightedPeak[] = [];
  peaks.forEach((found, piece) =>
    found.forEach(({ point, value }, k) => {
      const multiplier = multipliers[piece][k];
      if (multiplier !== 0 || value >= -tolerance || pieces[piece].equality)
        active.push({ piece, point, value, multiplier });
    }),
  );
  return active.concat(others);
}
