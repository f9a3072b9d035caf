import type { NodeId } from "../../expression/graph.ts";
import {
  divide,
  exactly,
  magnitude,
  multiply,
  square,
  subtract,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import type { Combination } from "./query.ts";
import { flatten, single } from "./combination.ts";
import type { Expressions } from "./expressions.ts";
import { factorOf } from "../../expression/sums.ts";

/**
 * A floor under a quadratic form such as u² − uv + v², by 2|pq| ≤ λp² + q²/λ. It shows the form not to be negative at
 * the origin, where no box is small enough for that. Nothing if there is no product of two terms that have squares.
 */
export function withoutMixedTerms(expressions: Expressions, node: NodeId): Combination | undefined {
  const { graph } = expressions;
  const { constant, terms } = flatten(expressions, single(node), false);
  const weights = new Map(terms);
  const squares = new Map<NodeId, { node: NodeId; scale: Interval; size: number }>();
  for (const [term, weight] of terms) {
    if (graph.kind[term] !== "power" || !graph.equals(graph.args[term][1], 2)) continue;
    const [base, factor] = factorOf(expressions, graph.args[term][0]);
    squares.set(base, { node: term, scale: square(factor), size: weight.low * factor.low ** 2 });
  }
  for (const [term, weight] of terms) {
    if (graph.kind[term] !== "multiply") continue;
    const factors = graph.args[term].map((factor) => factorOf(expressions, factor));
    const [p, q] = factors.map(([base]) => squares.get(base));
    if (p === undefined || q === undefined || !(p.size > 0 && q.size > 0)) continue;
    const half = multiply(exactly(magnitude(multiply(weight, multiply(factors[0][1], factors[1][1])))), exactly(0.5));
    const lambda = exactly(Math.sqrt(p.size / q.size));
    for (const [own, share] of [
      [p, multiply(half, lambda)],
      [q, divide(half, lambda)],
    ] as const) {
      weights.set(own.node, subtract(weights.get(own.node) ?? exactly(NaN), divide(share, own.scale)));
    }
    weights.delete(term);
  }
  return weights.size < terms.length ? { constant, terms: [...weights] } : undefined;
}
