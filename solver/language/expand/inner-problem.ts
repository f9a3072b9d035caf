import { substitute } from "../../expression/derivatives.ts";
import { ON_INDICES, type NodeId } from "../../expression/graph.ts";
import { isCompact } from "../../model/index-set.ts";
import type { Constraint, IndexSet } from "../../model/problem.ts";
import { SINGLE_POINT } from "../../model/sign.ts";
import { counted } from "../errors.ts";
import type { InnerProblem } from "../syntax/tree.ts";
import type { Expansion } from "./expansion.ts";
import { expandScalar, expandValue } from "./expressions.ts";
import { forEachIndexSet } from "./index-sets.ts";

/** A constraint, and what its label adds to the statement's. */
export type Part = Pick<Constraint, "node" | "indexSet" | "follower"> & { readonly notes: readonly string[] };

function expandFollower(on: Expansion, { follower, sense }: InnerProblem, { names }: IndexSet): readonly NodeId[] {
  const value = expandValue(on, follower, []);
  const nodes = typeof value === "number" ? [value] : value.nodes;
  if (nodes.some((node) => on.graph.kind[node] !== "variable") || new Set(nodes).size < nodes.length)
    throw on.refuse(follower, `must be a variable, or a list of different variables, to stand before "in ${sense}".`);
  if (nodes.length === names.length) return nodes;
  const sizes = `${counted(nodes.length, "variable")}, but the inner problem has ${counted(names.length, "index", "indices")}`;
  throw on.refuse(follower, `has ${sizes}. Give one variable for each.`);
}

/** Expressions in the indices that are all at most 0 exactly on the set. */
function membershipOf({ graph }: Expansion, { ranges, where }: IndexSet): NodeId[] {
  const sides = ranges.flatMap((union, axis) => {
    const excesses = union.map(([low, high]) => [
      ...(low > -Infinity ? [graph.apply("subtract", graph.constant(low), graph.index(axis))] : []),
      ...(high < Infinity ? [graph.apply("subtract", graph.index(axis), graph.constant(high))] : []),
    ]);
    if (union.length === 1) return excesses[0];
    return excesses
      .map((each) => each.reduce((a, b) => graph.apply("max", a, b)))
      .reduce((a, b) => graph.apply("min", a, b));
  });
  return [...sides, ...where];
}

/** No index point does better than the follower, and the follower is an index point. */
export function expandInnerProblem(on: Expansion, statement: InnerProblem): Part[] {
  const { graph } = on;
  const { sense, value, quantifier } = statement;
  const parts: Part[] = [];
  forEachIndexSet(on, quantifier, (indexSet, frame) => {
    if (!isCompact({ ...indexSet, ranges: [] }))
      throw on.refuse(
        quantifier,
        `leaves an end out, where "${sense}" may then have no solution. Write square brackets.`,
      );
    const follower = expandFollower(on, statement, indexSet);
    const atFollower = new Map(follower.map((variable, axis) => [graph.index(axis), variable]));
    const inner = expandScalar(on, value, frame);
    if (!graph.dependsOn(inner, ON_INDICES))
      throw on.refuse(
        value,
        `does not use ${indexSet.names[0]}. Write the inner objective in its index, not in the variable that solves it.`,
      );
    const own = substitute(graph, inner, atFollower);
    const node = sense === "argmin" ? graph.apply("subtract", own, inner) : graph.apply("subtract", inner, own);
    parts.push({ node, indexSet, follower, notes: [] });
    membershipOf(on, indexSet).forEach((condition, k) =>
      parts.push({
        node: substitute(graph, condition, atFollower),
        indexSet: SINGLE_POINT,
        notes: [`inner limit ${k + 1}`],
      }),
    );
  });
  return parts;
}
