/**
 * Where a constraint is 0 at an index point whatever the variables are, as a·y + b·y² is at 0, the points next to it ask
 * less than any tolerance. What they ask together is a sign of the first derivative that does not vanish there. That
 * follows from the constraint, so adding it changes nothing over the reals.
 */
import { differentiate, substitute } from "../../expression/derivatives.ts";
import { ON_INDICES, ON_VARIABLES, type Graph, type NodeId, type NodeKind } from "../../expression/graph.ts";
import { AFFINE, CONVEX } from "../../expression/shape.ts";
import { valuesAt } from "../../expression/values.ts";
import { clearance, magnitude, type Interval } from "../../numeric/intervals/interval.ts";
import { isConvex, shapeOver } from "../convexity.ts";
import { encloseNode } from "../enclose-node.ts";
import type { Constraint, Problem } from "../problem.ts";
import { SINGLE_POINT } from "../sign.ts";
import { unchanged, type Transform } from "./transform.ts";

/** A place in a range, and the side on which the range goes on from it; 0 for both. */
type Zero = readonly [at: number, side: 1 | 0 | -1];

type Condition = Pick<Constraint, "node" | "equality">;

const HIGHEST_ORDER = 6;
/** How many of the outermost sums are looked through for a term in the variables alone. */
const MOST_SUMS = 8;

const ENTIRE = new Set<NodeKind>([
  "index",
  "add",
  "subtract",
  "negate",
  "multiply",
  "sin",
  "cos",
  "exp",
  "expm1",
  "sinh",
  "cosh",
  "tanh",
  "atan",
  "chebyshev",
]);
/** These are smooth where their last argument is within such a range. */
const SMOOTH_WHERE: Partial<Record<NodeKind, (argument: Interval) => boolean>> = {
  divide: (divisor) => clearance(divisor) > 0,
  sqrt: ({ low }) => low > 0,
  log: ({ low }) => low > 0,
  log1p: ({ low }) => low > -1,
  tan: (angle) => magnitude(angle) < 1.5,
};

/** Whether a sum has a term in the variables alone. Most constraints do, and then have no such zero as a rule. */
function hasFixedTerm(graph: Graph, root: NodeId): boolean {
  const sums = [root];
  for (let k = 0; k < sums.length && k < MOST_SUMS; k++) {
    const kind = graph.kind[sums[k]];
    if (kind !== "add" && kind !== "subtract" && kind !== "negate") continue;
    const terms = graph.args[sums[k]];
    for (let at = 0; at < terms.length; at++) {
      if (graph.dependsOn(terms[at], ON_INDICES)) sums.push(terms[at]);
      else if (graph.dependsOn(terms[at], ON_VARIABLES)) return true;
    }
  }
  return false;
}

/** The ends, and 0, at which a constraint comes out as 0 at an arbitrary x. */
function likelyZeros(
  { graph, start }: Problem,
  { node, equality, follower, indexSet: { ranges, where } }: Constraint,
): Zero[] {
  if (equality || follower || ranges.length !== 1 || where.length > 0 || hasFixedTerm(graph, node)) return [];
  const x = start.map((_, j) => 0.3 + 1 / (j + Math.E));
  const zeros: Zero[] = [];
  for (const [low, high] of ranges[0]) {
    if (low < high) zeros.push([low, 1], [high, -1]);
    if (low < 0 && high > 0) zeros.push([0, 0]);
  }
  return zeros.filter(([at]) => Number.isFinite(at) && valuesAt(graph, [node], x, [at])[0] === 0);
}

function isSmoothAt(problem: Problem, root: NodeId, at: number): boolean {
  const { graph } = problem;
  return graph.reachable([root], ON_INDICES).every((node) => {
    const kind = graph.kind[node];
    const last = graph.args[node].at(-1) as NodeId;
    if (kind === "power") return graph.isConstant(last) && Number.isInteger(graph.value[last]) && graph.value[last] > 0;
    return (
      ENTIRE.has(kind) || SMOOTH_WHERE[kind]?.(encloseNode(problem, last, { ...SINGLE_POINT, ranges: [[[at, at]]] }))
    );
  });
}

/** The conditions on the derivatives at a zero. None unless it is one exactly. */
function conditionsAt(problem: Problem, root: NodeId, [at, side]: Zero): Condition[] {
  const { graph } = problem;
  const { exact } = graph;
  const y = graph.index(0);
  const there = (node: NodeId): NodeId => substitute(graph, node, new Map([[y, graph.constant(at)]]), exact);
  if (!graph.equals(there(root), 0) || !isSmoothAt(problem, root, at)) return [];
  const conditions: Condition[] = [];
  for (let order = 1, derivative = root; order <= HIGHEST_ORDER; order++) {
    derivative = differentiate(graph, derivative, y, exact);
    const node = there(derivative);
    if (graph.equals(node, 0)) continue;
    if (!graph.dependsOn(node, ON_VARIABLES)) break;
    // An odd power changes its sign at the zero. Where there are points on both sides it must vanish, and the next decides.
    const isOdd = order % 2 === 1;
    conditions.push({ node: isOdd && side < 0 ? exact.apply("negate", node) : node, equality: isOdd && side === 0 });
    if (!isOdd || side !== 0) break;
  }
  return conditions;
}

/** A convex problem must still be seen to be one. */
function keepsShape(problem: Problem, { node, indexSet }: Constraint, condition: Condition): boolean {
  const wanted = condition.equality ? AFFINE : CONVEX;
  return (shapeOver(problem, condition.node, SINGLE_POINT) & wanted) === wanted || !isConvex(problem, node, indexSet);
}

export const stateSlopesAtZeros: Transform = (problem) => {
  const implied: Constraint[] = [];
  problem.constraints.forEach((constraint, impliedBy) => {
    for (const zero of likelyZeros(problem, constraint))
      for (const condition of conditionsAt(problem, constraint.node, zero))
        if (keepsShape(problem, constraint, condition))
          implied.push({
            label: constraint.label,
            line: constraint.line,
            indexSet: SINGLE_POINT,
            definesLevel: false,
            impliedBy,
            ...condition,
          });
  });
  const same = unchanged(problem);
  return implied.length === 0
    ? same
    : { ...same, problem: { ...problem, constraints: problem.constraints.concat(implied) } };
};
