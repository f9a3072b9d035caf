import type { Graph, NodeId } from "./graph.ts";
import { CORNER } from "./traits.ts";

/** A sum of k absolute values has 2^k pieces. Past this many it is left whole. */
const MOST_PIECES = 64;
/** Corners deeper in an expression than this are left alone, which also bounds the recursion. */
const DEEPEST = 200;

/**
 * Smooth expressions whose pointwise maximum is `root`: an outer `abs` or `max` is split, as is a subtracted `min`.
 * Nothing is rounded.
 */
export function splitCorners(graph: Graph, root: NodeId, signOf: (node: NodeId) => number): NodeId[] {
  const { exact, traits } = graph;
  if (!traits.holds(root, CORNER)) return [root];
  const known = new Map<number, NodeId[]>();

  /** The expressions whose maximum (for `side` 1) or minimum (for −1) is `node`. */
  function split(node: NodeId, side: number, depth: number): NodeId[] {
    if (!traits.holds(node, CORNER) || depth > DEEPEST) return [node];
    let pieces = known.get(side * node);
    if (!pieces) {
      pieces = open(node, side, (argument, sign = 1) => split(argument, sign * side, depth + 1));
      known.set(side * node, (pieces = [...new Set(pieces)]));
    }
    return pieces;
  }

  function open(node: NodeId, side: number, inner: (argument: NodeId, sign?: number) => NodeId[]): NodeId[] {
    const kind = graph.kind[node];
    const args = graph.args[node];
    const { 0: a, 1: b } = args;
    const negated = (): NodeId[] => inner(a, -1).map((piece) => exact.apply("negate", piece));
    if (kind === "add" || kind === "subtract") {
      const choices = args.map((term, k) => inner(term, kind === "subtract" && k === 1 ? -1 : 1));
      let count = 1;
      for (let k = 0; k < choices.length; k++) count *= choices[k].length;
      if (count > MOST_PIECES && choices.every(({ length }) => length < count)) return [node];
      const pieces: NodeId[] = [];
      for (let piece = 0; piece < count; piece++) {
        let stride = count;
        const terms = choices.map((each) => each[Math.floor(piece / (stride /= each.length)) % each.length]);
        pieces.push(graph.rebuild(node, terms, exact));
      }
      return pieces;
    }
    if (kind === "negate") return negated();
    if (kind === "given") return inner(a).map((piece) => exact.apply(kind, piece, b));
    if (kind === "abs" && side > 0) {
      const pieces = inner(a).concat(negated());
      return pieces.length > MOST_PIECES ? [node] : pieces;
    }
    if (kind === (side > 0 ? "max" : "min")) return inner(a).concat(inner(b));
    if (kind !== "multiply" && kind !== "divide") return [node];
    for (const [term, weight] of kind === "divide"
      ? [[a, b]]
      : [
          [b, a],
          [a, b],
        ]) {
      const sign = traits.holds(term, CORNER) ? signOf(weight) : 0;
      if (sign !== 0) return inner(term, sign).map((piece) => exact.apply(kind, piece, weight));
    }
    return [node];
  }

  return split(root, 1, 0);
}
