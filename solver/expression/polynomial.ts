/** Polynomials in one leaf, whose coefficients are nodes. No constant is rounded. */
import type { Builder, Graph, NodeId } from "./graph.ts";

/** The constant term first. */
export type Polynomial = readonly NodeId[];

export function addPolynomials(on: Builder, terms: readonly Polynomial[]): Polynomial {
  const length = terms.reduce((most, term) => Math.max(most, term.length), 0);
  return Array.from({ length }, (_, k) => on.sum(terms.flatMap((term) => term[k] ?? [])));
}

export function multiplyPolynomials(on: Builder, a: Polynomial, b: Polynomial): Polynomial {
  return Array.from({ length: a.length + b.length - 1 }, (_, k) =>
    on.sum(a.flatMap((factor, i) => (b[k - i] === undefined ? [] : on.apply("multiply", factor, b[k - i])))),
  );
}

export function raisePolynomial(on: Builder, base: Polynomial, exponent: number): Polynomial {
  let power: Polynomial = [on.constant(1)];
  for (let k = 0; k < exponent; k++) power = multiplyPolynomials(on, power, base);
  return power;
}

/** `root` as a polynomial in a leaf, with a last coefficient that is not plainly 0; or why it is none. */
export function polynomialIn(
  graph: Graph,
  root: NodeId,
  leaf: NodeId,
  highest: number,
): Polynomial | "none" | "too high" {
  const { exact } = graph;
  const known = new Map<NodeId, Polynomial>([[leaf, [graph.constant(0), graph.constant(1)]]]);
  const of = (node: NodeId): Polynomial => known.get(node) ?? [node];
  const negated = (node: NodeId): Polynomial => of(node).map((each) => exact.apply("negate", each));
  for (const node of graph.reachable([root], graph.dependence[leaf])) {
    const [kind, args] = [graph.kind[node], graph.args[node]];
    const [a, b] = args;
    if (!args.some((argument) => known.has(argument))) continue;
    let result: Polynomial;
    if (kind === "add") result = addPolynomials(exact, args.map(of));
    else if (kind === "subtract") result = addPolynomials(exact, [of(a), negated(b)]);
    else if (kind === "negate") result = negated(a);
    else if (kind === "multiply") result = multiplyPolynomials(exact, of(a), of(b));
    else if ((kind === "divide" || kind === "given") && !known.has(b))
      result = of(a).map((each) => exact.apply(kind, each, b));
    else if (kind !== "power" || !graph.isConstant(b) || !Number.isInteger(graph.value[b]) || graph.value[b] < 0)
      return "none";
    else if (graph.value[b] > highest) return "too high";
    else result = raisePolynomial(exact, of(a), graph.value[b]);
    const degree = Math.max(
      0,
      result.findLastIndex((each) => !graph.equals(each, 0)),
    );
    if (degree > highest) return "too high";
    known.set(node, result.slice(0, degree + 1));
  }
  return of(root);
}
