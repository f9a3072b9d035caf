import { isLeaf, ON_VARIABLES, type Builder, type Graph, type NodeId } from "./graph.ts";
import { partialOf } from "./nodes.ts";

/** The derivative of `root` by the leaf `by`: a variable, an index or a placeholder. Forward mode. */
export function differentiate(graph: Graph, root: NodeId, by: NodeId, on: Builder = graph): NodeId {
  const zero = graph.constant(0);
  const slopes = new Map<NodeId, NodeId>([[by, graph.constant(1)]]);
  for (const node of graph.reachable([root], graph.dependence[by])) {
    const kind = graph.kind[node];
    if (isLeaf(kind)) continue;
    const args = graph.args[node];
    let slope = zero;
    if (kind !== "select") {
      const shares: NodeId[] = [];
      for (let i = 0; i < args.length; i++) {
        const inner = slopes.get(args[i]);
        if (inner === undefined) continue;
        shares.push(kind === "add" ? inner : on.apply("multiply", partialOf(graph, node, i, on), inner));
      }
      slope = shares.length === 1 ? shares[0] : on.sum(shares);
    } else if (slopes.has(args[1]) || slopes.has(args[2])) {
      // Selecting, not multiplying by 0 or 1, keeps an undefined branch out of the result.
      slope = graph.apply("select", args[0], slopes.get(args[1]) ?? zero, slopes.get(args[2]) ?? zero);
    }
    if (slope !== zero) slopes.set(node, slope);
  }
  return slopes.get(root) ?? zero;
}

/** The derivatives of `root` that are not identically zero, by position of the variable. Reverse mode. */
export function gradient(graph: Graph, root: NodeId): Map<number, NodeId> {
  const zero = graph.constant(0);
  const adjoints = new Map<NodeId, NodeId>([[root, graph.constant(1)]]);
  const byVariable = new Map<number, NodeId>();
  const nodes = graph.reachable([root], ON_VARIABLES);
  const underBranches = nodesUnderBranches(graph, nodes);
  for (let k = nodes.length - 1; k >= 0; k--) {
    const node = nodes[k];
    const kind = graph.kind[node];
    const adjoint = adjoints.get(node) ?? zero;
    if (adjoint === zero) continue;
    if (isLeaf(kind)) {
      byVariable.set(graph.value[node], adjoint);
      continue;
    }
    const args = graph.args[node];
    for (let i = 0; i < args.length; i++) {
      if (!graph.dependsOn(args[i], ON_VARIABLES)) continue;
      let share = kind === "add" ? adjoint : graph.apply("multiply", adjoint, partialOf(graph, node, i));
      if (share === zero) continue;
      // In a branch that is not taken the adjoint is 0, and the partial may be undefined.
      if (underBranches?.has(node)) share = graph.apply("select", graph.apply("abs", adjoint), share, zero);
      const earlier = adjoints.get(args[i]);
      adjoints.set(args[i], earlier === undefined ? share : graph.apply("add", earlier, share));
    }
  }
  return byVariable;
}

function nodesUnderBranches(graph: Graph, nodes: readonly NodeId[]): Set<NodeId> | undefined {
  const selects = nodes.filter((node) => graph.kind[node] === "select");
  if (selects.length === 0) return undefined;
  const branches = selects.flatMap((node) => graph.args[node].slice(1));
  return new Set(graph.reachable(branches, ON_VARIABLES));
}

/** `root` with some of its nodes replaced. */
export function substitute(
  graph: Graph,
  root: NodeId,
  replacements: ReadonlyMap<NodeId, NodeId>,
  on: Builder = graph,
): NodeId {
  const images = new Map(replacements);
  const image = (node: NodeId): NodeId => images.get(node) ?? node;
  let mask = 0;
  for (const node of replacements.keys()) mask |= graph.dependence[node];
  for (const node of graph.reachable([root], mask)) {
    if (!images.has(node)) images.set(node, graph.rebuild(node, graph.args[node].map(image), on));
  }
  return image(root);
}
