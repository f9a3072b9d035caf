/**
 * Removable 0/0. If a and b vanish to order m where u is u₀, then by Taylor's theorem
 *   a(u) = (u − u₀)ᵐ / (m − 1)! · ∫₀¹ (1 − s)ᵐ⁻¹ a⁽ᵐ⁾(u₀ + s(u − u₀)) ds,
 * and so for b. Near u₀ the quotient is replaced by that of the two integrals. That is exact, has the limit as its
 * value at u₀, and loses no digits beside it.
 */
import {
  between,
  clamp,
  clearance,
  exactly,
  isDefined,
  magnitude,
  type Interval,
} from "../numeric/intervals/interval.ts";
import { differentiate, substitute } from "./derivatives.ts";
import { isLeaf, type Graph, type NodeId } from "./graph.ts";
import { integralAt, integralNode } from "./integral.ts";
import { Jets, type Jet } from "./jets.ts";
import { rangeOf, valueOf, walk } from "./nodes.ts";
import { Ranges } from "./ranges.ts";
import { withDomainOf } from "./simplify.ts";
import type { Reader } from "./table.ts";
import { flatten, single } from "./sums.ts";

/** A place where a quotient stands for its limit: `pivot` has the value `at`. */
export interface Limit {
  readonly pivot: NodeId;
  readonly at: number;
}

/** What is known of the leaves of an expression. */
export interface Leaves {
  /** The dependence of those along which a limit may be taken. */
  readonly along: number;
  readonly rangeOf: Reader<Interval>;
  /** A likely value, by which accuracy is judged. */
  readonly typical: Reader<number>;
}

const HIGHEST_ORDER = 8;
/** How many parts of a denominator, and how many of its constants, are tried as places where it may vanish. */
const MOST_CANDIDATES = 12;
/** The integrals are used as far out as a single panel gives them with this relative error. */
const RULE_ERROR = 1e-15;
const MOST_HALVINGS = 60;
/** The kinds of node whose derivatives do not show where they are not smooth. */
const CORNERED = new Set(["abs", "min", "max", "select", "spline", "length", "atan2", "integral"]);

function derivativeOf(graph: Graph, root: NodeId, by: NodeId, order: number): NodeId {
  return order === 0 ? root : differentiate(graph, derivativeOf(graph, root, by, order - 1), by, graph.exact);
}

class Quotient {
  readonly #graph: Graph;
  readonly #leaves: Leaves;
  readonly #parts: readonly NodeId[];
  readonly #ranges: Ranges;

  constructor(graph: Graph, numerator: NodeId, denominator: NodeId, leaves: Leaves) {
    this.#graph = graph;
    this.#leaves = leaves;
    this.#parts = [numerator, denominator];
    this.#ranges = new Ranges(graph, leaves.rangeOf);
  }

  /** The quotient with its limits, which are added to `found`. Nothing if it has none. */
  resolve(found: Limit[]): NodeId | undefined {
    const graph = this.#graph;
    const [numerator, denominator] = this.#parts;
    const inner = graph.reachable([denominator], this.#leaves.along);
    const shared = new Set(graph.reachable([numerator], this.#leaves.along));
    const pivots = inner.filter((node) => shared.has(node)).slice(0, MOST_CANDIDATES);
    for (const pivot of pivots) {
      const { low, high } = this.#ranges.read(pivot);
      const constants = graph.reachable([denominator]).filter((node) => graph.isConstant(node));
      const sizes = [1, ...constants.slice(0, MOST_CANDIDATES).map((node) => graph.value[node])];
      const guesses = [0, low, high, ...sizes.flatMap((size) => [size, -size, 1 / size, -1 / size])];
      const places = [...new Set(isLeaf(graph.kind[pivot]) ? guesses : [0])]
        .filter((at) => Number.isFinite(at) && low <= at && at <= high)
        .map((at) => ({ at, order: this.#orderOf(denominator, pivot, at, HIGHEST_ORDER) }))
        .filter(
          ({ at, order }) =>
            order > 0 && order <= HIGHEST_ORDER && this.#orderOf(numerator, pivot, at, order - 1) >= order,
        );
      const plain = graph.apply("divide", numerator, denominator);
      let node = plain;
      for (const { at, order } of places) {
        const room = Math.min(high - low, ...places.map((other) => Math.abs(other.at - at) || Infinity));
        const near = this.#near({ pivot, at }, order, room < Infinity ? room / 4 : 1, node);
        if (near !== node) found.push({ pivot, at });
        node = near;
      }
      if (node !== plain) return node;
    }
    return undefined;
  }

  /** The nodes under `root` that hold the pivot, arguments first. */
  #above(root: NodeId, pivot: NodeId): Set<NodeId> {
    const graph = this.#graph;
    const above = new Set([pivot]);
    for (const node of graph.reachable([root], graph.dependence[pivot]))
      if (graph.args[node].some((argument) => above.has(argument))) above.add(node);
    return above;
  }

  /** The Taylor coefficients of `root` along a stretch of the pivot, for all values of its other parts. */
  #expand(root: NodeId, pivot: NodeId, stretch: Interval): (k: number) => Interval {
    const jets = new Jets();
    const above = this.#above(root, pivot);
    const line = jets.line(stretch);
    const given = (node: NodeId): Jet | undefined =>
      node === pivot ? line : above.has(node) ? undefined : jets.fixed(this.#ranges.read(node));
    const nodes = [...above];
    return (k) => jets.at(jets.of(this.#graph, nodes, given, k), k);
  }

  /** How many of the coefficients at a point are exactly 0, up to one more than `most`. */
  #orderOf(root: NodeId, pivot: NodeId, at: number, most: number): number {
    const coefficient = this.#expand(root, pivot, exactly(at));
    let order = 0;
    for (; order <= most; order++) {
      const range = coefficient(order);
      if (magnitude(range) !== 0 && !(clearance(range) === 0 && this.#cancels(root, { pivot, at }, order))) break;
    }
    return order;
  }

  /** Whether the terms of a derivative cancel at a point as they are written, which intervals cannot see of a − a. */
  #cancels(root: NodeId, { pivot, at }: Limit, order: number): boolean {
    const graph = this.#graph;
    const u = graph.placeholder();
    const derivative = derivativeOf(graph, substitute(graph, root, new Map([[pivot, u]]), graph.exact), u, order);
    const value = substitute(graph, derivative, new Map([[u, graph.constant(at)]]), graph.exact);
    const numbers = {
      graph,
      isFixed: (node: NodeId) => graph.isConstant(node),
      fixed: (node: NodeId) => exactly(graph.value[node]),
    };
    const { constant, terms } = flatten(numbers, single(value), true);
    return magnitude(constant) === 0 && terms.every(([, weight]) => magnitude(weight) === 0);
  }

  /** `far`, but the quotient of the integrals within some distance of the limit. */
  #near({ pivot, at }: Limit, order: number, farthest: number, far: NodeId): NodeId {
    const graph = this.#graph;
    const { exact } = graph;
    const [u, s] = [graph.placeholder(), graph.placeholder()];
    const offsetOf = (node: NodeId): NodeId => exact.apply("subtract", node, graph.constant(at));
    const point = exact.apply("add", graph.constant(at), exact.apply("multiply", s, offsetOf(u)));
    const weight = exact.apply("power", exact.apply("subtract", graph.constant(1), s), graph.constant(order - 1));
    const means = this.#parts.map((part) => {
      const written = substitute(graph, part, new Map([[pivot, u]]), exact);
      const derivative = derivativeOf(graph, written, u, order);
      const along = substitute(graph, withDomainOf(graph, derivative, written), new Map([[u, point]]), exact);
      return integralNode(graph, exact, exact.apply("multiply", weight, along), s, { panels: [0, 1], isFitted: true });
    });
    const isAccurate = (mean: NodeId, end: number): boolean => {
      if (graph.kind[mean] !== "integral") return true;
      const read = (leaf: NodeId): number => (leaf === u ? end : this.#leaves.typical(leaf));
      const error = magnitude(integralAt(graph, mean).errorOfRule((leaf) => exactly(read(leaf))));
      return error <= RULE_ERROR * Math.abs(valueOf(graph, mean, read));
    };
    const isSmooth = (part: NodeId, stretch: Interval): boolean =>
      ![...this.#above(part, pivot)].some((node) => node !== pivot && CORNERED.has(graph.kind[node])) ||
      isDefined(this.#expand(part, pivot, stretch)(order));
    for (let halving = 0; halving < MOST_HALVINGS; halving++) {
      const reach = farthest / 2 ** halving;
      const [inner, outer] = [reach, 2 * reach].map((size) =>
        clamp(between(at - size, at + size), this.#ranges.read(pivot)),
      );
      if (!(at - reach < at && at < at + reach)) break;
      if (!this.#parts.every((part) => isSmooth(part, outer))) continue;
      if (!means.every((mean) => isAccurate(mean, inner.low) && isAccurate(mean, inner.high))) continue;
      const square = (node: NodeId): NodeId => exact.apply("power", node, graph.constant(2));
      const beyond = exact.apply("subtract", square(offsetOf(pivot)), graph.constant(reach * reach));
      const limit = substitute(graph, exact.apply("divide", means[0], means[1]), new Map([[u, pivot]]), exact);
      return graph.apply("select", beyond, far, limit);
    }
    return far;
  }
}

/** a / b with its limits. Bars around either are moved out first, where that is exact. */
function quotientOf(graph: Graph, a: NodeId, b: NodeId, leaves: Leaves, found: Limit[]): NodeId | undefined {
  const rangeOfB = (node: NodeId): Interval => walk(graph, graph.reachable([node]), leaves.rangeOf, exactly, rangeOf);
  const { low, high } = rangeOfB(b);
  if (low > 0 || high < 0) return undefined;
  const [top, bottom] = [a, b].map((node) => (graph.kind[node] === "abs" ? graph.args[node][0] : node));
  const resolve = (numerator: NodeId, denominator: NodeId): NodeId | undefined =>
    new Quotient(graph, numerator, denominator, leaves).resolve(found);
  if (top !== a && low >= 0) {
    const inner = resolve(top, bottom);
    return inner === undefined ? undefined : graph.apply("abs", inner);
  }
  return resolve(a, bottom !== b && rangeOfB(bottom).low >= 0 ? bottom : b);
}

/** `root`, with every 0/0 that is shown to have a limit standing for it, and where those are. */
export function withLimits(graph: Graph, root: NodeId, leaves: Leaves): { node: NodeId; limits: Limit[] } {
  const limits: Limit[] = [];
  const images = new Map<NodeId, NodeId>();
  const image = (node: NodeId): NodeId => images.get(node) ?? node;
  for (const node of graph.reachable([root], leaves.along)) {
    const args = limits.length > 0 ? graph.args[node].map(image) : graph.args[node];
    const mayVanish = graph.kind[node] === "divide" && args.every((part) => graph.dependsOn(part, leaves.along));
    const resolved = mayVanish ? quotientOf(graph, args[0], args[1], leaves, limits) : undefined;
    if (limits.length > 0) images.set(node, resolved ?? graph.rebuild(node, args, graph.exact));
  }
  return { node: image(root), limits };
}
