/** Where the expressions of a problem have no value, and why. */
import { isLeaf, ON_VARIABLES, type Graph, type NodeId } from "../expression/graph.ts";
import { domainOf } from "../expression/nodes.ts";
import { valuesAt } from "../expression/values.ts";
import { EVERYTHING, NON_NEGATIVE, type Interval } from "../numeric/intervals/interval.ts";
import { encloseNode } from "./enclose-node.ts";
import type { IndexSet, Problem } from "./problem.ts";

/** What a node asks of one of its arguments: to lie in `within`, and with `isPole` not to be 0. */
export interface Restriction {
  readonly argument: NodeId;
  readonly within: Interval;
  readonly isPole: boolean;
}

export function restrictionOf(graph: Graph, node: NodeId): Restriction | null {
  const [kind, [a, b]] = [graph.kind[node], graph.args[node]];
  if (isLeaf(kind)) return null;
  if (kind === "divide") return { argument: b, within: EVERYTHING, isPole: true };
  if (kind === "power") {
    const exponent = graph.isConstant(b) ? graph.value[b] : NaN;
    if (!Number.isInteger(exponent)) return { argument: a, within: NON_NEGATIVE, isPole: !(exponent > 0) };
    return exponent < 0 ? { argument: a, within: EVERYTHING, isPole: true } : null;
  }
  const within = domainOf(graph, node);
  return within === EVERYTHING ? null : { argument: a, within, isPole: kind.startsWith("log") };
}

/** The node that has no finite value although its arguments do, and without which `root` has none. */
export function faultyNode(graph: Graph, root: NodeId, x: Float64Array, point: ArrayLike<number>): NodeId | null {
  const nodes = graph.reachable([root]);
  const values = new Map(valuesAt(graph, nodes, x, point).map((value, k) => [nodes[k], value]));
  const isFaulty = (node: NodeId): boolean => !Number.isFinite(values.get(node));
  for (let node = root; isFaulty(node);) {
    const args = graph.args[node];
    const needed = graph.kind[node] === "select" ? [args[0], args[(values.get(args[0]) ?? 0) > 0 ? 1 : 2]] : args;
    const next = needed.find(isFaulty);
    if (next === undefined) return node;
    node = next;
  }
  return null;
}

/** Whether a node has no value at an index point, wherever the variables lie within their bounds. */
export function isNeverDefined(problem: Problem, node: NodeId, indexSet: IndexSet, point: readonly number[]): boolean {
  const { graph, start } = problem;
  const restriction = restrictionOf(graph, node);
  if (!graph.dependsOn(node, ON_VARIABLES)) return !Number.isFinite(valuesAt(graph, [node], start, point)[0]);
  if (!restriction) return false;
  const { argument, within, isPole } = restriction;
  const { low, high } = encloseNode(problem, argument, { ...indexSet, ranges: point.map((y) => [[y, y]]) });
  return high < within.low || low > within.high || (isPole && Math.max(low, within.low) === 0 && high === 0);
}
