import { ABSENT, isOperator, type Graph, type NodeId } from "./graph.ts";
import { NUMBERS, OPERATORS } from "./operators.ts";

/** The likely rounding error of an expression's value at x and an index point. */
export type Rounding = (x: Float64Array, point: Float64Array) => number;

/** A running error analysis, in which the errors of separate operations add up as independent ones do. */
export function createRounding(graph: Graph, root: NodeId): Rounding {
  const nodes = graph.reachable([root]);
  const slots = new Map(nodes.map((node, slot) => [node, slot]));
  slots.set(ABSENT, nodes.length);
  const argumentSlots = nodes.map((node) =>
    [graph.first[node], graph.second[node], graph.third[node]].map((argument) => slots.get(argument) ?? 0),
  );
  const values = new Float64Array(nodes.length + 1);
  const variances = new Float64Array(nodes.length + 1);
  return (x, point) => {
    nodes.forEach((node, slot) => {
      const kind = graph.kind[node];
      const leaf = graph.value[node];
      if (!isOperator(kind)) {
        values[slot] = kind === "variable" ? x[leaf] : kind === "index" ? point[leaf] : leaf;
        variances[slot] = kind === "constant" ? 0 : values[slot] ** 2;
        return;
      }
      const from = argumentSlots[slot];
      const [a, b, c] = [values[from[0]], values[from[1]], values[from[2]]];
      const { evaluate, partials } = OPERATORS[kind];
      values[slot] = evaluate(a, b, c);
      variances[slot] = values[slot] ** 2;
      for (let i = 0; i < partials.length; i++) {
        const inherited = variances[from[i]] * partials[i](NUMBERS, values[slot], a, b, c) ** 2;
        // A branch that is not taken, or the infinite slope of a root at 0, passes nothing on.
        if (Number.isFinite(inherited)) variances[slot] += inherited;
      }
    });
    const error = (Number.EPSILON / 2) * Math.sqrt(variances[nodes.length - 1]);
    return Number.isFinite(error) ? error : 0;
  };
}
