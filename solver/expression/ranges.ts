import {
  between,
  clamp,
  divide,
  EVERYTHING,
  exactly,
  isDefined,
  magnitude,
  multiply,
  negate,
  NON_NEGATIVE,
  ONE,
  type Interval,
} from "../numeric/intervals/interval.ts";
import { isLeaf, type Graph, type NodeId } from "./graph.ts";
import { domainOf, rangeOf } from "./nodes.ts";
import { enclosePower } from "./operators/arithmetic.ts";
import type { Reader } from "./table.ts";

/** The ranges of some nodes on a box of their leaves, each over the points where that node has a value. */
export class Ranges {
  readonly #graph: Graph;
  readonly #ranges = new Map<NodeId, Interval>();
  /** The nodes that may have a pole inside the range of an argument. */
  readonly poles = new Set<NodeId>();

  /** The nodes come arguments first. */
  constructor(graph: Graph, nodes: readonly NodeId[], ofLeaf: Reader<Interval>) {
    this.#graph = graph;
    for (const node of nodes) {
      const kind = graph.kind[node];
      const range =
        kind === "constant" ? exactly(graph.value[node]) : isLeaf(kind) ? ofLeaf(node) : this.#enclose(node);
      if (!isDefined(range)) this.poles.add(node);
      this.#ranges.set(node, isDefined(range) ? range : EVERYTHING);
    }
  }

  readonly read = (node: NodeId): Interval => this.#ranges.get(node) ?? EVERYTHING;

  /** What the first argument of a node must lie in. */
  domainOf(node: NodeId): Interval {
    if (this.#graph.kind[node] !== "power") return domainOf(this.#graph, node);
    const { low, high } = this.read(this.#graph.args[node][1]);
    return Math.ceil(low) > high ? NON_NEGATIVE : EVERYTHING;
  }

  /** Reads the ranges as a node sees them: its first argument stays within its domain. */
  readerFor(node: NodeId): Reader<Interval> {
    const domain = this.domainOf(node);
    if (domain === EVERYTHING) return this.read;
    const [first] = this.#graph.args[node];
    return (each) => (each === first ? clamp(this.read(each), domain) : this.read(each));
  }

  #enclose(node: NodeId): Interval {
    const graph = this.#graph;
    const read = this.readerFor(node);
    const range = rangeOf(graph, node, read);
    if (isDefined(range)) return range;
    // A pole at an end of a range only leaves the value without a bound.
    const kind = graph.kind[node];
    const [a, b] = graph.args[node].slice(0, 2).map(read);
    if (kind === "divide" && (b.low === 0 || b.high === 0)) {
      const sizes = between(magnitude(b) < Infinity ? divide(ONE, exactly(magnitude(b))).low : 0, Infinity);
      return multiply(a, b.low === 0 ? sizes : negate(sizes));
    }
    if (kind === "power" && a.low === 0 && b.high < 0)
      return between(a.high < Infinity ? enclosePower(exactly(a.high), b).low : 0, Infinity);
    return kind.startsWith("log") || kind === "atanh" ? EVERYTHING : range;
  }
}
