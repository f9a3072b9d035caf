/**
 * F(y) − F(z) ≤ 0 for all z can never hold strictly, since z may be y, so its multiplier is infinite. It is eased by a
 * share of the tolerance. The first-order condition of the inner problem, which it implies, then holds y in place.
 */
import { substitute } from "../../expression/derivatives.ts";
import { ON_INDICES, type Graph, type NodeId } from "../../expression/graph.ts";
import { partialOf } from "../../expression/nodes.ts";
import type { Constraint } from "../problem.ts";
import { SINGLE_POINT } from "../sign.ts";
import { unchanged, type Transform } from "./transform.ts";

/** The share of the tolerance by which the follower may miss the inner optimum. */
const EASE = 0.25;

/** These are differentiable wherever they are defined, and their rules round no constant. */
const SMOOTH = new Set([
  "add",
  "subtract",
  "negate",
  "multiply",
  "exp",
  "log",
  "sin",
  "cos",
  "tan",
  "sinh",
  "cosh",
  "tanh",
  "atan",
]);

/** `step` times the slope of `root` by an index, exact over the reals as long as `step` is no constant. Null if there may be no slope. */
function changeAlong(graph: Graph, root: NodeId, index: NodeId, step: NodeId): NodeId | null {
  const changes = new Map([[index, step]]);
  for (const node of graph.reachable([root], ON_INDICES)) {
    const [kind, args] = [graph.kind[node], graph.args[node]];
    if (!args.some((argument) => changes.has(argument))) continue;
    const isWholePower = kind === "power" && graph.isConstant(args[1]) && Number.isInteger(graph.value[args[1]]);
    if (!SMOOTH.has(kind) && kind !== "divide" && !isWholePower) return null;
    const shares = args.flatMap((argument, k) => {
      const change = changes.get(argument);
      if (change === undefined) return [];
      return kind === "divide" && k === 0
        ? graph.apply("divide", change, args[1])
        : graph.apply("multiply", partialOf(graph, node, k), change);
    });
    changes.set(node, graph.sum(shares));
  }
  return changes.get(root) ?? null;
}

/** On each axis that no condition cuts, the inner objective does not fall from the follower towards either end. */
function firstOrderConditions(graph: Graph, constraint: Constraint): Constraint[] {
  const { node, follower = [], indexSet, label, line } = constraint;
  const cut = new Set(graph.reachable(indexSet.where, ON_INDICES));
  const atFollower = new Map(follower.map((variable, axis) => [graph.index(axis), variable]));
  return follower.flatMap((variable, axis) => {
    if (cut.has(graph.index(axis)) || indexSet.ranges[axis].length > 1) return [];
    const positive = graph.apply("add", graph.constant(1), graph.apply("power", variable, graph.constant(2)));
    return indexSet.ranges[axis][0].flatMap((end) => {
      const step = Number.isFinite(end)
        ? graph.apply("subtract", graph.constant(end), variable)
        : graph.apply("multiply", graph.constant(Math.sign(end)), positive);
      const change = changeAlong(graph, node, graph.index(axis), step);
      if (change === null) return [];
      return {
        label,
        line,
        node: substitute(graph, change, atFollower),
        equality: false,
        indexSet: SINGLE_POINT,
        definesLevel: false,
      };
    });
  });
}

export const easeFollowers =
  (tolerance: number): Transform =>
  (problem) => {
    const { graph, constraints } = problem;
    if (!constraints.some(({ follower }) => follower)) return unchanged(problem);
    const eased = constraints.map((constraint) =>
      constraint.follower
        ? { ...constraint, node: graph.apply("subtract", constraint.node, graph.constant(EASE * tolerance)) }
        : constraint,
    );
    const implied = constraints.flatMap((constraint) =>
      constraint.follower ? firstOrderConditions(graph, constraint) : [],
    );
    return unchanged({ ...problem, constraints: [...eased, ...implied] });
  };
