import { FEWEST_MEMBERS, type Family, type Member } from "./families.ts";
import { ON_INDICES, type Graph, type NodeId } from "../expression/graph.ts";

/** A sum, as weights that do not depend on the indices times table entries, plus other weighted terms. */
export interface Recurrence {
  readonly tabled: Map<Family, Map<number, NodeId>>;
  readonly others: [weight: NodeId, term: NodeId][];
}

/**
 * Opens the sum at `root` into its terms, or returns null where it is not a long series. Partial sums that are
 * `shared` with other expressions stay whole, so that none is computed twice.
 */
function openSeries(
  graph: Graph,
  root: NodeId,
  members: ReadonlyMap<NodeId, Member>,
  shared: (node: NodeId) => boolean,
): Recurrence | null {
  const { tabled, others }: Recurrence = { tabled: new Map(), others: [] };
  const waiting: [NodeId, NodeId][] = [[graph.constant(1), root]];
  const fixed = (node: NodeId): boolean => !graph.dependsOn(node, ON_INDICES);
  let length = 0;
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [weight, node] = next;
    const [kind, [a, b]] = [graph.kind[node], graph.args[node]];
    const member = members.get(node);
    const isSum = kind === "add" || kind === "subtract";
    if (member) {
      const weights = tabled.get(member.family) ?? new Map<number, NodeId>();
      weights.set(member.position, graph.apply("add", weights.get(member.position) ?? graph.constant(0), weight));
      tabled.set(member.family, weights);
      length++;
    } else if (fixed(node) || (isSum && node !== root && shared(node))) others.push(next);
    else if (kind === "add") for (const term of graph.args[node]) waiting.push([weight, term]);
    else if (kind === "subtract") waiting.push([weight, a], [graph.apply("negate", weight), b]);
    else if (kind === "negate") waiting.push([graph.apply("negate", weight), a]);
    else if (kind === "multiply" && fixed(a)) waiting.push([graph.apply("multiply", weight, a), b]);
    else if ((kind === "multiply" || kind === "divide") && fixed(b)) waiting.push([graph.apply(kind, weight, b), a]);
    else others.push(next);
  }
  return length >= 2 * FEWEST_MEMBERS && others.length <= length ? { tabled, others } : null;
}

/** Chooses the sums to be written as series, and the nodes that are still needed then. */
export function planSeries(
  graph: Graph,
  nodes: readonly NodeId[],
  outputs: readonly NodeId[],
  members: ReadonlyMap<NodeId, Member>,
): { needed: NodeId[]; sums: Map<NodeId, Recurrence> } {
  const argumentsOf = (node: NodeId): readonly NodeId[] => graph.args[node];
  const isSum = (node: NodeId): boolean => graph.kind[node] === "add" || graph.kind[node] === "subtract";
  const uses = new Map<NodeId, number>();
  for (const node of [...outputs, ...nodes.flatMap(argumentsOf)]) uses.set(node, (uses.get(node) ?? 0) + 1);
  const shared = (node: NodeId): boolean => uses.get(node) !== 1;
  const partialSums = new Set(nodes.filter(isSum).flatMap(argumentsOf));
  const needed = new Set(outputs);
  const sums = new Map<NodeId, Recurrence>();
  for (const node of nodes.toReversed()) {
    if (!needed.has(node)) continue;
    const member = members.get(node);
    const whole = isSum(node) && (shared(node) || !partialSums.has(node));
    const series = whole ? openSeries(graph, node, members, shared) : null;
    if (member) {
      needed.add(member.family.argument);
    } else if (series) {
      sums.set(node, series);
      for (const family of series.tabled.keys()) needed.add(family.argument);
      for (const [, term] of series.others) needed.add(term);
    } else {
      for (const argument of argumentsOf(node)) needed.add(argument);
    }
  }
  return { needed: nodes.filter((node) => needed.has(node)), sums };
}
