/** Maximises a linear function over a convex set, in floating point. The multipliers are what a proof needs. */
import { cholesky, solveFactorised } from "../../numeric/cholesky.ts";
import { clamp, dot, largest } from "../../numeric/dense.ts";
import { between, exactly, magnitude } from "../../numeric/intervals/interval.ts";
import { valueAt, type Affine, type ConvexSet, type Limit } from "./convex-set.ts";
import { maximiseSeparable } from "./separable.ts";

/** Makes a linear program that minimises cost·x within bounds, subject to rows·x ≤ limits that are added between solves. */
export type CreateProgram = (
  cost: Float64Array,
  lower: Float64Array,
  upper: Float64Array,
) => {
  addRow(row: Float64Array, limit: number): void;
  solve(mustStop?: () => boolean): {
    readonly status: string;
    readonly x: Float64Array;
    readonly active: readonly { readonly row: number; readonly multiplier: number }[];
  };
};

export interface Means {
  readonly createProgram: CreateProgram;
  readonly mustStop?: () => boolean;
}

/** The multipliers of one limit: its own, and one for each atom, whose dual norm is at most that. */
export interface Price {
  readonly own: number;
  readonly atoms: readonly number[];
}

export interface WorstCase {
  readonly point: Float64Array;
  readonly prices: readonly Price[];
}

/** Up to this many limits whose atoms each have one axis are solved for in the space of their multipliers. */
const FEW_LIMITS = 12;
const MOST_EXCHANGES = 40;
const MOST_CUT_ROUNDS = 2000;
/** A limit that is exceeded by less than this share of its bound is met. */
const MET = 1e-12;
const INSET = 1e-11;

/** A set that is a shade smaller, so that its points are in the given one in spite of rounding. */
export function inset({ outer, inner, limits }: ConvexSet): ConvexSet {
  const margin = (size: number): number => INSET * (size || 1);
  return {
    inner,
    outer: outer.map((side, axis) =>
      between(Math.max(side.low, inner[axis].low), Math.min(side.high, inner[axis].high)),
    ),
    limits: limits.map((limit) => ({ ...limit, bound: exactly(limit.bound.low - margin(magnitude(limit.bound))) })),
  };
}

export function addAffine(target: Float64Array, { axes, weights }: Affine, factor: number): void {
  axes.forEach((axis, k) => (target[axis] += factor * weights[k]));
}

/** What is left of the slopes for the sides of the box to balance. */
export function residualOf(slopes: Float64Array, limits: readonly Limit[], prices: readonly Price[]): Float64Array {
  const residual = slopes.slice();
  limits.forEach(({ linear, atoms }, j) => {
    addAffine(residual, linear, -prices[j].own);
    atoms.forEach((atom, k) => addAffine(residual, atom, -prices[j].atoms[k]));
  });
  return residual;
}

/** Adds `factor` times MᵀM to a matrix over the `free` axes, where the rows of M are the atoms. */
export function addGram(matrix: Float64Array, atoms: readonly Affine[], free: readonly number[], factor: number): void {
  const places = new Map(free.map((axis, k) => [axis, k]));
  for (const { axes, weights } of atoms) {
    const columns = axes.map((axis) => places.get(axis) ?? -1);
    columns.forEach((row, i) => {
      for (let k = 0; row >= 0 && k < columns.length; k++)
        if (columns[k] >= 0) matrix[row * free.length + columns[k]] += factor * weights[i] * weights[k];
    });
  }
}

function factorOn(atoms: readonly Affine[], free: readonly number[]): Float64Array | null {
  const factor = new Float64Array(free.length ** 2);
  addGram(factor, atoms, free, 1);
  return cholesky(factor, free.length, 0, factor) === free.length ? factor : null;
}

/** The factor with no axis held, which every search over one ellipsoid begins with. */
const wholeFactors = new WeakMap<readonly Affine[], Float64Array>();

/** One ellipsoid in a box. With some axes held on its sides the maximum has a closed form, and the held ones are exchanged. */
function maximiseOnEllipsoid(
  { outer, limits }: ConvexSet,
  slopes: Float64Array,
  { mustStop }: Means,
): WorstCase | null {
  const [{ atoms, bound }] = limits;
  const held = new Map<number, number>();
  const normsAt = (point: Float64Array): number[] => atoms.map((atom) => valueAt(atom, point));
  for (let round = 0; round < MOST_EXCHANGES + slopes.length && !mustStop?.(); round++) {
    const free = [...slopes.keys()].filter((axis) => !held.has(axis));
    const size = free.length;
    const point = slopes.map((_, axis) => held.get(axis) ?? 0);
    const factor = (held.size === 0 && wholeFactors.get(atoms)) || factorOn(atoms, free);
    if (!factor) return null;
    if (held.size === 0) wholeFactors.set(atoms, factor);
    const pulls = new Float64Array(slopes.length);
    for (const atom of atoms) addAffine(pulls, atom, -valueAt(atom, point));
    const pull = Float64Array.from(free, (axis) => pulls[axis]);
    const rise = Float64Array.from(free, (axis) => slopes[axis]);
    const [centre, direction] = [pull, rise.slice()].map((side) => solveFactorised(factor, size, side));
    free.forEach((axis, k) => (point[axis] = centre[k]));
    const room = bound.low ** 2 - Math.hypot(...normsAt(point)) ** 2;
    const step = Math.sqrt(Math.max(room, MET * bound.low ** 2) / dot(rise, 0, direction, 0, size));
    free.forEach((axis, k) => (point[axis] += step < Infinity ? step * direction[k] : 0));
    const prices = [{ own: bound.low / step, atoms: normsAt(point).map((value) => value / step) }];
    const residual = residualOf(slopes, limits, prices);
    const beyond = (axis: number): number =>
      Math.abs(point[axis] - clamp(point[axis], outer[axis].low, outer[axis].high));
    const outside = free.filter((axis) => beyond(axis) > 0).sort((a, b) => beyond(b) - beyond(a));
    const loose = [...held].filter(
      ([axis, side]) => outer[axis].low < outer[axis].high && residual[axis] * (side === outer[axis].high ? 1 : -1) < 0,
    );
    if (outside.length + loose.length === 0) return room >= 0 ? { point, prices } : null;
    // Exchanging many at once is quick, but can cycle.
    const most = round < MOST_EXCHANGES ? Infinity : 1;
    for (const axis of outside.slice(0, most)) held.set(axis, clamp(point[axis], outer[axis].low, outer[axis].high));
    for (const [axis] of loose.slice(0, outside.length > 0 && most === 1 ? 0 : most)) held.delete(axis);
  }
  return null;
}

/** Any set, by a linear program that gains a supporting plane of each limit that it breaks. A polytope takes one round. */
function maximiseByCuts(
  { outer, limits }: ConvexSet,
  slopes: Float64Array,
  { createProgram, mustStop }: Means,
): WorstCase {
  const scale = largest(slopes) || 1;
  const program = createProgram(
    slopes.map((slope) => -slope / scale),
    Float64Array.from(outer, ({ low }) => low),
    Float64Array.from(outer, ({ high }) => high),
  );
  const cuts: { limit: number; normal: number[] }[] = [];
  const cut = (limit: number, normal: number[]): void => {
    const { linear, atoms, bound } = limits[limit];
    const row = new Float64Array(slopes.length);
    addAffine(row, linear, 1);
    atoms.forEach((atom, k) => addAffine(row, atom, normal[k]));
    program.addRow(
      row,
      atoms.reduce((rest, atom, k) => rest - normal[k] * atom.constant, bound.low),
    );
    cuts.push({ limit, normal });
  };
  limits.forEach(({ atoms }, limit) => atoms.length === 0 && cut(limit, []));
  let solution = program.solve(mustStop);
  for (let round = 0; round < MOST_CUT_ROUNDS && solution.status === "optimal" && !mustStop?.(); round++) {
    const before = cuts.length;
    limits.forEach(({ isRound, atoms, linear, bound }, limit) => {
      const values = atoms.map((atom) => valueAt(atom, solution.x));
      const norm = isRound ? Math.hypot(...values) : values.reduce((sum, value) => sum + Math.abs(value), 0);
      if (norm > 0 && norm + valueAt(linear, solution.x) - bound.low > MET * (norm + magnitude(bound)))
        cut(
          limit,
          values.map((value) => (isRound ? value / norm : Math.sign(value))),
        );
    });
    if (cuts.length === before) break;
    solution = program.solve(mustStop);
  }
  const prices = limits.map(({ atoms }) => ({ own: 0, atoms: atoms.map(() => 0) }));
  for (const { row, multiplier } of solution.active.filter((side) => side.row >= 0)) {
    const price = prices[cuts[row].limit];
    price.own += scale * multiplier;
    cuts[row].normal.forEach((entry, k) => (price.atoms[k] += scale * multiplier * entry));
  }
  return { point: solution.x.slice(), prices };
}

export function maximiseLinear(set: ConvexSet, slopes: Float64Array, means: Means): WorstCase {
  const { limits } = set;
  if (limits.length <= FEW_LIMITS && limits.every(({ atoms }) => atoms.every(({ axes }) => axes.length <= 1)))
    return maximiseSeparable(set, slopes, means);
  return (
    (limits.length === 1 && limits[0].isRound && maximiseOnEllipsoid(set, slopes, means)) ||
    maximiseByCuts(set, slopes, means)
  );
}
