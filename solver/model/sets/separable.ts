/**
 * Where each atom has one axis, the Lagrangian falls apart into functions of one index with maxima in closed form.
 * Cutting planes then find the few multipliers, and their own multipliers mix the points into the worst (Dantzig and Wolfe).
 */
import { addScaled, clamp, dot } from "../../numeric/dense.ts";
import { magnitude, type Interval } from "../../numeric/intervals/interval.ts";
import { valueAt, type ConvexSet, type Limit } from "./convex-set.ts";
import type { Means, WorstCase } from "./worst-case.ts";

/** The atom weight·z + constant of a limit, and its place there. */
interface Atom {
  readonly limit: number;
  readonly position: number;
  readonly weight: number;
  readonly constant: number;
}

/** The largest multiplier, with the function and the limits scaled to about 1. */
const LARGEST_PRICE = 1e4;
const ROUNDS_A_LIMIT = 120;
const GAP = 1e-15;

/** A round limit counts by its square here. */
function excessOf({ isRound, atoms, linear, bound }: Limit, point: Float64Array): number {
  const norm = atoms.reduce((sum, atom) => sum + Math.abs(valueAt(atom, point)) ** (isRound ? 2 : 1), 0);
  return norm + valueAt(linear, point) - (isRound ? bound.low ** 2 : bound.low);
}

/** Maximises slope·z − bend·z² − Σ price·|atom| on a side. The slope falls at each corner in turn. */
function maximiseOnSide(
  { low, high }: Interval,
  slope: number,
  bend: number,
  corners: readonly { at: number; drop: number }[],
): number {
  let rise = corners.reduce((sum, { drop }) => sum + drop, slope);
  let from = -Infinity;
  for (const { at, drop } of [...corners, { at: Infinity, drop: 0 }]) {
    const top = bend > 0 ? rise / (2 * bend) : rise > 0 ? Infinity : -Infinity;
    if (top <= at) return clamp(Math.max(top, from), low, high);
    [from, rise] = [at, rise - 2 * drop];
  }
  return high;
}

export function maximiseSeparable(
  { outer, limits }: ConvexSet,
  slopes: Float64Array,
  { createProgram, mustStop }: Means,
): WorstCase {
  const [size, count] = [slopes.length, limits.length];
  const atomsOn = outer.map((): Atom[] => []);
  limits.forEach(({ atoms }, limit) =>
    atoms.forEach(({ axes, weights, constant }, position) =>
      atomsOn[axes[0]]?.push({ limit, position, weight: weights[0], constant }),
    ),
  );
  for (const atoms of atomsOn) atoms.sort((a, b) => b.constant / b.weight - a.constant / a.weight);
  const smoothSlopes = (prices: readonly number[]): Float64Array => {
    const rest = slopes.slice();
    limits.forEach(({ linear }, j) => linear.axes.forEach((axis, k) => (rest[axis] -= prices[j] * linear.weights[k])));
    return rest;
  };
  const respond = (prices: readonly number[]): Float64Array =>
    smoothSlopes(prices).map((slope, axis) => {
      let bend = 0;
      const corners = [];
      for (const { limit, weight, constant } of atomsOn[axis]) {
        if (!limits[limit].isRound) corners.push({ at: -constant / weight, drop: prices[limit] * Math.abs(weight) });
        else [slope, bend] = [slope - 2 * prices[limit] * weight * constant, bend + prices[limit] * weight ** 2];
      }
      return maximiseOnSide(outer[axis], slope, bend, corners);
    });

  const points = [respond(limits.map(() => 0))];
  const scale =
    slopes.reduce((sum, slope, axis) => sum + Math.abs(slope) * (outer[axis].high - outer[axis].low), 0) || 1;
  const units = limits.map(
    (limit) => Math.max(Math.abs(excessOf(limit, points[0])), magnitude(limit.bound) ** (limit.isRound ? 2 : 1)) || 1,
  );
  const program = createProgram(
    Float64Array.of(...units.map(() => 0), 1),
    Float64Array.of(...units.map(() => 0), -Infinity),
    Float64Array.of(...units.map(() => LARGEST_PRICE), Infinity),
  );
  const origin = dot(slopes, 0, points[0], 0, size);
  let best = { value: Infinity, prices: limits.map(() => 0), point: points[0] };
  let mixed = points[0];
  for (
    let prices = best.prices, floor = -Infinity;
    count > 0 && points.length < ROUNDS_A_LIMIT * count && !mustStop?.();
    points.push(respond(prices))
  ) {
    const point = points[points.length - 1];
    const [gain, excesses] = [
      (dot(slopes, 0, point, 0, size) - origin) / scale,
      limits.map((limit) => excessOf(limit, point)),
    ];
    const value = excesses.reduce((sum, excess, j) => sum - (prices[j] * excess) / scale, gain);
    if (value < best.value) best = { value, prices, point };
    if (best.value - floor <= GAP) break;
    program.addRow(Float64Array.of(...excesses.map((excess, j) => -excess / units[j]), -1), -gain);
    const { status, x, active } = program.solve();
    const next = units.map((unit, j) => (Math.max(0, x[j]) * scale) / unit);
    if (status !== "optimal") break;
    mixed = new Float64Array(size);
    for (const { row, multiplier } of active) if (row >= 0) addScaled(mixed, 0, multiplier, points[row], 0, size);
    if (next.every((price, j) => price === prices[j])) break;
    [prices, floor] = [next, x[count]];
  }

  const prices = limits.map(({ isRound, atoms, bound }, j) => ({
    own: best.prices[j] * (isRound ? 2 * bound.low : 1),
    atoms: atoms.map(
      (atom) => best.prices[j] * (isRound ? 2 * valueAt(atom, best.point) : Math.sign(valueAt(atom, best.point))),
    ),
  }));
  // On a corner, an atom's multiplier is whatever balances the slope.
  smoothSlopes(best.prices).forEach((slope, axis) => {
    let rest = atomsOn[axis].reduce(
      (sum, { limit, position, weight }) => sum - prices[limit].atoms[position] * weight,
      slope,
    );
    for (const { limit, position, weight, constant } of atomsOn[axis]) {
      if (limits[limit].isRound || best.point[axis] !== -constant / weight) continue;
      const { own, atoms } = prices[limit];
      const share = clamp(atoms[position] + rest / weight, -own, own);
      [rest, atoms[position]] = [rest - (share - atoms[position]) * weight, share];
    }
  });
  return { point: mixed.map((position, axis) => clamp(position, outer[axis].low, outer[axis].high)), prices };
}
