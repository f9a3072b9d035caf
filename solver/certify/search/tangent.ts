import { addCombination, encloseCombination } from "../expressions/combination.ts";
import type { Expressions } from "../expressions/expressions.ts";
import type { Box } from "../../numeric/intervals/boxes.ts";
import { slopes } from "../expressions/slopes.ts";
import {
  add,
  exactly,
  isDefined,
  magnitude,
  middle,
  MINUS_ONE,
  multiply,
  subtract,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import { monomialsOf, type Monomials } from "../models/monomials.ts";
import { axisModel, combine, constantModel, UNKNOWN, type TaylorModel } from "../models/taylor.ts";
import type { Combination } from "../tape/tape.ts";
import { outline, pointBox } from "../../numeric/intervals/boxes.ts";
import type { Subproblem } from "./subproblem.ts";
import { ModelSearch } from "./model-search.ts";
import { shapeOn } from "../../expression/curvature.ts";
import { CONCAVE, times } from "../../expression/shape.ts";

/** Whether a combination is defined and concave throughout a box. */
function isConcave(expressions: Expressions, { terms }: Combination, box: Box): boolean {
  const { graph } = expressions;
  const moves = (leaf: number): boolean => !expressions.isFixed(leaf);
  const ofLeaf = (leaf: number): Interval => expressions.enclose(leaf, box);
  return terms.every(
    ([node, weight]) => isDefined(ofLeaf(node)) && (times(shapeOn(graph, node, moves, ofLeaf), weight) & CONCAVE) !== 0,
  );
}

/** The plane that touches a combination at `point`, as a model on the box. */
function tangentPlane(
  expressions: Expressions,
  basis: Monomials,
  of: Combination,
  box: Box,
  point: readonly number[],
): TaylorModel {
  const rates = slopes(expressions, of, pointBox(point));
  const offset = rates.reduce(
    (sum: Interval, rate, axis) => {
      const doubt = multiply(subtract(rate, exactly(middle(rate))), subtract(box[axis], exactly(point[axis])));
      return add(sum, subtract(doubt, multiply(exactly(middle(rate)), exactly(point[axis]))));
    },
    encloseCombination(expressions, of, pointBox(point)),
  );
  if (!isDefined(offset) || magnitude(offset) === Infinity) return UNKNOWN;
  return combine(
    [...box.map((side, axis) => axisModel(basis, axis, side)), constantModel(offset)],
    [...rates.map(middle), 1],
  );
}

/** A concave g lies below its tangent plane at the best known point, and a convex condition above its own. */
export function boundByTangent({ expressions, query, ranges, findings, aim, budget }: Subproblem): number {
  const whole = outline(ranges);
  const point = findings.start.map((value, axis) => Math.min(whole[axis].high, Math.max(whole[axis].low, value)));
  if (!isConcave(expressions, query.g, whole)) return Infinity;
  const basis = monomialsOf(whole.length, 2);
  const negated = (h: Combination): Combination => addCombination({ constant: ZERO, terms: [] }, h, MINUS_ONE);
  const convex = query.conditions.filter((h) => isConcave(expressions, negated(h), whole));
  const [g, ...conditions] = [query.g, ...convex].map((each) => tangentPlane(expressions, basis, each, whole, point));
  const search = new ModelSearch(basis, { level: aim.level, accuracy: () => -1 }, budget);
  return g !== UNKNOWN &&
    search.run(
      g,
      conditions.filter((h) => h !== UNKNOWN),
      2 * whole.length,
    )
    ? search.bound
    : Infinity;
}
