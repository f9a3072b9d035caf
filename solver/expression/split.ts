import type { Graph, NodeId } from "./graph.ts";

/** A sum of k absolute values has 2^k pieces. Past this many it is left whole. */
const MOST_PIECES = 64;
/** Corners deeper in an expression than this are left alone, which also bounds the recursion. */
const DEEPEST = 200;

/**
 * Smooth expressions whose pointwise maximum is `root`: an outer `abs` or `max` is split, as is a subtracted `min`.
 * Nothing is rounded.
 */
export function splitCorners(graph: Graph, root: NodeId, signOf: (node: NodeId) => number): NodeId[] {
  const { exact } = graph;
  const cornered = new Set<NodeId>();
  for (const node of graph.reachable([root])) {
    const kind = graph.kind[node];
    const corner = kind === "abs" || kind === "max" || kind === "min";
    if (corner || graph.args[node].some((argument) => cornered.has(argument))) cornered.add(node);
  }
  const known = new Map<number, NodeId[]>();

  /** The expressions whose maximum (for `side` 1) or minimum (for −1) is `node`. */
  function split(node: NodeId, side: number, depth: number): NodeId[] {
    if (!cornered.has(node) || depth > DEEPEST) return [node];
    let pieces = known.get(side * node);
    if (!pieces) {
      pieces = open(node, side, (argument, sign = 1) => split(argument, sign * side, depth + 1));
      known.set(side * node, (pieces = [...new Set(pieces)]));
    }
    return pieces;
  }

  function open(node: NodeId, side: number, inner: (argument: NodeId, sign?: number) => NodeId[]): NodeId[] {
    const [kind, args] = [graph.kind[node], graph.args[node]];
    const [a, b] = args;
    const negated = (): NodeId[] => inner(a, -1).map((piece) => exact.apply("negate", piece));
    if (kind === "add" || kind === "subtract") {
      const choices = args.map((term, k) => inner(term, kind === "subtract" && k === 1 ? -1 : 1));
      const count = choices.reduce((product, { length }) => product * length, 1);
      if (count > MOST_PIECES && choices.every(({ length }) => length < count)) return [node];
      return Array.from({ length: count }, (_, piece) => {
        let stride = count;
        return graph.rebuild(
          node,
          choices.map((terms) => terms[Math.floor(piece / (stride /= terms.length)) % terms.length]),
          exact,
        );
      });
    }
    if (kind === "negate") return negated();
    if (kind === "given") return inner(a).map((piece) => exact.apply(kind, piece, b));
    if (kind === "abs" && side > 0)
      return inner(a).length + negated().length > MOST_PIECES ? [node] : [...inner(a), ...negated()];
    if (kind === (side > 0 ? "max" : "min")) return [...inner(a), ...inner(b)];
    if (kind !== "multiply" && kind !== "divide") return [node];
    for (const [term, weight] of kind === "divide"
      ? [[a, b]]
      : [
          [b, a],
          [a, b],
        ]) {
      const sign = cornered.has(term) ? signOf(weight) : 0;
      if (sign !== 0) return inner(term, sign).map((piece) => exact.apply(kind, piece, weight));
    }
    return [node];
  }

  return split(root, 1, 0);
}
