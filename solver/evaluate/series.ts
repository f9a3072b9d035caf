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
    const { 0: weight, 1: node } = next;
    const kind = graph.kind[node];
    const { 0: a, 1: b } = graph.args[node];
    const member = members.get(node);
    const isSum = kind === "add" || kind === "subtract";
    if (member) {
      const weights = tabled.get(member.family) ?? new Map<number, NodeId>();
      const earlier = weights.get(member.position);
      weights.set(member.position, earlier === undefined ? weight : graph.apply("add", earlier, weight));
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
  const isSum = (node: NodeId): boolean => graph.kind[node] === "add" || graph.kind[node] === "subtract";
  const uses = new Map<NodeId, number>();
  const partialSums = new Set<NodeId>();
  for (const node of outputs) if (isSum(node)) uses.set(node, (uses.get(node) ?? 0) + 1);
  for (let k = 0; k < nodes.length; k++) {
    const args = graph.args[nodes[k]];
    for (let i = 0; i < args.length; i++) {
      if (!isSum(args[i])) continue;
      uses.set(args[i], (uses.get(args[i]) ?? 0) + 1);
      if (isSum(nodes[k])) partialSums.add(args[i]);
    }
  }
  const shared = (sum: NodeId): boolean => uses.get(sum) !== 1;
  const needed = new Set(outputs);
  const sums = new Map<NodeId, Recurrence>();
  for (let k = nodes.length - 1; k >= 0; k--) {
    const node = nodes[k];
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
      for (const argument of graph.args[node]) needed.add(argument);
    }
  }
  return { needed: nodes.filter((node) => needed.has(node)), sums };
}
