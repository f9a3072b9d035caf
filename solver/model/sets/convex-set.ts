import { ON_VARIABLES, type Graph } from "../../expression/graph.ts";
import { cholesky, solveFactorised } from "../../numeric/plain-cholesky.ts";
import { dot } from "../../numeric/dense.ts";
import { outline, type Box, type Ranges } from "../../numeric/intervals/boxes.ts";
import {
  add,
  between,
  clamp,
  divide,
  EVERYTHING,
  exactly,
  magnitude,
  middle,
  multiply,
  negate,
  ONE,
  reach,
  square,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import { isCompact, isMoving } from "../index-set.ts";
import type { IndexSet } from "../problem.ts";
import { readCondition, root, type Condition } from "./conditions.ts";
import type { Form } from "./forms.ts";
import { boundEndlessSides, clipRanges } from "./narrow.ts";
import { encloseConvexSet, Quadratic } from "./quadratic.ts";

/** constant + Σ weights[k]·z[axes[k]] */
export interface Affine {
  readonly constant: number;
  readonly axes: readonly number[];
  readonly weights: readonly number[];
}

/** ‖atoms‖ + linear ≤ bound, in the 2-norm if it is round, when it has no linear part, and otherwise in the 1-norm. */
export interface Limit {
  readonly isRound: boolean;
  readonly atoms: readonly Affine[];
  readonly linear: Affine;
  /** With the low end the limit implies the user's condition, and with the high end it follows from it. */
  readonly bound: Interval;
}

/** An index set in plain numbers, between one a shade smaller and one a shade larger. */
export interface ConvexSet {
  /** Finite, and holds the set. */
  readonly outer: Box;
  /** Its points that keep the limits at their low bounds are in the set. A side that the limits imply is endless. */
  readonly inner: Box;
  readonly limits: readonly Limit[];
}

const NO_TERMS: Affine = { constant: 0, axes: [], weights: [] };
const known = new WeakMap<IndexSet, ConvexSet | null>();

export function valueAt({ constant, axes, weights }: Affine, point: ArrayLike<number>): number {
  return axes.reduce((sum, axis, k) => sum + weights[k] * point[axis], constant);
}

/** A form in plain numbers, and how far it is from the exact one in the box. */
function rounded({ constant, weights }: Form, box: Box): { affine: Affine; error: Interval } {
  const errorOf = (range: Interval): Interval => exactly(reach(range, middle(range)));
  const terms = [...weights].filter(([, weight]) => magnitude(weight) > 0);
  const error = terms.reduce(
    (sum, [axis, weight]) => add(sum, multiply(errorOf(weight), exactly(magnitude(box[axis])))),
    errorOf(constant),
  );
  return {
    affine: {
      constant: middle(constant),
      axes: terms.map(([axis]) => axis),
      weights: terms.map(([, weight]) => middle(weight)),
    },
    error,
  };
}

const blurred = (value: Interval, { high }: Interval): Interval => add(value, between(-high, high));

function flatLimit({ linear, absolutes }: Condition, box: Box): Limit {
  const [own, ...atoms] = [{ ...linear, constant: ZERO }, ...absolutes].map((form) => rounded(form, box));
  const bound = blurred(
    negate(linear.constant),
    atoms.reduce((sum, { error }) => add(sum, error), own.error),
  );
  return { isRound: false, atoms: atoms.map(({ affine }) => affine), linear: own.affine, bound };
}

function roundLimit(squares: readonly Form[], squaredRadius: Interval, box: Box): Limit | null {
  const atoms = squares.map((form) => rounded(form, box));
  const bound = blurred(root(squaredRadius), root(atoms.reduce((sum, { error }) => add(sum, square(error)), ZERO)));
  return bound.low > 0 ? { isRound: true, atoms: atoms.map(({ affine }) => affine), linear: NO_TERMS, bound } : null;
}

/** Completes the squares of a positive definite quadratic, on the axes that it uses. What rounding leaves over blurs the radius. */
function ellipsoidLimit(condition: Condition, box: Box): Limit | null {
  const quadratic = new Quadratic(box.length).addCondition(condition);
  const { matrix: whole, vector, constant } = quadratic.parts();
  const axes = [...box.keys()].filter((axis) => whole[axis * (box.length + 1)] !== 0);
  const size = axes.length;
  const factor = new Float64Array(size * size).map(
    (_, k) => whole[axes[Math.floor(k / size)] * box.length + axes[k % size]],
  );
  const pull = Float64Array.from(axes, (axis) => vector[axis]);
  if (size === 0 || cholesky(factor, size, 0, factor) < size) return null;
  const shift = solveFactorised(factor, size, pull.slice());
  const squares = axes.map((_, k): Form => {
    const column = axes
      .map((axis, i) => ({ axis, i, entry: i < k ? 0 : factor[i * size + k] }))
      .filter(({ entry }) => entry !== 0);
    return {
      constant: exactly(column.reduce((sum, { i, entry }) => sum + entry * shift[i], 0)),
      weights: new Map(column.map(({ axis, entry }) => [axis, exactly(entry)])),
    };
  });
  const squaredRadius = exactly(dot(pull, 0, shift, 0, size) - constant);
  for (const form of squares) quadratic.addProduct(form, form, -1);
  quadratic.addProduct({ constant: squaredRadius, weights: new Map() }, { constant: ONE, weights: new Map() });
  return roundLimit(
    squares,
    blurred(squaredRadius, exactly(quadratic.largestWithin(Math.max(...box.map(magnitude))))),
    box,
  );
}

function limitOf(condition: Condition, box: Box): Limit | null {
  const { linear, products } = condition;
  if (products.length === 0) return flatLimit(condition, box);
  const isBall = linear.weights.size === 0 && products.every(([a, b]) => a === b);
  return isBall
    ? roundLimit(
        products.map(([form]) => form),
        negate(linear.constant),
        box,
      )
    : ellipsoidLimit(condition, box);
}

/** For each atom on one axis of a limit with no linear part: that axis, and where the atom is within the limit's `radius`. */
function extentsOf(limits: readonly Limit[], radius: (bound: Interval) => number): [number, Interval][] {
  return limits.flatMap(({ atoms, linear, bound }) =>
    atoms
      .filter(({ axes }) => axes.length === 1 && linear.axes.length === 0)
      .map(({ constant, axes, weights }): [number, Interval] => [
        axes[0],
        divide(blurred(exactly(-constant), exactly(Math.max(0, radius(bound)))), exactly(weights[0])),
      ]),
  );
}

/** The inner box, without the sides that an atom on one axis keeps anyway. */
function withoutImplied(inner: Box, limits: readonly Limit[]): Box {
  const sides = [...inner];
  for (const [axis, extent] of extentsOf(limits, ({ low }) => low)) {
    const { low, high } = sides[axis];
    sides[axis] = between(extent.low >= low ? -Infinity : low, extent.high <= high ? Infinity : high);
  }
  return sides;
}

/** The outer box, no more than twice as wide as any atom on one axis allows, so that it has the scale of the set. */
function drawnIn(outer: Box, limits: readonly Limit[]): Box {
  const sides = [...outer];
  for (const [axis, extent] of extentsOf(limits, ({ high }) => 2 * high)) sides[axis] = clamp(sides[axis], extent);
  return sides;
}

function readConvexSet(graph: Graph, set: IndexSet): ConvexSet | null {
  if (!isCompact(set) || isMoving(graph, set) || set.ranges.some((union) => union.length > 1)) return null;
  const [outer, inner] = [set.ranges, set.written ?? set.ranges].map((ranges) => [...outline(ranges)]);
  const limits: Limit[] = [];
  for (const condition of set.where.flatMap((node) => readCondition(graph, node) ?? [null])) {
    const limit = condition && limitOf(condition, outer);
    if (!limit || !Number.isFinite(limit.bound.high - limit.bound.low)) return null;
    const { axes, weights } = limit.linear;
    if (limit.atoms.length > 0 || axes.length !== 1) {
      limits.push(limit);
      continue;
    }
    const { low, high } = divide(limit.bound, exactly(weights[0]));
    const [within, around] =
      weights[0] > 0
        ? [between(-Infinity, low), between(-Infinity, high)]
        : [between(high, Infinity), between(low, Infinity)];
    inner[axes[0]] = between(Math.max(inner[axes[0]].low, within.low), Math.min(inner[axes[0]].high, within.high));
    outer[axes[0]] = clamp(outer[axes[0]], around);
  }
  return inner.every(({ low, high }) => low <= high)
    ? { outer: drawnIn(outer, limits), inner: withoutImplied(inner, limits), limits }
    : null;
}

/** Null unless the set is a closed box, cut by half-spaces, ellipsoids and balls of the 1-, 2- and ∞-norms. */
export function convexSetOf(graph: Graph, set: IndexSet): ConvexSet | null {
  if (!known.has(set)) known.set(set, readConvexSet(graph, set));
  return known.get(set) ?? null;
}

/** The ranges, with endless sides cut off as far as the conditions are found to bound the set whatever the variables are. */
export function boundSet(graph: Graph, { ranges, where }: IndexSet): Ranges {
  const narrowed = boundEndlessSides(graph, ranges, where, () => EVERYTHING);
  const whole = outline(narrowed);
  if (whole.every(({ low, high }) => high - low < Infinity)) return narrowed;
  const conditions = where.flatMap((node) =>
    graph.dependsOn(node, ON_VARIABLES) ? [] : (readCondition(graph, node) ?? []),
  );
  const box = conditions.length > 0 ? encloseConvexSet(conditions, whole) : null;
  return (box && clipRanges(narrowed, box)) ?? narrowed;
}
