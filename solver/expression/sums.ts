import { add, divide, multiply, negate, ONE, ZERO, type Interval } from "../numeric/intervals/interval.ts";
import type { Graph, NodeId } from "./graph.ts";

export type Term = readonly [node: NodeId, weight: Interval];

/** constant + Σ weight·node. */
export interface Combination {
  readonly constant: Interval;
  readonly terms: readonly Term[];
}

/** Which nodes are held fixed, and within what. */
export interface Holding {
  readonly graph: Graph;
  isFixed(node: NodeId): boolean;
  fixed(node: NodeId): Interval;
}

/** The parts of a node that is a sum or a fixed multiple, each with its weight. */
export function partsOf(holding: Holding, node: NodeId, weight: Interval): Term[] | undefined {
  const { kind, args } = holding.graph;
  const { 0: a, 1: b } = args[node];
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
      if (holding.isFixed(a)) return [[b, multiply(weight, holding.fixed(a))]];
      return holding.isFixed(b) ? [[a, multiply(weight, holding.fixed(b))]] : undefined;
    case "divide":
      return holding.isFixed(b) ? [[a, divide(weight, holding.fixed(b))]] : undefined;
    default:
      return undefined;
  }
}

/** Opens up sums and fixed multiples. With `exact` it stops where a weight would be rounded, so that terms can cancel. */
export function flatten(holding: Holding, whole: Combination, exact: boolean): Combination {
  const weights = new Map<NodeId, Interval>();
  let { constant } = whole;
  const give = ([node, weight]: Term): void => {
    if (holding.isFixed(node)) constant = add(constant, multiply(weight, holding.fixed(node)));
    else weights.set(node, add(weights.get(node) ?? ZERO, weight));
  };
  whole.terms.forEach(give);
  const nodes = new Set(weights.keys());
  for (const node of nodes)
    for (const [part] of partsOf(holding, node, ONE) ?? []) if (!holding.isFixed(part)) nodes.add(part);
  for (const node of [...nodes].sort((a, b) => b - a)) {
    const weight = weights.get(node);
    const parts = weight && partsOf(holding, node, weight);
    if (parts === undefined || (exact && parts.some(([, { low, high }]) => low !== high))) continue;
    weights.delete(node);
    parts.forEach(give);
  }
  return { constant, terms: [...weights] };
}

export function single(node: NodeId, weight = ONE): Combination {
  return { constant: ZERO, terms: [[node, weight]] };
}

/** A node as a fixed weight times a simpler one. */
export function factorOf(holding: Holding, root: NodeId): Term {
  let term: Term = [root, ONE];
  for (let parts = partsOf(holding, ...term); parts?.length === 1; parts = partsOf(holding, ...term)) [term] = parts;
  return term;
}
