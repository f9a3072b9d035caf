/**
 * Conditions on the coefficients of a real polynomial for its roots to lie in a half-plane or a disc. Where all of them
 * are above 0, every root is strictly inside. Where every root is inside or on the edge, all of them are at least 0.
 * The converse of that fails, as s⁴ + 1 shows, so only a proof of the strict inequalities counts.
 */
import type { Builder, Graph, NodeId } from "./graph.ts";
import { addPolynomials, multiplyPolynomials, raisePolynomial, type Polynomial } from "./polynomial.ts";

export interface StabilityCondition {
  readonly node: NodeId;
  readonly name: string;
  /** Its degree as a form in the coefficients. */
  readonly degree: number;
}

/** The leading principal minors, by Laplace's expansion along the last row: it divides by nothing that could be 0. */
function leadingMinors(on: Builder, size: number, entry: (row: number, column: number) => NodeId): NodeId[] {
  const positions = Array.from({ length: size }, (_, k) => k);
  const matrix = positions.map((row) => positions.map((column) => entry(row, column)));
  const minors = [on.constant(1)];
  for (let set = 1; set < 2 ** size; set++) {
    const columns = positions.filter((column) => set & (1 << column));
    const row = columns.length - 1;
    const terms = columns.map((column, k) => {
      const term = on.apply("multiply", matrix[row][column], minors[set ^ (1 << column)]);
      return (row + k) % 2 === 0 ? term : on.apply("negate", term);
    });
    minors.push(on.sum(terms));
  }
  return positions.map((k) => minors[2 ** (k + 1) - 1]);
}

/**
 * Routh's conditions in the form of Liénard and Chipart, for a positive leading coefficient: all coefficients, and the
 * Hurwitz determinants of orders n − 1, n − 3 and so on. These are the minors of one half of Hermite's matrix.
 */
function hurwitzConditions(on: Builder, polynomial: Polynomial): StabilityCondition[] {
  const n = polynomial.length - 1;
  const a = (k: number): NodeId => polynomial[n - k] ?? on.constant(0);
  const first = n % 2 === 0 ? 1 : 2;
  const minors = leadingMinors(on, Math.floor(n / 2), (row, column) => {
    const [i, j] = [first + 2 * row, first + 2 * column];
    // The first row of Hermite's matrix has the leading coefficient as a factor, which is left out.
    if (i === 1) return a(j);
    const terms = Array.from({ length: Math.min(i, j) }, (_, k) => {
      const term = on.apply("multiply", a(k), a(i + j - k - 1));
      return (k + 1 + i) % 2 === 0 ? term : on.apply("negate", term);
    });
    return on.sum(terms);
  });
  const determinants = minors.map((node, k) => ({ node, name: `determinant ${first + 2 * k}`, degree: first + 2 * k }));
  return [
    ...polynomial.map((node, k) => ({ node, name: `coefficient ${k}`, degree: 1 })),
    ...determinants.filter(({ degree }) => degree > 1),
  ];
}

/** Each condition is divided by a power of 2 near its value for lead·(s + root)ⁿ, so that one tolerance suits them all. */
function scaledConditions(graph: Graph, polynomial: Polynomial, lead: number, root: number): StabilityCondition[] {
  const { exact } = graph;
  const shape = raisePolynomial(graph, [graph.constant(root), graph.constant(1)], polynomial.length - 1);
  const typical = hurwitzConditions(graph, multiplyPolynomials(graph, [graph.constant(lead)], shape));
  return hurwitzConditions(exact, polynomial).map((condition, k) => {
    const scale = 2 ** -Math.round(Math.log2(graph.value[typical[k].node]));
    return {
      ...condition,
      node: exact.apply("multiply", graph.constant(scale > 0 && scale < Infinity ? scale : 1), condition.node),
    };
  });
}

/** Turns the conditions for a positive leading coefficient into those for any. Where it is 0, none is asked for. */
function forLead(graph: Graph, lead: NodeId, conditions: readonly StabilityCondition[]): StabilityCondition[] {
  const { exact } = graph;
  const sign = graph.isConstant(lead) ? graph.constant(Math.sign(graph.value[lead])) : lead;
  const factors = [exact.apply("multiply", sign, sign), sign];
  return conditions.map((each) => ({ ...each, node: exact.apply("multiply", factors[each.degree % 2], each.node) }));
}

const sizeOf = (graph: Graph, node: NodeId): number => (graph.isConstant(node) ? Math.abs(graph.value[node]) : 1);

/** For real(s) ≤ limit at every root. */
export function halfPlaneConditions(graph: Graph, polynomial: Polynomial, limit: NodeId): StabilityCondition[] {
  const { exact } = graph;
  const n = polynomial.length - 1;
  const shifted = polynomial
    .map((coefficient): Polynomial => [coefficient])
    .reduceRight((rest, term) =>
      addPolynomials(exact, [multiplyPolynomials(exact, rest, [limit, graph.constant(1)]), term]),
    );
  const lead = sizeOf(graph, polynomial[n]);
  // The roots' mean is the best guess at their size that a fixed coefficient gives.
  const k = polynomial.findLastIndex((each, at) => at < n && graph.isConstant(each) && graph.value[each] !== 0);
  const choices = Array.from({ length: n - k }, (_, i) => (n - i) / (i + 1)).reduce((a, b) => a * b);
  const root = k < 0 ? 1 : (sizeOf(graph, polynomial[k]) / lead / choices) ** (1 / (n - k));
  return forLead(graph, polynomial[n], scaledConditions(graph, shifted, lead, root));
}

/** For abs(z) ≤ radius at every root: Schur's conditions, through the map z = radius·(1 + s)/(1 − s). */
export function discConditions(graph: Graph, polynomial: Polynomial, radius: NodeId): StabilityCondition[] {
  const { exact } = graph;
  const n = polynomial.length - 1;
  const [one, minusOne] = [graph.constant(1), graph.constant(-1)];
  const mapped = polynomial.map((coefficient, k) => {
    const weight = exact.apply("multiply", coefficient, exact.apply("power", radius, graph.constant(k)));
    const shape = multiplyPolynomials(
      exact,
      raisePolynomial(exact, [one, one], k),
      raisePolynomial(exact, [one, minusOne], n - k),
    );
    return multiplyPolynomials(exact, [weight], shape);
  });
  const lead = sizeOf(graph, polynomial[n]) * sizeOf(graph, radius) ** n;
  const conditions = [
    ...scaledConditions(graph, addPolynomials(exact, mapped), lead, 1),
    { node: radius, name: "radius", degree: 0 },
  ];
  return forLead(graph, polynomial[n], conditions);
}
