/** Checks a ray: no constraint may rise along it anywhere in its index set, and the objective must fall without end. */
import { substitute } from "../../expression/derivatives.ts";
import { ON_VARIABLES, type Graph, type NodeId } from "../../expression/graph.ts";
import { splitCorners } from "../../expression/split.ts";
import { valuesAt } from "../../expression/values.ts";
import type { Constraint, IndexSet, Problem } from "../../model/problem.ts";
import { signOver, SINGLE_POINT } from "../../model/sign.ts";
import { withVariables } from "../../model/transforms/extend.ts";
import { prove } from "../prove.ts";
import type { ProofGoal } from "../types.ts";

export type RayGoal = Pick<ProofGoal, "tolerance" | "createProgram" | "mustStop">;

/** The slope along a ray whose entries are the nodes given; null unless the expression is affine along it. */
function slopeOf(graph: Graph, root: NodeId, entries: ReadonlyMap<NodeId, NodeId>): NodeId | null {
  const slopes = new Map(entries);
  const zero = graph.constant(0);
  for (const node of graph.reachable([root], ON_VARIABLES)) {
    const [kind, args] = [graph.kind[node], graph.args[node]];
    const moves = args.map((argument) => slopes.has(argument));
    if (!moves.includes(true)) continue;
    const isSum = kind === "add" || kind === "subtract" || kind === "negate";
    const isChoice = ["select", "spline"].includes(kind) && !moves[0];
    const isMultiple =
      kind === "multiply" ? !(moves[0] && moves[1]) : (kind === "divide" || kind === "given") && !moves[1];
    if (!isSum && !isChoice && !isMultiple) return null;
    const stays = (k: number): boolean => isMultiple || (isChoice && k === 0);
    slopes.set(
      node,
      graph.rebuild(
        node,
        args.map((argument, k) => slopes.get(argument) ?? (stays(k) ? argument : zero)),
      ),
    );
  }
  return slopes.get(root) ?? zero;
}

/** The set with one more index, the distance along the ray. */
function withDistance({ names, ranges, where, open }: IndexSet): IndexSet {
  return {
    names: [...names, "distance"],
    ranges: [...ranges, [[0, Infinity]]],
    where,
    ...(open && { open: [...open, []] }),
  };
}

/** Whether x + t·ray is proved as feasible as x for every t ≥ 0, with an objective that falls in proportion to t. */
export function checkRay(problem: Problem, x: Float64Array, ray: Float64Array, goal: RayGoal): boolean {
  const { graph, lower, upper, names } = problem;
  if (
    !ray.every((entry, j) => entry === 0 || (Number.isFinite(entry) && (entry > 0 ? upper[j] : -lower[j]) === Infinity))
  )
    return false;
  // The entries are variables, since the graph would round arithmetic on constants.
  const entries = new Map(
    [...ray.keys()].filter((j) => ray[j] !== 0).map((j) => [graph.variable(j), graph.variable(names.length + j)]),
  );
  const point = Float64Array.from([...x, ...ray]);
  const along = (node: NodeId, distance: NodeId): NodeId =>
    substitute(
      graph,
      node,
      new Map(
        [...entries].map(([from, entry]) => [from, graph.apply("add", from, graph.apply("multiply", distance, entry))]),
      ),
    );
  const checks: Constraint[] = [];
  const demand = (node: NodeId, indexSet: IndexSet): unknown =>
    checks.push({ label: "ray", line: 0, node, equality: false, indexSet, definesLevel: false });
  for (const { node, equality, indexSet } of problem.constraints) {
    if (graph.reachable(indexSet.where).some((each) => entries.has(each))) return false;
    const pieces = equality
      ? [node, graph.apply("negate", node)]
      : splitCorners(graph, node, (weight) => signOver(problem, weight, indexSet));
    for (const piece of pieces) {
      const slope = slopeOf(graph, piece, entries);
      if (slope === null)
        demand(
          graph.apply("subtract", along(piece, graph.index(indexSet.names.length)), graph.constant(goal.tolerance)),
          withDistance(indexSet),
        );
      else if (!graph.equals(slope, 0)) demand(slope, indexSet);
    }
  }
  const cost = problem.sense === "minimize" ? problem.objective : graph.apply("negate", problem.objective);
  const slope = slopeOf(graph, cost, entries);
  const far = graph.constant(2 ** 20 * (1 + Math.max(...x.map(Math.abs))));
  const [here, there, rate] = valuesAt(graph, [cost, along(cost, far), slope ?? cost], point);
  const fall = -(slope === null ? (there - here) / graph.value[far] : rate) / 2;
  if (!(fall > 0 && fall < Infinity)) return false;
  if (slope !== null) demand(graph.apply("add", slope, graph.constant(fall)), SINGLE_POINT);
  else {
    const line = graph.apply(
      "subtract",
      graph.constant(here + fall * graph.value[far]),
      graph.apply("multiply", graph.constant(fall), graph.index(0)),
    );
    demand(graph.apply("subtract", along(cost, graph.index(0)), line), withDistance(SINGLE_POINT));
  }
  const extended = withVariables(
    problem,
    names.map((name, j) => ({ name, lower: -Infinity, start: ray[j] })),
  );
  const { bounds } = prove({ ...extended, constraints: checks }, point, { ...goal, tolerance: 0, hints: [] });
  return bounds.every((bound) => bound <= 0);
}
