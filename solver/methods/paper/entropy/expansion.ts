import { atom, type Bump, type Integrand, type Spread } from "./bump.ts";
import { axisOf, bend, frameAt, inner, taylorOf, type Axis, type Frame, type Taylor, type Vector } from "./frame.ts";
import { integrateCell, type Cell, type Line } from "./line.ts";
import type { Peak } from "../../../separate/peak.ts";

/** The integral along one axis of a frame, with its moments. */
interface Factor extends Spread {
  readonly mass: number;
  readonly order: number;
}

/** The least room that an axis is given, so that a peak wedged in a corner keeps some mass. */
const LEAST_ROOM = 1e-9;

/** How far the peak's part of the set reaches along an axis, forwards for `side` 1 and backwards for −1. */
function room(frame: Frame, axis: Axis, side: number, peak: Peak, peaks: readonly Peak[]): number {
  const direction = axis.direction.map((entry) => side * entry);
  const limits = direction.map((rate, i) =>
    rate === 0 ? Infinity : (frame.box[i][rate > 0 ? 1 : 0] - peak.point[i]) / rate,
  );
  for (const condition of frame.conditions) {
    const onIt = frame.walls.some((wall) => wall.condition === condition);
    const [value, rate, curve] = [
      Math.min(0, condition.value),
      inner(direction, condition.gradient),
      bend(condition, direction),
    ];
    const root = Math.sqrt(rate * rate - 2 * curve * value);
    const crossing = rate > 0 ? (-2 * value) / (rate + root) : (root - rate) / curve;
    if (onIt ? axis.inward && crossing > LEAST_ROOM ** 0.5 : crossing >= 0) limits.push(crossing);
  }
  for (const other of peaks) {
    const apart = direction.map((_, i) => other.point[i] - peak.point[i]);
    const approach = inner(apart, direction);
    if (approach > 0) limits.push(inner(apart, apart) / (2 * approach));
  }
  return Math.max(
    LEAST_ROOM,
    limits.reduce((least, limit) => Math.min(least, limit)),
  );
}

/** Laplace's closed form, where the spike along the axis is a plain exponential or Gaussian with room to spare. */
function closedForm({ rho, noise, accuracy }: Integrand, axis: Axis, space: number): Factor | null {
  const { direction, slope, curvature, inward } = axis;
  const width = inward ? 1 / (rho * slope) : 1 / Math.sqrt(rho * Math.max(0, curvature));
  // A peak is located only so well that what is left of its slope would raise it by a few rounding errors.
  const tilt = slope ** 2 <= 32 * curvature * noise ? 0 : rho * slope;
  const otherTerm = (inward ? Math.sqrt(rho * Math.abs(curvature)) : tilt) * width;
  if (!(width <= accuracy.sharpness && otherTerm <= accuracy.sharpness && width * accuracy.lastDrop <= space))
    return null;
  return inward
    ? { direction, mass: width, mean: width, deviation: width, order: 1 }
    : { direction, mass: Math.sqrt(2 * Math.PI) * width, mean: 0, deviation: width, order: 0.5 };
}

/** The integral of the Taylor model along an axis, for a spike that is wide, flat or cut off by a wall. */
function integrateModel({ rho, accuracy }: Integrand, axis: Axis, behind: number, ahead: number): Factor {
  const height = (t: number): number => -axis.slope * Math.abs(t) - (Math.max(0, axis.curvature) * t * t) / 2;
  const panels: { positions: readonly number[]; masses: number[] }[] = [];
  const line: Line = {
    rho,
    accuracy,
    height,
    add(positions, measures) {
      const masses = positions.map((t, k) => measures[k] * Math.exp(rho * height(t)));
      panels.push({ positions, masses });
      return masses;
    },
    retract: () => panels.pop(),
  };
  integrateCell(line, { position: 0, height: 0, range: [-behind, ahead] });
  const integrate = (of: (t: number) => number): number =>
    panels.reduce((sum, { positions, masses }) => sum + inner(masses, positions.map(of)), 0);
  const mass = integrate(() => 1) || Number.MIN_VALUE;
  const mean = integrate((t) => t) / mass;
  const deviation = Math.sqrt(integrate((t) => (t - mean) ** 2) / mass);
  return { direction: axis.direction, mass, mean, deviation, order: (-rho * integrate(height)) / mass };
}

/** Whether g keeps to its Taylor model as far along the axis as the spike reaches, or as rounding lets one see. */
function keepsToModel({ piece, x, rho, noise, accuracy }: Integrand, g: Taylor, axis: Axis, peak: Peak): boolean {
  const drop = Math.max(2 / rho, (16 * noise) / accuracy.sharpness);
  const reach = axis.inward ? drop / axis.slope : Math.sqrt((2 * drop) / axis.curvature);
  return (axis.inward ? [reach] : [reach, -reach]).every((t) => {
    const probe = peak.point.map((coordinate, i) => coordinate + t * axis.direction[i]);
    const step: Vector = axis.direction.map((_, i) => probe[i] - peak.point[i]);
    const model = g.value + inner(step, g.gradient) + bend(g, step) / 2;
    return Math.abs(piece.g.value(x, probe) - model) <= accuracy.sharpness * drop;
  });
}

function multiplyOut(peak: Peak, frame: Frame, factors: readonly Factor[], sharp: boolean): Bump {
  const logMass = factors.reduce((sum, { mass }) => sum + Math.log(mass), frame.logVolume);
  const order = factors.reduce((sum, factor) => sum + factor.order, 0);
  return atom(peak, logMass, order, factors, sharp);
}

function measureAxes(
  integrand: Integrand,
  peak: Peak,
  peaks: readonly Peak[],
): { frame: Frame; axes: { axis: Axis; behind: number; ahead: number; closed: Factor | null }[] } {
  const frame = frameAt(integrand, peak.point);
  const axes = frame.axes.map((axis) => {
    const ahead = room(frame, axis, 1, peak, peaks);
    const behind = axis.inward ? 0 : room(frame, axis, -1, peak, peaks);
    return { axis, behind, ahead, closed: closedForm(integrand, axis, axis.inward ? ahead : Math.min(behind, ahead)) };
  });
  return { frame, axes };
}

/** A peak's asymptotic form, or null where that would fall short of the accuracy. `peaks` are its neighbours. */
export function expandSharpPeak(integrand: Integrand, peak: Peak, peaks: readonly Peak[]): Bump | null {
  const { frame, axes } = measureAxes(integrand, peak, peaks);
  const factors = axes.map(({ closed }) => closed);
  if (!factors.every((factor) => factor !== null)) return null;
  return axes.every(({ axis }) => keepsToModel(integrand, frame.g, axis, peak))
    ? multiplyOut(peak, frame, factors, true)
    : null;
}

/** The same for one index, where the frame is plain and the methods spend most of their time. */
export function expandSharpCell(
  integrand: Integrand,
  peak: Peak,
  { position, range }: Cell,
  span: number,
): Bump | null {
  const behind = position - range[0];
  const ahead = range[1] - position;
  const inward = behind === 0 || ahead === 0;
  const unit = ahead === 0 ? -span : span;
  const g = taylorOf(integrand.piece.g, integrand.x, peak.point);
  const axis = axisOf([unit], inward, unit * g.gradient[0], unit * unit * g.hessian[0][0]);
  const factor = closedForm(integrand, axis, (inward ? behind + ahead : Math.min(behind, ahead)) / span);
  return factor && keepsToModel(integrand, g, axis, peak)
    ? atom(peak, Math.log(span * factor.mass), factor.order, [factor])
    : null;
}

/**
 * The integral about a peak as a product of integrals along the axes of its frame. That is exact where g is a sum of
 * linear or quadratic functions of one index each, and otherwise right to leading order in 1/ρ.
 */
export function expandPeak(integrand: Integrand, peak: Peak, peaks: readonly Peak[]): Bump {
  const { frame, axes } = measureAxes(integrand, peak, peaks);
  const factors = axes.map(
    ({ axis, behind, ahead, closed }) => closed ?? integrateModel(integrand, axis, behind, ahead),
  );
  return multiplyOut(
    peak,
    frame,
    factors,
    axes.every(({ closed }) => closed !== null),
  );
}
