/** Reads a node as a sum of products, to find the polynomials and series in it. */
import { ON_INDICES, ON_PLACEHOLDERS, type Graph, type NodeId } from "../../expression/graph.ts";

export const varies = (graph: Graph, node: NodeId): boolean => graph.dependsOn(node, ON_INDICES | ON_PLACEHOLDERS);

export interface Product {
  readonly sign: 1 | -1;
  /** The factors that do not change with a function's arguments, and those that do. */
  readonly fixed: readonly NodeId[];
  readonly varying: readonly NodeId[];
}

/** `isWhole` says which nodes are not to be taken apart. */
export function productOf(graph: Graph, root: NodeId, isWhole: (node: NodeId) => boolean, sign: 1 | -1 = 1): Product {
  const [fixed, varying]: NodeId[][] = [[], []];
  const waiting = [root];
  for (const node of waiting) {
    const kind = isWhole(node) ? null : graph.kind[node];
    if (!varies(graph, node)) fixed.push(node);
    else if (kind === "multiply" || kind === "negate") waiting.push(...graph.args[node]);
    else varying.push(node);
    if (kind === "negate" && varies(graph, node)) sign = sign > 0 ? -1 : 1;
  }
  return { sign, fixed, varying };
}

/** The terms of a sum with their signs, from left to right. */
export function addendsOf(graph: Graph, root: NodeId, isWhole: (node: NodeId) => boolean): [NodeId, 1 | -1][] {
  const addends: [NodeId, 1 | -1][] = [];
  const waiting: [NodeId, 1 | -1][] = [[root, 1]];
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    const [node, sign] = next;
    const kind = isWhole(node) ? null : graph.kind[node];
    const args = graph.args[node];
    if (kind !== "add" && kind !== "subtract" && kind !== "negate") addends.push(next);
    else
      for (let k = args.length - 1; k >= 0; k--)
        waiting.push([args[k], kind === "add" || (kind === "subtract" && k === 0) ? sign : sign > 0 ? -1 : 1]);
  }
  return addends;
}

/** A factor as a whole power of a base. */
export function powerOf(graph: Graph, node: NodeId): { base: NodeId; degree: number } {
  const [base, exponent] = graph.args[node];
  const degree = graph.kind[node] === "power" && graph.isConstant(exponent) ? graph.value[exponent] : NaN;
  return Number.isInteger(degree) && degree > 1 ? { base, degree } : { base: node, degree: 1 };
}

/** The base whose powers most of the products hold, where they make a polynomial. */
export function commonBase(graph: Graph, products: readonly Product[]): NodeId | null {
  const degrees = new Map<NodeId, Set<number>>();
  for (const { varying } of products)
    for (const { base, degree } of varying.map((factor) => powerOf(graph, factor)))
      degrees.set(base, (degrees.get(base) ?? new Set<number>()).add(degree));
  const [best] = [...degrees].sort((a, b) => b[1].size - a[1].size);
  return best !== undefined && best[1].size > 1 ? best[0] : null;
}

/** The products by their degree in `base`, each without that power. */
export function byDegree(graph: Graph, products: readonly Product[], base: NodeId): Map<number, Product[]> {
  const groups = new Map<number, Product[]>();
  for (const product of products) {
    const powers = product.varying.map((factor) => powerOf(graph, factor));
    const degree = powers.reduce((sum, power) => sum + (power.base === base ? power.degree : 0), 0);
    const rest = { ...product, varying: product.varying.filter((_, k) => powers[k].base !== base) };
    groups.set(degree, [...(groups.get(degree) ?? []), rest]);
  }
  return groups;
}

/** A sum of Chebyshev polynomials, or of cosines or sines of evenly spaced multiples, of one argument. */
export interface Series {
  readonly kind: "chebyshev" | "cos" | "sin";
  readonly argument: NodeId;
  /** Term k has the degree, or the multiple, first + k × step. */
  readonly first: number;
  readonly step: number;
  readonly terms: readonly (readonly Product[])[];
}

/** A shorter series reads better written out. */
const SHORTEST_SERIES = 3;
/** Multiples that differ by less than this share were rounded from the same. */
const SAME_MULTIPLE = 1e-14;

function memberOf(
  graph: Graph,
  product: Product,
  valueOf: (node: NodeId) => number,
): { kind: Series["kind"]; argument: NodeId; multiple: number; product: Product } | null {
  if (product.varying.length !== 1) return null;
  const [kind, [inner, degree, order]] = [graph.kind[product.varying[0]], graph.args[product.varying[0]]];
  if (kind === "chebyshev")
    return graph.equals(order, 0) ? { kind, argument: inner, multiple: graph.value[degree], product } : null;
  if (kind !== "cos" && kind !== "sin") return null;
  const { sign, fixed, varying } = productOf(graph, inner, () => false);
  const multiple = fixed.reduce((total: number, factor) => total * valueOf(factor), sign);
  const turned: Product = kind === "sin" && multiple < 0 ? { ...product, sign: product.sign > 0 ? -1 : 1 } : product;
  return varying.length === 1 ? { kind, argument: varying[0], multiple: Math.abs(multiple), product: turned } : null;
}

/** The series among some products, and the products that are in none. */
export function seriesIn(
  graph: Graph,
  products: readonly Product[],
  valueOf: (node: NodeId) => number,
): { series: Series[]; rest: Product[] } {
  const members = products.map((product) => memberOf(graph, product, valueOf));
  const families = new Map<string, number[]>();
  members.forEach((member, k) => {
    const key = `${member?.kind} ${member?.argument}`;
    if (member)
      families
        .set(key, families.get(key) ?? [])
        .get(key)
        ?.push(k);
  });
  const series: Series[] = [];
  const taken = new Set<number>();
  for (const places of families.values()) {
    const family = places.flatMap((k) => members[k] ?? []).sort((a, b) => a.multiple - b.multiple);
    const [{ kind, argument, multiple: least }, most] = [family[0], family[family.length - 1].multiple];
    const gaps = family.slice(1).map(({ multiple }, k) => multiple - family[k].multiple);
    const gap = gaps.reduce((min, each) => (each > SAME_MULTIPLE * most ? Math.min(min, each) : min), Infinity);
    const spacing =
      Math.abs(gap - least) <= SAME_MULTIPLE * most ? least : (most - least) / Math.round((most - least) / gap);
    const [first, step] = kind === "chebyshev" ? [0, 1] : [least, spacing];
    const placeOf = (multiple: number): number => Math.round((multiple - first) / step);
    const isEven = family.every(
      ({ multiple }) => Math.abs(first + placeOf(multiple) * step - multiple) <= SAME_MULTIPLE * most,
    );
    if (kind !== "chebyshev" && !(family.length >= SHORTEST_SERIES && isEven && placeOf(most) < 4 * family.length))
      continue;
    const terms = Array.from({ length: placeOf(most) + 1 }, (): Product[] => []);
    for (const { multiple, product } of family) terms[placeOf(multiple)].push({ ...product, varying: [] });
    for (const k of places) taken.add(k);
    series.push({ kind, argument, first, step, terms });
  }
  return { series, rest: products.filter((_, k) => !taken.has(k)) };
}
