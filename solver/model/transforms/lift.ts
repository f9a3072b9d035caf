import type { Constraint, IndexSet, Problem } from "../problem.ts";
import { substitute } from "../../expression/derivatives.ts";
import { valuesAt } from "../../expression/values.ts";
import { withVariables } from "./extend.ts";
import { ON_INDICES, ON_VARIABLES, type Graph, type NodeId } from "../../expression/graph.ts";
import { PLAIN_CORNER } from "../../expression/traits.ts";
import { signOver, SINGLE_POINT } from "../sign.ts";

/** A problem whose corners in x have become variables of their own. */
export interface Lifted {
  readonly problem: Problem;
  /** Extends a point of the original problem by the values of the corners. */
  readonly extend: (x: Float64Array) => Float64Array;
}

/** Bits that say whether the root rises or falls with a node. Both are set where that is not known. */
const RISES = 1;
const FALLS = 2;
/** A constraint with no more corners than this is better split into pieces. */
const FEW_CORNERS = 3;
const MOST_LIFTED = 2000;

const flip = (effect: number): number => ((effect & RISES) << 1) | ((effect & FALLS) >> 1);

function isCorner(graph: Graph, node: NodeId): boolean {
  const kind = graph.kind[node];
  return (
    (kind === "abs" || kind === "max" || kind === "min" || kind === "length") && !graph.dependsOn(node, ON_INDICES)
  );
}

/** The outermost corners that do not depend on an index, and that minimising `root` pushes against. */
function liftableCorners(problem: Problem, root: NodeId, effect: number, indexSet: IndexSet, fewest: number): NodeId[] {
  const { graph } = problem;
  if (!graph.traits.holds(root, PLAIN_CORNER)) return [];
  const nodes = graph.reachable([root], ON_VARIABLES);
  if (nodes.filter((node) => isCorner(graph, node)).length < fewest) return [];
  const effects = new Map([[root, effect]]);
  const pass = (node: NodeId, bits: number): unknown => effects.set(node, (effects.get(node) ?? 0) | bits);
  const corners: NodeId[] = [];
  for (const node of nodes.reverse()) {
    const [kind, args, bits] = [graph.kind[node], graph.args[node], effects.get(node) ?? 0];
    const [a, b] = args;
    const weighted = (weight: NodeId): number =>
      [flip(bits), RISES | FALLS, bits][signOver(problem, weight, indexSet) + 1];
    if (bits === 0) continue;
    if (isCorner(graph, node) && bits === (kind === "min" ? FALLS : RISES)) corners.push(node);
    else if (kind === "add" || kind === "max" || kind === "min" || kind === "exp")
      args.forEach((term) => pass(term, bits));
    else if (kind === "subtract" || kind === "negate")
      args.forEach((term, k) => pass(term, k === 0 && kind === "subtract" ? bits : flip(bits)));
    else if (kind === "multiply" && !graph.dependsOn(a, ON_VARIABLES)) pass(b, weighted(a));
    else if ((kind === "multiply" || kind === "divide") && !graph.dependsOn(b, ON_VARIABLES)) pass(a, weighted(b));
    else args.forEach((argument) => pass(argument, RISES | FALLS));
  }
  return corners;
}

/** The expressions of which a corner is the largest, or for `min` the smallest. */
function branchesOf(graph: Graph, corner: NodeId): NodeId[] {
  const kind = graph.kind[corner];
  if (kind === "abs") return [graph.args[corner][0], graph.apply("negate", graph.args[corner][0])];
  if (kind === "length") return [corner];
  const nodes = new Set([corner]);
  for (const node of nodes) if (graph.kind[node] === kind) for (const side of graph.args[node]) nodes.add(side);
  return [...nodes].filter((node) => graph.kind[node] !== kind);
}

/**
 * Smooth methods stall on `abs`, `max`, `min` and `norm` of the variables, as in an ℓ₁ norm. Each such corner that the
 * problem pushes against becomes a variable, held by one constraint a branch. The optimum stays the same.
 */
export function liftCorners(original: Problem): Lifted {
  const { graph } = original;
  const variables = new Map<NodeId, NodeId>();
  const waiting = [...original.constraints];
  const lift = (root: NodeId, effect: number, indexSet: IndexSet, fewest: number): NodeId => {
    const corners = liftableCorners(original, root, effect, indexSet, fewest);
    if (corners.length === 0 || variables.size + corners.length > MOST_LIFTED) return root;
    const replacements = new Map<NodeId, NodeId>();
    for (const corner of corners) {
      const variable = variables.get(corner) ?? graph.variable(original.names.length + variables.size);
      replacements.set(corner, variable);
      if (variables.has(corner)) continue;
      variables.set(corner, variable);
      for (const branch of branchesOf(graph, corner)) {
        const node =
          graph.kind[corner] === "min"
            ? graph.apply("subtract", variable, branch)
            : graph.apply("subtract", branch, variable);
        waiting.push({
          label: graph.kind[corner],
          line: 0,
          node,
          equality: false,
          indexSet: SINGLE_POINT,
          definesLevel: true,
        });
      }
    }
    return substitute(graph, root, replacements);
  };
  const objective = lift(original.objective, original.sense === "minimize" ? RISES : FALLS, SINGLE_POINT, 1);
  const constraints: Constraint[] = [];
  for (const constraint of waiting) {
    const { node, equality, indexSet, line, label } = constraint;
    constraints.push(
      equality || (line === 0 && label === "length")
        ? constraint
        : { ...constraint, node: lift(node, RISES, indexSet, FEW_CORNERS + 1) },
    );
  }
  if (variables.size === 0) return { problem: original, extend: (x) => x };
  const cornersAt = (x: Float64Array): number[] => valuesAt(graph, [...variables.keys()], x);
  const extras = cornersAt(original.start).map((start) => ({ name: "corner", lower: -Infinity, start }));
  return {
    problem: { ...withVariables(original, extras), objective, constraints },
    extend: (x) => Float64Array.from([...x, ...cornersAt(x)]),
  };
}
