import { addCombination, encloseCombination } from "../expressions/combination.ts";
import type { Expressions } from "../expressions/expressions.ts";
import type { Box } from "../../numeric/intervals/boxes.ts";
import { slopes } from "../expressions/slopes.ts";
import {
  add,
  exactly,
  isDefined,
  middle,
  MINUS_ONE,
  multiply,
  subtract,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import { writeIntervals, type Combination } from "../expressions/query.ts";
import { outline, pointBox } from "../../numeric/intervals/boxes.ts";
import type { Subproblem } from "./subproblem.ts";
import { Questions } from "./questions.ts";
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

/** The plane that touches a combination at `point`: the ends of its constant on the box, and then its slopes. */
function tangentPlane(expressions: Expressions, of: Combination, box: Box, point: readonly number[]): number[] {
  const rates = slopes(expressions, of, pointBox(point));
  const offset = rates.reduce(
    (sum: Interval, rate, axis) => {
      const doubt = multiply(subtract(rate, exactly(middle(rate))), subtract(box[axis], exactly(point[axis])));
      return add(sum, subtract(doubt, multiply(exactly(middle(rate)), exactly(point[axis]))));
    },
    encloseCombination(expressions, of, pointBox(point)),
  );
  return [offset.low, offset.high, ...rates.map(middle)];
}

/** A concave g lies below its tangent plane at the best known point, and a convex condition above its own. */
export function boundByTangent(subproblem: Subproblem): number {
  const { expressions, query, ranges, findings } = subproblem;
  const whole = outline(ranges);
  const point = findings.start.map((value, axis) => Math.min(whole[axis].high, Math.max(whole[axis].low, value)));
  if (!isConcave(expressions, query.g, whole)) return Infinity;
  const negated = (h: Combination): Combination => addCombination({ constant: ZERO, terms: [] }, h, MINUS_ONE);
  const convex = query.conditions.filter((h) => isConcave(expressions, negated(h), whole));
  const [g, ...conditions] = [query.g, ...convex].map((each) => tangentPlane(expressions, each, whole, point));
  const planes = [...writeIntervals([], whole), ...g, conditions.length, ...conditions.flat()];
  return new Questions(subproblem).during("searchPlanes", planes);
}
