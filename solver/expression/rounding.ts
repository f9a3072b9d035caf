import { isLeaf, type Graph, type NodeId } from "./graph.ts";
import { partialValueOf, valueOf } from "./nodes.ts";

/** The likely rounding error of an expression's value at x and an index point. */
export type Rounding = (x: Float64Array, point: Float64Array) => number;

/** A running error analysis, in which the errors of separate operations add up as independent ones do. */
export function createRounding(graph: Graph, root: NodeId): Rounding {
  const nodes = graph.reachable([root]);
  const slots = new Map(nodes.map((node, slot) => [node, slot]));
  const values = new Float64Array(nodes.length);
  const variances = new Float64Array(nodes.length);
  const argumentSlots = nodes.map((node) => graph.args[node].map((argument) => slots.get(argument) ?? 0));
  const read = (node: NodeId): number => values[slots.get(node) ?? 0];
  return (x, point) => {
    nodes.forEach((node, slot) => {
      const kind = graph.kind[node];
      const leaf = graph.value[node];
      if (isLeaf(kind)) {
        values[slot] = kind === "variable" ? x[leaf] : kind === "index" ? point[leaf] : leaf;
        variances[slot] = kind === "constant" ? 0 : values[slot] ** 2;
        return;
      }
      const from = argumentSlots[slot];
      values[slot] = valueOf(graph, node, read);
      variances[slot] = values[slot] ** 2;
      let partialSum = 0;
      for (let i = 0; i < from.length; i++) {
        // Each step of a long sum is rounded.
        if (kind === "add" && i > 1) variances[slot] += partialSum ** 2;
        partialSum += values[from[i]];
        if (variances[from[i]] === 0) continue;
        const inherited = variances[from[i]] * partialValueOf(graph, node, i, read) ** 2;
        // A branch that is not taken, or the infinite slope of a root at 0, passes nothing on.
        if (Number.isFinite(inherited)) variances[slot] += inherited;
      }
    });
    const error = (Number.EPSILON / 2) * Math.sqrt(variances[nodes.length - 1]);
    return Number.isFinite(error) ? error : 0;
  };
}
