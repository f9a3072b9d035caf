import { append } from "../numeric/groups.ts";
import { ON_INDICES, ON_VARIABLES, type Graph, type NodeId } from "./graph.ts";
import { integralAt } from "./integral.ts";
import { partialOf } from "./nodes.ts";

/** constant + Σ coefficient · leaf, by the position of each variable or index. No part depends on those leaves. */
export interface LinearForm {
  readonly constant: NodeId;
  readonly coefficients: ReadonlyMap<number, NodeId>;
}

type Leaves = typeof ON_VARIABLES | typeof ON_INDICES;

/**
 * An expression that is affine in the variables, or in the indices, as a linear form; nothing if it is not seen to be.
 * The form is exact over the reals: where constants would be rounded they are left unfolded.
 */
export function linearForm(graph: Graph, root: NodeId, leaves: Leaves = ON_VARIABLES): LinearForm | undefined {
  const { exact } = graph;
  const [zero, one] = [graph.constant(0), graph.constant(1)];
  const moves = (node: NodeId): boolean => graph.dependsOn(node, leaves);
  const known = new Map<NodeId, LinearForm | undefined>();

  function formOf(node: NodeId): LinearForm | undefined {
    if (!known.has(node)) known.set(node, open(node));
    return known.get(node);
  }

  /** For the nodes that a weight cannot be passed through, since they act on each part of their arguments' forms. */
  function formWithin(node: NodeId): LinearForm | undefined {
    const [kind, [test, ...branches]] = [graph.kind[node], graph.args[node]];
    const integral = kind === "integral" ? integralAt(graph, node) : undefined;
    if (!integral && (kind !== "select" || moves(test))) return undefined;
    const forms = (integral ? [integral.integrand] : branches).map(formOf);
    if (!forms.every((form) => form !== undefined)) return undefined;
    const join = (part: (form: LinearForm) => NodeId): NodeId =>
      integral ? integral.of(part(forms[0])) : exact.apply("select", test, part(forms[0]), part(forms[1]));
    const positions = new Set(forms.flatMap(({ coefficients }) => [...coefficients.keys()]));
    return {
      constant: join(({ constant }) => constant),
      coefficients: new Map([...positions].map((at) => [at, join(({ coefficients }) => coefficients.get(at) ?? zero)])),
    };
  }

  function open(top: NodeId): LinearForm | undefined {
    const weights = new Map<NodeId, NodeId[]>();
    const constants: NodeId[] = [];
    const coefficients = new Map<number, NodeId[]>();
    const give = (node: NodeId, weight: NodeId): void => {
      if (moves(node)) append(weights, node, weight);
      else constants.push(exact.apply("multiply", weight, node));
    };
    give(top, one);
    for (const node of graph.reachable([top], leaves).reverse()) {
      const shares = weights.get(node);
      if (shares === undefined) continue;
      const weight = exact.sum(shares);
      const scaled = (factor: NodeId): NodeId => exact.apply("multiply", weight, factor);
      const [kind, args] = [graph.kind[node], graph.args[node]];
      const [a, b] = args;
      if (kind === "variable" || kind === "index") append(coefficients, graph.value[node], weight);
      else if (kind === "add" || kind === "subtract" || kind === "negate")
        args.forEach((term, k) => give(term, scaled(partialOf(graph, node, k))));
      else if (kind === "multiply" && !(moves(a) && moves(b))) give(moves(a) ? a : b, scaled(moves(a) ? b : a));
      else if (kind === "divide" && !moves(b)) give(a, exact.apply("divide", weight, b));
      else if (kind === "spline" && !moves(a))
        for (let k = 1; k < args.length; k++) give(args[k], scaled(partialOf(graph, node, k)));
      else if (kind === "given") {
        const guard = formOf(b);
        if (guard === undefined) return undefined;
        give(a, weight);
        constants.push(exact.apply("given", zero, exact.sum([guard.constant, ...guard.coefficients.values()])));
      } else {
        const form = formWithin(node);
        if (form === undefined) return undefined;
        constants.push(scaled(form.constant));
        for (const [position, coefficient] of form.coefficients) append(coefficients, position, scaled(coefficient));
      }
    }
    const sums = [...coefficients].map(([position, shares]) => [position, exact.sum(shares)] as const);
    return {
      constant: exact.sum(constants),
      coefficients: new Map(sums.filter(([, sum]) => sum !== zero).sort(([i], [j]) => i - j)),
    };
  }

  return open(root);
}
