import type { Graph, NodeId } from "../../expression/graph.ts";
import type { Combination } from "../../expression/sums.ts";
import { MINUS_ONE, negate, ONE, ZERO, type Interval } from "../../numeric/intervals/interval.ts";

export type { Combination };

/** A combination is at most 0, or below 0 if the condition is strict. */
export interface Condition extends Combination {
  readonly strict: boolean;
}

/** A function to be bounded from above where some conditions hold. */
export interface Query {
  readonly g: Combination;
  readonly conditions: readonly Condition[];
  /** The `if`, `abs`, `min` and `max` nodes that the conditions decide. */
  readonly branches: readonly Branch[];
}

export interface Branch {
  readonly node: NodeId;
  readonly isFirst: boolean;
}

/** The query where one switch takes one of its branches. The two such queries together cover the first. */
export function assume({ kind, args }: Graph, query: Query, { node, isFirst }: Branch): Query {
  const sign = isFirst === (kind[node] === "min") ? ONE : MINUS_ONE;
  const terms: [NodeId, Interval][] = [[args[node][0], sign]];
  if (kind[node] === "min" || kind[node] === "max") terms.push([args[node][1], negate(sign)]);
  return {
    g: query.g,
    conditions: [...query.conditions, { constant: ZERO, terms, strict: isFirst && kind[node] === "select" }],
    branches: [...query.branches, { node, isFirst }],
  };
}

/** As `kernels/tape/query.ts` reads it. */
export function writeQuery({ g, conditions, branches }: Query, number: number): number[] {
  const numbers = [number, 0, branches.length];
  for (let k = 0; k < branches.length; k++) numbers.push(branches[k].node, branches[k].isFirst ? 1 : 0);
  numbers.push(1 + conditions.length);
  writeCombination(numbers, g);
  for (let k = 0; k < conditions.length; k++) {
    writeCombination(numbers, conditions[k]);
    if (conditions[k].strict) numbers[1] = 1;
  }
  return numbers;
}

function writeCombination(numbers: number[], { constant, terms }: Combination): void {
  numbers.push(constant.low, constant.high, terms.length);
  for (let k = 0; k < terms.length; k++) numbers.push(terms[k][0], terms[k][1].low, terms[k][1].high);
}

/** Appends their count, and then their ends. */
export function writeIntervals(numbers: number[], intervals: readonly Interval[]): number[] {
  numbers.push(intervals.length);
  intervals.forEach(({ low, high }) => numbers.push(low, high));
  return numbers;
}
