/** Limits on levels in decibels, as limits on sizes: those are convex, and hold where the value is 0. */
import { ON_VARIABLES, type Graph, type NodeId } from "../../expression/graph.ts";
import { DECIBEL_SLOPE } from "../../model/decibels.ts";
import { magnitude, type Scalar } from "./complex.ts";
import type { Expansion } from "./expansion.ts";

/** A limit is a sum of a few terms. Longer sums are left as they are. */
const MOST_TERMS = 64;

/** ±db(size) + rest. */
export interface Level {
  readonly isRising: boolean;
  readonly size: NodeId;
  /** The size at which the whole is 0, and its reciprocal. */
  readonly limit: NodeId;
  readonly gain: NodeId;
}

export function decibelsOf(on: Expansion, z: Scalar): NodeId {
  const { graph } = on;
  const size = magnitude(graph, z);
  const node = graph.apply("multiply", graph.constant(20), graph.apply("log10", size));
  if (graph.dependsOn(node, ON_VARIABLES)) on.decibels.set(node, size);
  return node;
}

/** The terms of a sum, each with whether it is added. */
function termsOf(graph: Graph, root: NodeId): [NodeId, boolean][] {
  const terms: [NodeId, boolean][] = [];
  const waiting: [NodeId, boolean][] = [[root, true]];
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    const [node, isAdded] = next;
    const [kind, args] = [graph.kind[node], graph.args[node]];
    const opens = graph.dependsOn(node, ON_VARIABLES) && terms.length + waiting.length + args.length <= MOST_TERMS;
    if (!opens || (kind !== "add" && kind !== "subtract" && kind !== "negate")) terms.push(next);
    else
      args.forEach((term, k) => waiting.push([term, isAdded === (kind === "add" || (kind === "subtract" && k === 0))]));
  }
  return terms;
}

const signed = (graph: Graph, [node, isAdded]: [NodeId, boolean]): NodeId =>
  isAdded ? node : graph.apply("negate", node);

/** Null unless just one term of the sum is the level of something that uses the variables. */
export function levelIn({ graph, decibels }: Expansion, root: NodeId): Level | null {
  if (decibels.size === 0) return null;
  const terms = termsOf(graph, root);
  const levels = terms.filter(([node]) => decibels.has(node));
  if (levels.length !== 1) return null;
  const [[node, isRising]] = levels;
  const rest = graph.sum(terms.filter((term) => term !== levels[0]).map((term) => signed(graph, term)));
  const amplitude = (level: NodeId): NodeId =>
    graph.apply("power", graph.constant(10), graph.apply("divide", level, graph.constant(20)));
  const [limit, gain] = [!isRising, isRising].map((isAdded) => amplitude(signed(graph, [rest, isAdded])));
  if ([limit, gain].some((each) => !Number.isFinite(graph.value[each]))) return null;
  return { isRising, size: decibels.get(node) ?? node, limit, gain };
}

/** The two sides of `abs(E) ≤ c`, where E is a level; otherwise the node alone. */
export function sidesOf(on: Expansion, root: NodeId): NodeId[] {
  const { graph } = on;
  const terms = termsOf(graph, root);
  const corner = terms.find(
    ([node, isAdded]) => isAdded && graph.kind[node] === "abs" && levelIn(on, graph.args[node][0]),
  );
  if (corner === undefined) return [root];
  const rest = terms.filter((term) => term !== corner).map((term) => signed(graph, term));
  return [false, true].map((isAdded) => graph.sum([signed(graph, [graph.args[corner[0]][0], isAdded]), ...rest]));
}

/** Is at most 0 just where the level's sum is, and agrees with it to first order there. So a tolerance is still in decibels. */
export function excessOver(graph: Graph, { isRising, size, gain }: Level): NodeId {
  const [ratio, one] = [graph.apply("multiply", size, gain), graph.constant(1)];
  const excess = isRising ? graph.apply("subtract", ratio, one) : graph.apply("subtract", one, ratio);
  return graph.apply("multiply", graph.constant(DECIBEL_SLOPE), excess);
}
