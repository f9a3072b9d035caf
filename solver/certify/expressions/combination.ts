import type { NodeId } from "../../expression/graph.ts";
import { add, divide, middle, multiply, negate, ONE, ZERO, type Interval } from "../../numeric/intervals/interval.ts";
import type { Combination } from "../tape/tape.ts";
import type { Expressions } from "./expressions.ts";
import type { Box } from "../../numeric/intervals/boxes.ts";

export function single(node: NodeId, weight = ONE): Combination {
  return { constant: ZERO, terms: [[node, weight]] };
}

export function encloseCombination(expressions: Expressions, { constant, terms }: Combination, box: Box): Interval {
  return terms.reduce((sum, [node, weight]) => add(sum, multiply(weight, expressions.enclose(node, box))), constant);
}

export function combinationAt(
  expressions: Expressions,
  { constant, terms }: Combination,
  point: ArrayLike<number>,
): number {
  let sum = middle(constant);
  for (const [node, weight] of terms) sum += middle(weight) * expressions.valueAt(node, point);
  return sum;
}

/** a + weight·b, with the terms of one node merged. */
export function addCombination(a: Combination, b: Combination, weight: Interval): Combination {
  const terms = new Map<NodeId, Interval>();
  for (const [node, own] of a.terms) terms.set(node, add(terms.get(node) ?? ZERO, own));
  for (const [node, own] of b.terms) terms.set(node, add(terms.get(node) ?? ZERO, multiply(weight, own)));
  return { constant: add(a.constant, multiply(weight, b.constant)), terms: [...terms] };
}

/** The parts of a node that is a sum or a fixed multiple, each with its weight. */
function partsOf(expressions: Expressions, node: NodeId, weight: Interval): [NodeId, Interval][] | undefined {
  const { kind, args } = expressions.graph;
  const [a, b] = args[node];
  switch (kind[node]) {
    case "add":
      return args[node].map((term) => [term, weight]);
    case "subtract":
      return [
        [a, weight],
        [b, negate(weight)],
      ];
    case "negate":
      return [[a, negate(weight)]];
    case "multiply":
      if (expressions.isFixed(a)) return [[b, multiply(weight, expressions.fixed(a))]];
      return expressions.isFixed(b) ? [[a, multiply(weight, expressions.fixed(b))]] : undefined;
    case "divide":
      return expressions.isFixed(b) ? [[a, divide(weight, expressions.fixed(b))]] : undefined;
    default:
      return undefined;
  }
}

/** Opens up sums and fixed multiples. With `exact` it stops where a weight would be rounded, so that terms can cancel. */
export function flatten(expressions: Expressions, whole: Combination, exact: boolean): Combination {
  const weights = new Map<NodeId, Interval>();
  let { constant } = whole;
  const give = ([node, weight]: readonly [NodeId, Interval]): void => {
    if (expressions.isFixed(node)) constant = add(constant, multiply(weight, expressions.fixed(node)));
    else weights.set(node, add(weights.get(node) ?? ZERO, weight));
  };
  whole.terms.forEach(give);
  const nodes = new Set(whole.terms.flatMap(([node]) => expressions.varying(node)));
  for (const node of [...nodes].sort((a, b) => b - a)) {
    const weight = weights.get(node);
    const parts = weight && partsOf(expressions, node, weight);
    if (parts === undefined || (exact && parts.some(([, { low, high }]) => low !== high))) continue;
    weights.delete(node);
    parts.forEach(give);
  }
  return { constant, terms: [...weights] };
}

/** One bit for each axis that any of them depends on. */
export function axesOf(expressions: Expressions, combinations: readonly Combination[]): number {
  let axes = 0;
  for (const { terms } of combinations) for (const [node] of terms) axes |= expressions.axes(node);
  return axes;
}
