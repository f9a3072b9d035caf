/**
 * At a large ρ, G is low only in a curved valley some 1/ρ wide, in which the peaks keep their heights relative to one
 * another. These steps say how the heights should change, and let the Newton model find the x that does it.
 */
import { addScaled, dot } from "../../../numeric/dense.ts";
import { fadedLogMass } from "../entropy/bump.ts";
import type { Share } from "../entropy/integral.ts";
import type { PeakSearch } from "../../../separate/peak.ts";
import type { NewtonModel } from "./newton-model.ts";
import type { Penalty, PenaltyPoint } from "./penalty.ts";

/** One number for each share of each term. */
type Separation = readonly (readonly number[])[];

/** ∇G as it would be, to first order, if each bump were lifted. */
function liftedGradient({ gradient, terms }: PenaltyPoint, lifts: Separation): Float64Array {
  const lifted = gradient.slice();
  terms.forEach(({ mu, stiffness, integral }, t) => {
    const { shares, slopes, rho } = integral;
    const meanLift = shares.reduce((sum, { weight }, k) => sum + weight * lifts[t][k], 0);
    addScaled(lifted, 0, stiffness * meanLift, integral.gradient, 0, lifted.length);
    shares.forEach(({ weight }, k) => {
      const force = mu * rho * weight * (lifts[t][k] - meanLift);
      for (let i = 0; i < lifted.length; i++) lifted[i] += force * (slopes[k].mean[i] - integral.gradient[i]);
    });
  });
  return lifted;
}

/** A sharp bump moves with its peak. A broad one is measured where it was. */
function heightOf({ position, piece: { g }, bump }: Share, x: Float64Array, searches: readonly PeakSearch[]): number {
  if (bump.sharp && g.dimension > 0) return searches[position].climb(x, bump.peak.point).value;
  const values = new Float64Array(bump.weights.length);
  g.values(x, bump.points, values.length, values);
  return dot(values, 0, bump.weights, 0, values.length);
}

/** How much higher than the linear model each bump is after the step. */
function overshoots(from: PenaltyPoint, step: Float64Array, searches: readonly PeakSearch[]): Separation | null {
  const moved = from.x.map((value, i) => value + step[i]);
  const x = from.penalty.problem.set.project(moved) ?? moved;
  const excess = from.terms.map(({ integral }) =>
    integral.shares.map((share, k) => {
      const { rows, mean } = integral.slopes[k];
      const rise =
        heightOf(share, x, searches) - (share.bump.sharp ? share.bump.height : heightOf(share, from.x, searches));
      return rise - dot(rows.length === x.length ? rows : mean, 0, step, 0, x.length);
    }),
  );
  return excess.every((some) => some.every(Number.isFinite)) ? excess : null;
}

/** The step that `lifts` ask for, bent to follow the valley. Null where the bend is too large to trust. */
function bendStep(
  model: NewtonModel,
  step: Float64Array,
  lifts: Separation | null,
  searches: readonly PeakSearch[],
): Float64Array | null {
  const excess = overshoots(model.point, step, searches);
  if (!excess) return null;
  const total = excess.map((some, t) => some.map((height, k) => height + (lifts?.[t][k] ?? 0)));
  const bent = model.solve(liftedGradient(model.point, total));
  return model.lengthOf(bent.map((entry, i) => entry - step[i])) <= model.lengthOf(step) ? bent : null;
}

/** The second-order correction of the Newton step. */
export function correction(model: NewtonModel, searches: readonly PeakSearch[]): Float64Array | null {
  const bent = bendStep(model, model.step, null, searches);
  return bent && bent.map((entry, i) => entry - model.step[i]);
}

/**
 * The step from a minimum of G to that of `next`. The multipliers hardly change on the way, so γ shrinks as 1/√ρ, and
 * each bump keeps its share: its height above γ shrinks as 1/ρ, but for what makes up its loss of width.
 */
export function predict(model: NewtonModel, next: Penalty, searches: readonly PeakSearch[]): Float64Array {
  const { point } = model;
  const lifts = point.terms.map(({ integral }, t) => {
    const gamma = integral.value * Math.sqrt(point.penalty.rho / next.rho);
    const growth = next.sharpness[t] / integral.rho;
    return integral.shares.map(({ bump }) => {
      const aboveGamma = bump.height - integral.top.value - integral.gap;
      const narrowed = { ...bump, logMass: bump.logMass - bump.order * Math.log(growth) };
      const loss =
        fadedLogMass(bump, integral.rho / point.penalty.meant) - fadedLogMass(narrowed, next.sharpness[t] / next.meant);
      return bump.height - (gamma + aboveGamma / growth + loss / next.sharpness[t]);
    });
  });
  const straight = model.solve(liftedGradient(point, lifts));
  return bendStep(model, straight, lifts, searches) ?? straight;
}
