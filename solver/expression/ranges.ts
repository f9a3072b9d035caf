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
import { NO_ARGUMENTS } from "./store.ts";
import type { Reader } from "./table.ts";

/** The ranges of nodes on a box of their leaves, each over the points where that node has a value. Each is found when it is first read. */
export class Ranges {
  readonly #graph: Graph;
  readonly #ofLeaf: Reader<Interval>;
  readonly #ranges = new Map<NodeId, Interval>();
  #poles: Set<NodeId> | undefined;

  constructor(graph: Graph, ofLeaf: Reader<Interval>) {
    this.#graph = graph;
    this.#ofLeaf = ofLeaf;
  }

  readonly read = (node: NodeId): Interval => this.#ranges.get(node) ?? this.#find(node);

  /** Whether it may have a pole inside the range of an argument. */
  hasPole(node: NodeId): boolean {
    this.read(node);
    return this.#poles?.has(node) ?? false;
  }

  #find(root: NodeId): Interval {
    const { kind, args, value } = this.#graph;
    const ranges = this.#ranges;
    let range = EVERYTHING;
    for (const waiting = [root]; waiting.length > 0;) {
      const count = waiting.length;
      const node = waiting[count - 1];
      const own = ranges.has(node) ? NO_ARGUMENTS : args[node];
      for (let k = 0; k < own.length; k++) if (!ranges.has(own[k])) waiting.push(own[k]);
      if (waiting.length > count || ranges.has(waiting.pop() ?? root)) continue;
      range =
        kind[node] === "constant"
          ? exactly(value[node])
          : isLeaf(kind[node])
            ? this.#ofLeaf(node)
            : this.#enclose(node);
      if (!isDefined(range)) {
        (this.#poles ??= new Set()).add(node);
        range = EVERYTHING;
      }
      ranges.set(node, range);
    }
    return range;
  }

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
    const first = this.#graph.args[node][0];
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
