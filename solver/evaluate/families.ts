import { append } from "../numeric/groups.ts";
import { ABSENT, type Graph, type NodeId } from "../expression/graph.ts";

/** Functions of one argument that a recurrence gives all at once, as a table. */
export type Family =
  | { kind: "harmonics"; argument: NodeId; first: number; step: number; count: number; size: number }
  | { kind: "chebyshevs"; argument: NodeId; count: number; size: number };

/** Where a node's value stands in its family's table. */
export interface Member {
  readonly family: Family;
  readonly position: number;
}

/** Below this many members, plain calls are as quick as a table. */
export const FEWEST_MEMBERS = 4;

/** Writes a node as a constant times the rest. */
function splitFactor(graph: Graph, root: NodeId): [factor: number, rest: NodeId] {
  let factor = 1;
  for (let node = root; ;) {
    const kind = graph.kind[node];
    const { 0: a, 1: b } = graph.args[node];
    const isScaled = kind === "multiply" || kind === "divide";
    const constant = !isScaled
      ? ABSENT
      : kind === "multiply" && graph.isConstant(a)
        ? a
        : graph.isConstant(b)
          ? b
          : ABSENT;
    if (constant === ABSENT) return [factor, node];
    factor = kind === "divide" ? factor / graph.value[constant] : factor * graph.value[constant];
    node = constant === a ? b : a;
  }
}

function addHarmonics(graph: Graph, argument: NodeId, waves: [NodeId, number][], members: Map<NodeId, Member>): void {
  const frequencies = [...new Set(waves.map(([, frequency]) => frequency))].sort((a, b) => a - b);
  if (frequencies.length < FEWEST_MEMBERS) return;
  const first = frequencies[0];
  const last = frequencies[frequencies.length - 1];
  const rounding = 4 * Number.EPSILON * Math.max(-first, last);
  let gap = Infinity;
  for (let k = 1; k < frequencies.length; k++) {
    if (frequencies[k] - frequencies[k - 1] > rounding) gap = Math.min(gap, frequencies[k] - frequencies[k - 1]);
  }
  const count = Math.round((last - first) / gap) + 1;
  if (count < FEWEST_MEMBERS || count > 4 * frequencies.length) return;
  const step = (last - first) / (count - 1);
  const family: Family = { kind: "harmonics", argument, first, step, count, size: 2 * count };
  for (const [node, frequency] of waves) {
    const k = Math.round((frequency - first) / step);
    if (Math.abs(first + k * step - frequency) > rounding) continue;
    members.set(node, { family, position: graph.kind[node] === "cos" ? k : count + k });
  }
}

function addChebyshevs(graph: Graph, argument: NodeId, nodes: NodeId[], members: Map<NodeId, Member>): void {
  if (nodes.length < FEWEST_MEMBERS) return;
  const degree = (node: NodeId): number => graph.value[graph.args[node][1]];
  const order = (node: NodeId): number => graph.value[graph.args[node][2]];
  const count = nodes.reduce((most, node) => Math.max(most, degree(node)), 0) + 1;
  const orders = nodes.reduce((most, node) => Math.max(most, order(node)), 0) + 1;
  const family: Family = { kind: "chebyshevs", argument, count, size: count * orders };
  for (const node of nodes) members.set(node, { family, position: order(node) * count + degree(node) });
}

/** Finds the sines, cosines and Chebyshev polynomials among `nodes` that belong to a family. */
export function findFamilies(graph: Graph, nodes: readonly NodeId[]): Map<NodeId, Member> {
  const waves = new Map<NodeId, [NodeId, number][]>();
  const polynomials = new Map<NodeId, NodeId[]>();
  for (let k = 0; k < nodes.length; k++) {
    const node = nodes[k];
    const kind = graph.kind[node];
    if (kind === "chebyshev") {
      append(polynomials, graph.args[node][0], node);
    } else if (kind === "sin" || kind === "cos") {
      const [frequency, argument] = splitFactor(graph, graph.args[node][0]);
      append(waves, argument, [node, frequency]);
    }
  }
  const members = new Map<NodeId, Member>();
  for (const [argument, group] of waves) addHarmonics(graph, argument, group, members);
  for (const [argument, group] of polynomials) addChebyshevs(graph, argument, group, members);
  return members;
}
