/** Finds, in the error of a fit, the function that is being fitted. */
import { ON_INDICES, ON_VARIABLES, type Graph, type NodeId } from "../expression/graph.ts";
import { valuesAt } from "../expression/values.ts";
import { lastPlace, type FloatFormat } from "../numeric/float-formats.ts";
import type { Problem } from "../model/problem.ts";
import { addendsOf, powerOf } from "./code/sums.ts";

export interface Approximant {
  readonly node: NodeId;
  /** The constraint, regrouped so that it holds that node. */
  readonly constraint: NodeId;
  /** The weights that multiply it, and those that divide it, on the way to the constraint. */
  readonly factors: readonly NodeId[];
  readonly divisors: readonly NodeId[];
}

function isPolynomial(graph: Graph, root: NodeId): boolean {
  return graph.reachable([root], ON_INDICES).every((node) => {
    const kind = graph.kind[node];
    if (kind === "divide") return graph.isConstant(graph.args[node][1]);
    return kind === "power"
      ? powerOf(graph, node).degree > 1
      : ["index", "add", "subtract", "negate", "multiply"].includes(kind);
  });
}

function replaced(graph: Graph, root: NodeId, part: NodeId, by: NodeId): NodeId {
  const rebuilt = new Map([[part, by]]);
  for (const node of graph.reachable([root]))
    if (node > part)
      rebuilt.set(
        node,
        graph.rebuild(
          node,
          graph.args[node].map((each) => rebuilt.get(each) ?? each),
        ),
      );
  return rebuilt.get(root) ?? root;
}

/** Null unless the constraint bounds one sum or ratio of the variables by the objective. */
export function approximantOf({ graph, objective }: Problem, root: NodeId): Approximant | null {
  if (graph.kind[objective] !== "variable") return null;
  const fitted = new Set<NodeId>();
  for (const node of graph.reachable([root], ON_VARIABLES))
    if (graph.kind[node] === "variable" ? node !== objective : graph.args[node].some((part) => fitted.has(part)))
      fitted.add(node);
  const [factors, divisors]: NodeId[][] = [[], []];
  for (let node = root, isWeighted = false; fitted.has(node);) {
    const [kind, args] = [graph.kind[node], graph.args[node]];
    const addends = addendsOf(graph, node, (part) => !fitted.has(part));
    const own = addends.filter(([part]) => fitted.has(part));
    const [inner, ...others] = args.filter((part) => fitted.has(part));
    const isScaled = others.length === 0 && (kind === "multiply" || (kind === "divide" && inner === args[0]));
    if (own.length === 1 && own[0][0] !== node) [node, isWeighted] = [own[0][0], false];
    else if (kind === "abs") [node, isWeighted] = [inner, false];
    else if (isScaled && graph.kind[inner] !== "variable") {
      (kind === "divide" ? divisors : factors).push(inner === args[0] ? args[1] : args[0]);
      [node, isWeighted] = [inner, true];
    } else {
      // Fixed powers belong to it, unless they are all there is to be the target.
      const given = addends.filter(([part]) => !graph.dependsOn(part, ON_VARIABLES));
      const keepsPowers = isWeighted || given.some(([part]) => !isPolynomial(graph, part));
      const kept = addends.filter(
        ([part]) =>
          fitted.has(part) || (keepsPowers && !graph.dependsOn(part, ON_VARIABLES) && isPolynomial(graph, part)),
      );
      const isTurned = own[0][1] < 0;
      if (kept.length === addends.length) return { node, constraint: root, factors, divisors };
      const sumOf = (terms: typeof addends, isNegated: boolean): NodeId =>
        graph.sum(terms.map(([part, sign]) => (sign > 0 !== isNegated ? part : graph.apply("negate", part))));
      const [fit, rest] = [
        sumOf(kept, isTurned),
        sumOf(
          addends.filter((each) => !kept.includes(each)),
          false,
        ),
      ];
      const regrouped = graph.apply(isTurned ? "subtract" : "add", rest, fit);
      return { node: fit, constraint: replaced(graph, root, node, regrouped), factors, divisors };
    }
  }
  return null;
}

/** An error at a point, without its weights, in units in the last place of the approximant's value there. */
export function errorInLastPlaces(
  graph: Graph,
  { node, factors, divisors }: Approximant,
  x: ArrayLike<number>,
  point: ArrayLike<number>,
  error: number,
  format: FloatFormat,
): number {
  const [value, ...weights] = valuesAt(graph, [node, ...factors, ...divisors], x, point);
  const plain = weights.reduce(
    (size, weight, k) => (k < factors.length ? size / Math.abs(weight) : size * Math.abs(weight)),
    error,
  );
  return value === 0 ? NaN : plain / 2 ** lastPlace(format, value);
}
