/** A piece that is affine in many indices over a convex set has one peak, which is found without sampling. */
import type { AffineCase, Piece } from "../evaluate/model.ts";
import { joinPoints, type Points } from "../evaluate/points.ts";
import { valueAt, type Affine } from "../model/sets/convex-set.ts";
import { addAffine, addGram, inset, maximiseLinear, type WorstCase } from "../model/sets/worst-case.ts";
import { cholesky, solveFactorised } from "../numeric/cholesky.ts";
import { addScaled, dot, largest } from "../numeric/dense.ts";
import { middle } from "../numeric/intervals/interval.ts";
import { createRandom } from "../numeric/random.ts";
import { createHintProgram } from "../subsolve/hint-program.ts";
import { patience } from "./patience.ts";
import type { Peak, PeakSearch } from "./peak.ts";

const MOST_SAMPLES = 6;
/** An index this close to a side or a corner, as a share of its range, is held there. */
const HELD = 1e-9;
/** A normal with no more than this share left when the others are taken out of it adds nothing to them. */
const DEPENDENT = 1e-10;
/** A ball that accounts for less than this share of the maximum hardly holds the peak. */
const LEAST_HOLD = 1e-3;

/** The point lies inside the set in spite of rounding, so that it gives a proved cut. */
function worstCaseOf({ set }: AffineCase, slopes: Float64Array, mustStop?: () => boolean): WorstCase {
  return maximiseLinear(
    inset(set),
    slopes.map((slope) => (Number.isFinite(slope) ? slope : 0)),
    { createProgram: createHintProgram, mustStop },
  );
}

export function searchAffine({ g }: Piece, affine: AffineCase, mustStop?: () => boolean): PeakSearch {
  const peakAt = (x: Float64Array): Peak => {
    const { point } = worstCaseOf(affine, affine.slopes.at(x), patience(mustStop));
    return { point, value: g.value(x, point) };
  };
  return { find: (x) => [peakAt(x)], climb: peakAt, remember: () => undefined, deepen: () => undefined };
}

/** The farthest points of the set in a few opposite directions. */
export function sampleAffine(affine: AffineCase): Points {
  const random = createRandom(MOST_SAMPLES);
  const directions = Array.from({ length: MOST_SAMPLES / 2 }, (_, k) =>
    Float64Array.from(affine.set.outer, () => (k === 0 ? 1 : random() - 0.5)),
  );
  return joinPoints(
    directions
      .flatMap((direction) => [direction, direction.map((entry) => -entry)])
      .map((slopes) => worstCaseOf(affine, slopes)),
  );
}

/** The free axes of a worst point, the curvature B of the round limits along them, and the normals of what else holds it. */
interface Face {
  readonly free: readonly number[];
  readonly bend: Float64Array;
  readonly normals: readonly Float64Array[];
}

function faceOf({ set: { outer, limits } }: AffineCase, { point, prices }: WorstCase): Face {
  const widthOf = (axis: number): number => outer[axis].high - outer[axis].low;
  const isCorner = (atom: Affine): boolean =>
    Math.abs(valueAt(atom, point)) <=
    HELD * atom.axes.reduce((sum, axis, k) => sum + Math.abs(atom.weights[k]) * widthOf(axis), 0);
  const active = limits.flatMap((limit, j) => (prices[j].own > 0 ? [{ ...limit, price: prices[j] }] : []));
  const corners = active.flatMap(({ isRound, atoms }) => (isRound ? [] : atoms.filter(isCorner)));
  const pinned = new Set(corners.flatMap(({ axes }) => (axes.length === 1 ? axes : [])));
  const curved = new Set(active.flatMap(({ isRound, atoms }) => (isRound ? atoms.flatMap(({ axes }) => axes) : [])));
  const free = [...curved].filter(
    (axis) =>
      !pinned.has(axis) &&
      Math.min(point[axis] - outer[axis].low, outer[axis].high - point[axis]) > HELD * widthOf(axis),
  );
  const bend = new Float64Array(free.length ** 2);
  for (const { isRound, atoms, bound, price } of active) if (isRound) addGram(bend, atoms, free, price.own / bound.low);
  const combine = (parts: readonly (readonly [Affine, number])[]): Float64Array => {
    const normal = new Float64Array(point.length);
    for (const [part, share] of parts) addAffine(normal, part, share);
    return Float64Array.from(free, (axis) => normal[axis]);
  };
  const ofLimits = active.map(({ linear, atoms, price }) =>
    combine([[linear, price.own], ...atoms.map((atom, k) => [atom, price.atoms[k]] as const)]),
  );
  return {
    free,
    bend,
    normals: [...ofLimits, ...corners.filter(({ axes }) => axes.length > 1).map((atom) => combine([[atom, 1]]))],
  };
}

/**
 * Where a ball hardly holds the peak, the maximum has a corner, or a curvature without bound, which no step would leave.
 * The curvature of the ball alone stands in for it, and leads to where the ball does hold.
 */
function steadyFaceOf(affine: AffineCase, slopes: Float64Array): Face {
  const { outer, limits } = affine.set;
  const worst = worstCaseOf(affine, slopes);
  const spread = slopes.reduce((sum, slope, axis) => sum + slope * (worst.point[axis] - middle(outer[axis])), 0);
  const isSlack = limits.every(
    ({ isRound, bound }, j) => !isRound || worst.prices[j].own * bound.low < LEAST_HOLD * spread,
  );
  if (!isSlack) return faceOf(affine, worst);
  const prices = limits.map(({ isRound, bound }, j) => ({ ...worst.prices[j], own: isRound ? spread / bound.low : 0 }));
  const face = faceOf(affine, { point: Float64Array.from(outer, middle), prices });
  return { ...face, normals: [Float64Array.from(face.free, (axis) => slopes[axis])] };
}

/**
 * Adds to `hessian`, which is in variables divided by `scales`, the weighted curvature that the peak's value gains
 * because the peak slides over the round part of its set: AᵀPA, where A is ∂a/∂x and P is B⁻¹ along the face.
 */
export function addSlidingMotion(
  affine: AffineCase,
  x: Float64Array,
  weight: number,
  scales: Float64Array,
  hessian: Float64Array,
): void {
  const { free, bend, normals } = steadyFaceOf(affine, affine.slopes.at(x));
  const [count, size] = [free.length, x.length];
  const diagonal = Float64Array.from(free, (_, k) => bend[k * (count + 1)]);
  const isDiagonal = bend.every((entry, k) => entry === 0 || k % (count + 1) === 0);
  if (count === 0 || (!isDiagonal && cholesky(bend, count, 0, bend) < count)) return;
  const solve = (side: Float64Array): Float64Array =>
    isDiagonal ? side.map((entry, k) => entry / diagonal[k]) : solveFactorised(bend, count, side.slice());
  const blocked: { normal: Float64Array; solved: Float64Array; square: number }[] = [];
  const slide = (side: Float64Array): Float64Array => {
    const step = solve(side);
    for (const { normal, solved, square } of blocked)
      addScaled(step, 0, -dot(normal, 0, step, 0, count) / square, solved, 0, count);
    return step;
  };
  for (const normal of normals) {
    const solved = slide(normal);
    const square = dot(normal, 0, solved, 0, count);
    if (square > DEPENDENT * dot(normal, 0, solve(normal), 0, count)) blocked.push({ normal, solved, square });
  }
  const partials = affine.slopes.partialsAt(x);
  const columns = new Map<number, Float64Array>();
  free.forEach((axis, k) =>
    partials[axis].variables.forEach((j, i) => {
      const column = columns.get(j) ?? new Float64Array(count);
      column[k] = partials[axis].rates[i] * scales[j];
      columns.set(j, column);
    }),
  );
  for (const [j, column] of columns) {
    const step = slide(column);
    if (!(largest(step) < Infinity)) continue;
    free.forEach((axis, k) => {
      const { variables, rates } = partials[axis];
      for (let i = 0; i < variables.length; i++)
        hessian[j * size + variables[i]] += weight * step[k] * rates[i] * scales[variables[i]];
    });
  }
}
