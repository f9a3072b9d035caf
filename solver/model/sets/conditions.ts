/** Reads `where` conditions as the kinds of convex set over which a linear function's maximum is known by duality. */
import type { Graph, NodeId } from "../../expression/graph.ts";
import { OPERATORS } from "../../expression/operators/index.ts";
import { add, divide, negate, square, ZERO, type Interval } from "../../numeric/intervals/interval.ts";
import { formOf, openSum, scaleForm, type Form, type Sum } from "./forms.ts";

/** linear + Σ |absolutes| + Σ products ≤ 0. It has absolute values or products, never both. A square has one form twice. */
export interface Condition {
  readonly linear: Form;
  readonly absolutes: readonly Form[];
  readonly products: readonly (readonly [Form, Form])[];
}

export const root = (a: Interval): Interval => OPERATORS.sqrt.enclose(a, ZERO, ZERO);

function plus(a: Sum, b: Sum): Sum {
  const terms = new Map(a.terms);
  for (const [node, weight] of b.terms) terms.set(node, add(terms.get(node) ?? ZERO, weight));
  return { constant: add(a.constant, b.constant), terms };
}

/** Sums that are all at most 0 exactly where this one is, with one outer maximum, absolute value or root taken away. */
function unfold(graph: Graph, sum: Sum): Sum[] | null {
  const curved = [...sum.terms].filter(([node]) => graph.kind[node] !== "index");
  const [node, weight] = curved[0] ?? [];
  if (node === undefined || !(weight.low > 0) || curved.length > 1) return null;
  const [kind, args] = [graph.kind[node], graph.args[node]];
  const rest = { constant: sum.constant, terms: new Map([...sum.terms].filter(([each]) => each !== node)) };
  if (kind === "max") return args.map((branch) => plus(rest, openSum(graph, branch, weight)));
  if (kind === "abs") return [weight, negate(weight)].map((signed) => plus(rest, openSum(graph, args[0], signed)));
  const radius = divide(negate(sum.constant), weight);
  if ((kind !== "length" && kind !== "sqrt") || rest.terms.size > 0 || !(radius.low >= 0)) return null;
  return [plus({ constant: negate(square(radius)), terms: new Map() }, openSum(graph, args[0]))];
}

function classify(graph: Graph, { constant, terms }: Sum): Condition | null {
  const weights = new Map<number, Interval>();
  const absolutes: Form[] = [];
  const products: [Form, Form][] = [];
  for (const [node, weight] of terms) {
    const [kind, args] = [graph.kind[node], graph.args[node]];
    if (kind === "index") {
      weights.set(graph.value[node], weight);
      continue;
    }
    const isSquare = kind === "power" && graph.equals(args[1], 2);
    if (!isSquare && kind !== "multiply" && !(kind === "abs" && weight.low > 0)) return null;
    const inner = isSquare && graph.kind[args[0]] === "abs" ? graph.args[args[0]][0] : args[0];
    const first = formOf(graph, openSum(graph, inner));
    const second = kind === "multiply" ? formOf(graph, openSum(graph, args[1])) : first;
    if (!first || !second) return null;
    const scaled = scaleForm(first, isSquare && weight.low > 0 ? root(weight) : weight);
    if (kind === "abs") absolutes.push(scaled);
    else products.push([scaled, isSquare && weight.low > 0 ? scaled : second]);
  }
  return absolutes.length > 0 && products.length > 0 ? null : { linear: { constant, weights }, absolutes, products };
}

/** The conditions that one `where` expression in the indices alone amounts to; null if it is of no such kind. */
export function readCondition(graph: Graph, node: NodeId): Condition[] | null {
  const waiting = [openSum(graph, node)];
  const conditions: Condition[] = [];
  for (const sum of waiting) {
    const parts = unfold(graph, sum);
    const condition = parts ? null : classify(graph, sum);
    if (parts) waiting.push(...parts);
    else if (condition) conditions.push(condition);
    else return null;
  }
  return conditions;
}
