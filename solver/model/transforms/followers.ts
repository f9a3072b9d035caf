/**
 * F(y) − F(z) ≤ 0 for all z can never hold strictly, since z may be y, so its multiplier is infinite. It is eased by a
 * share of the tolerance. The first-order condition of the inner problem, which it implies, then holds y in place.
 */
import { differentiate, substitute } from "../../expression/derivatives.ts";
import { ON_INDICES, type Graph, type NodeId } from "../../expression/graph.ts";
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

function isSmooth(graph: Graph, node: NodeId): boolean {
  const [kind, exponent] = [graph.kind[node], graph.args[node][1]];
  if (kind === "power") return graph.isConstant(exponent) && Number.isInteger(graph.value[exponent]);
  return kind === "index" || kind === "divide" || SMOOTH.has(kind);
}

/** On each axis that no condition cuts, the inner objective does not fall from the follower towards either end. */
function firstOrderConditions(graph: Graph, constraint: Constraint): Constraint[] {
  const { node, follower = [], indexSet, label, line } = constraint;
  if (!graph.reachable([node], ON_INDICES).every((each) => isSmooth(graph, each))) return [];
  const cut = new Set(graph.reachable(indexSet.where, ON_INDICES));
  const atFollower = new Map(follower.map((variable, axis) => [graph.index(axis), variable]));
  return follower.flatMap((variable, axis) => {
    if (cut.has(graph.index(axis)) || indexSet.ranges[axis].length > 1) return [];
    const slope = substitute(
      graph,
      differentiate(graph, node, graph.index(axis), graph.exact),
      atFollower,
      graph.exact,
    );
    return indexSet.ranges[axis][0].map((end) => {
      const step = Number.isFinite(end)
        ? graph.apply("subtract", graph.constant(end), variable)
        : graph.constant(Math.sign(end));
      return {
        label,
        line,
        node: graph.exact.apply("multiply", step, slope),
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
