import type { NodeId } from "../../expression/graph.ts";
import { add, middle, multiply, ZERO, type Interval } from "../../numeric/intervals/interval.ts";
import type { Combination } from "./query.ts";
import type { Expressions } from "./expressions.ts";
import type { Box } from "../../numeric/intervals/boxes.ts";

export { flatten, single } from "../../expression/sums.ts";

export function encloseCombination(expressions: Expressions, { constant, terms }: Combination, box: Box): Interval {
  return terms.reduce((sum, [node, weight]) => add(sum, multiply(weight, expressions.enclose(node, box))), constant);
}

export function combinationAt(
  expressions: Expressions,
  { constant, terms }: Combination,
  point: ArrayLike<number>,
): number {
  let sum = middle(constant);
  for (let k = 0; k < terms.length; k++) sum += middle(terms[k][1]) * expressions.valueAt(terms[k][0], point);
  return sum;
}

/** a + weight·b, with the terms of one node merged. */
export function addCombination(a: Combination, b: Combination, weight: Interval): Combination {
  const terms = new Map<NodeId, Interval>();
  for (const [node, own] of a.terms) terms.set(node, add(terms.get(node) ?? ZERO, own));
  for (const [node, own] of b.terms) terms.set(node, add(terms.get(node) ?? ZERO, multiply(weight, own)));
  return { constant: add(a.constant, multiply(weight, b.constant)), terms: [...terms] };
}

/** One bit for each axis that any of them depends on. */
export function axesOf(expressions: Expressions, combinations: readonly Combination[]): number {
  let axes = 0;
  for (let k = 0; k < combinations.length; k++) {
    const { terms } = combinations[k];
    for (let j = 0; j < terms.length; j++) axes |= expressions.axes(terms[j][0]);
  }
  return axes;
}
