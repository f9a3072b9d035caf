import type { Piece } from "../../../evaluate/model.ts";
import type { Peak } from "../../../separate/peak.ts";

/** How closely the integral is taken. Drops are in units of 1/ρ, so the integrand falls by a factor of e in each. */
export interface Accuracy {
  /** How far g may drop over the first panel beside a peak. */
  readonly firstDrop: number;
  /** The drop beyond which the integrand counts as 0. */
  readonly lastDrop: number;
  /** A panel is halved while its last Legendre terms exceed this share of the mass. The error is about its square. */
  readonly roughness: number;
  /** A peak takes its asymptotic form once it is this narrow, and this close to its Taylor model. */
  readonly sharpness: number;
  /** How many evaluations quadrature over two indices may take before expansion about the peaks replaces it. */
  readonly budget: number;
}

/** About nine digits of the integral. */
export const FINE: Accuracy = { firstDrop: 3, lastDrop: 30, roughness: 2e-5, sharpness: 3e-5, budget: 3e7 };
/** About four digits, so γ to 1e-4/ρ: far less than smoothing itself changes it. */
export const WORKING: Accuracy = { firstDrop: 10, lastDrop: 14, roughness: 3e-2, sharpness: 1e-2, budget: 2e6 };

/** exp(ρ g(x, ·)) for one piece. */
export interface Integrand {
  readonly piece: Piece;
  readonly x: Float64Array;
  readonly rho: number;
  /** The rounding error of g. */
  readonly noise: number;
  readonly accuracy: Accuracy;
}

/** The index's spread along one direction from a peak, independent of its spread along the others. */
export interface Spread {
  readonly direction: readonly number[];
  readonly mean: number;
  readonly deviation: number;
}

/** The part of the integral around one peak. It amounts to exp(ρ · height + logMass). */
export interface Bump {
  readonly peak: Peak;
  readonly height: number;
  readonly logMass: number;
  /** The mean drop below the height, and so the power of 1/ρ in the mass: ½ a smooth axis, 1 an axis that ends. */
  readonly order: number;
  /** The nodes of a quadrature rule, or the peak alone, with weights that sum to 1. */
  readonly points: Float64Array;
  readonly weights: Float64Array;
  /** What an expansion about the peak has in place of nodes. */
  readonly spreads: readonly Spread[];
  /** Whether the bump is narrow enough to move with its peak. */
  readonly sharp: boolean;
}

const WHOLE = Float64Array.of(1);

/** A bump with the peak as its only node. */
export function atom(peak: Peak, logMass = 0, order = 0, spreads: readonly Spread[] = [], sharp = true): Bump {
  return { peak, height: peak.value, logMass, order, points: peak.point, weights: WHOLE, spreads, sharp };
}

/** The one index point that best stands for a bump: its peak, or its mean where g is level along some axis. */
export function centreOf({ peak, spreads, sharp }: Bump, { g, indexSet, where }: Piece, x: Float64Array): Peak {
  if (sharp) return peak;
  const point = peak.point.map((from, axis) =>
    spreads.reduce((sum, { mean, direction }) => sum + mean * direction[axis], from),
  );
  const inBox = indexSet.ranges.every((ranges, axis) =>
    ranges.some(([low, high]) => low <= point[axis] && point[axis] <= high),
  );
  return inBox && where.every((condition) => condition.value(x, point) <= 0)
    ? { point, value: g.value(x, point) }
    : peak;
}

/**
 * The log-mass with which a bump enters an integral that is taken at a `fraction` of the ρ that is meant. A narrow
 * bump keeps the place that it would have at that ρ, just below its height, so γ does not stay short of V.
 */
export function fadedLogMass({ sharp, logMass }: Bump, fraction: number): number {
  return sharp ? fraction * logMass : logMass;
}

/** ρ, or the largest value at which g's rounding error still disturbs the integrand by under one part in 64. */
export function resolvable(rho: number, noise: number): number {
  return Math.min(rho, 1 / (64 * noise));
}
