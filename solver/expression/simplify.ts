import type { Graph, NodeId } from "./graph.ts";
import type { OperatorName } from "./operators/index.ts";
import { isPartial, PARTIAL } from "./traits.ts";
import { partsOfSquares } from "./squares.ts";

/** `value`, but undefined wherever `source` is. */
export function withDomainOf(graph: Graph, value: NodeId, source: NodeId): NodeId {
  const { traits } = graph;
  if (!traits.holds(source, PARTIAL)) return value;
  const outer = new Set([source]);
  const guards: NodeId[] = [];
  for (const node of outer) {
    // A branch counts only where it is taken, so a choice stays whole.
    if (isPartial(graph, node) || graph.kind[node] === "select") guards.push(node);
    else for (const argument of graph.args[node]) if (traits.holds(argument, PARTIAL)) outer.add(argument);
  }
  return guards.reduce((guarded, guard) => graph.apply("given", guarded, guard), value);
}

function scale(graph: Graph, factor: NodeId, node: NodeId): NodeId | undefined {
  if (graph.dependence[factor] !== 0) return undefined;
  if (graph.equals(factor, 0)) return factor;
  if (graph.equals(factor, 1)) return node;
  return graph.equals(factor, -1) ? graph.apply("negate", node) : undefined;
}

/** A simpler node with the same exact value. Only a factor or a numerator of 0 widens the domain. */
export function simplify(graph: Graph, operator: OperatorName, a: NodeId, b: NodeId, c: NodeId): NodeId | undefined {
  switch (operator) {
    case "add":
      return graph.equals(a, 0) ? b : graph.equals(b, 0) ? a : undefined;
    case "subtract":
      return graph.equals(b, 0) ? a : graph.equals(a, 0) ? graph.apply("negate", b) : undefined;
    case "multiply":
      return a === b ? graph.apply("power", a, graph.constant(2)) : (scale(graph, a, b) ?? scale(graph, b, a));
    case "divide":
      return graph.equals(b, 1) || graph.equals(a, 0) ? a : undefined;
    case "negate":
      return graph.kind[a] === "negate" ? graph.args[a][0] : undefined;
    case "power":
      return graph.equals(b, 1) ? a : graph.equals(b, 0) ? withDomainOf(graph, graph.constant(1), a) : undefined;
    case "sqrt":
      return partsOfSquares(graph, a, (node) => graph.isConstant(node) && graph.value[node] >= 0)
        ? graph.apply("length", a)
        : undefined;
    case "select":
      if (graph.isConstant(a) && !Number.isNaN(graph.value[a])) return graph.value[a] > 0 ? b : c;
      return b === c ? withDomainOf(graph, b, a) : undefined;
    case "chebyshev":
      if (graph.value[c] < graph.value[b]) return undefined;
      return withDomainOf(graph, graph.apply("chebyshev", graph.constant(0), b, c), a);
    case "given":
      return a === b || (graph.isConstant(b) && Number.isFinite(graph.value[b])) ? a : undefined;
    default:
      return undefined;
  }
}
