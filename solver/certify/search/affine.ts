/** A constraint that is affine in its indices, over a convex set, is bounded by weak duality. Any multipliers give a bound. */
import type { NodeId } from "../../expression/graph.ts";
import { root } from "../../model/sets/conditions.ts";
import type { Affine, ConvexSet } from "../../model/sets/convex-set.ts";
import { formOf, openSum, type Form } from "../../model/sets/forms.ts";
import { inset, maximiseLinear, type Means, type Price } from "../../model/sets/worst-case.ts";
import { add, exactly, middle, multiply, ONE, square, subtract, ZERO } from "../../numeric/intervals/interval.ts";
import type { Expressions } from "../expressions/expressions.ts";
import type { Findings } from "./findings.ts";

function dualBound({ outer, limits }: ConvexSet, form: Form, prices: readonly Price[]): number {
  const slopes = outer.map((_, axis) => form.weights.get(axis) ?? ZERO);
  let sum = form.constant;
  const charge = ({ constant, axes, weights }: Affine, price: number): void => {
    sum = subtract(sum, multiply(exactly(price), exactly(constant)));
    axes.forEach((axis, k) => (slopes[axis] = subtract(slopes[axis], multiply(exactly(price), exactly(weights[k])))));
  };
  limits.forEach(({ isRound, atoms, linear, bound }, j) => {
    const shares = prices[j].atoms;
    const own = isRound
      ? root(shares.reduce((total, share) => add(total, square(exactly(share))), ZERO)).high
      : shares.reduce((most, share) => Math.max(most, Math.abs(share)), Math.max(0, prices[j].own));
    charge(linear, own);
    atoms.forEach((atom, k) => charge(atom, shares[k]));
    sum = add(sum, multiply(exactly(own), exactly(bound.high)));
  });
  const { high } = slopes.reduce((total, slope, axis) => add(total, multiply(slope, outer[axis])), sum);
  return Number.isNaN(high) ? Infinity : high;
}

/** An upper bound on the largest of the pieces. Their worst points go to the findings. */
export function boundAffine(
  expressions: Expressions,
  pieces: readonly NodeId[],
  set: ConvexSet,
  findings: Findings,
  means: Means,
): number {
  const { graph } = expressions;
  const bounds = pieces.map((piece) => {
    const form = formOf(
      graph,
      openSum(graph, piece, ONE, (node) => expressions.fixed(node)),
    );
    if (form === null) return Infinity;
    const slopes = Float64Array.from(set.outer, (_, axis) => middle(form.weights.get(axis) ?? ZERO));
    const finite = slopes.map((slope) => (Number.isFinite(slope) ? slope : 0));
    const { point, prices } = maximiseLinear(set, finite, means);
    const isSeen =
      findings.visit([...point]) > -Infinity ||
      findings.visit([...maximiseLinear(inset(set), finite, means).point]) > -Infinity;
    const bound = dualBound(set, form, prices);
    // A set with no inside, such as one with an equation, may hold no point that rounding leaves in it.
    if (!isSeen) findings.estimate([...point], Math.min(bound, expressions.valueAt(piece, point)));
    return bound;
  });
  return Math.max(...bounds);
}
