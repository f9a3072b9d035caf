import type { Box } from "../../numeric/intervals/boxes.ts";
import { ABSENT, isLeaf, ON_INDICES, type Graph, type NodeId } from "../../expression/graph.ts";
import { clamp, exactly, isDefined, ZERO, type Interval } from "../../numeric/intervals/interval.ts";
import { computedRangeOf, rangeOf, valueOf } from "../../expression/nodes.ts";

/** The expressions of a graph with x fixed, evaluated just as they are written. */
export class Expressions {
  readonly graph: Graph;
  readonly #x: Float64Array;
  /** By node. What depends on x alone is worked out once; the other entries are scratch. */
  readonly #ranges: Interval[] = [];
  readonly #values: number[] = [];
  readonly #varying = new Map<NodeId, NodeId[]>();
  readonly #axes = new Map<NodeId, number>();
  readonly #lastValue = (node: NodeId): number => this.#values[node];

  constructor(graph: Graph, x: Float64Array) {
    this.graph = graph;
    this.#x = x;
  }

  isFixed(node: NodeId): boolean {
    return node === ABSENT || (this.graph.dependence[node] & ON_INDICES) === 0;
  }

  /** The enclosure of a node that does not depend on the indices. */
  fixed(root: NodeId): Interval {
    const ranges = this.#ranges;
    if (root === ABSENT) return ZERO;
    if (ranges[root] !== undefined) return ranges[root];
    const { args, size } = this.graph;
    // Writing far past the end of an array would turn it into a slow dictionary.
    if (ranges.length < size) ranges.length = this.#values.length = size;
    const waiting = [root];
    while (waiting.length > 0) {
      const count = waiting.length;
      const node = waiting[count - 1];
      if (ranges[node] === undefined)
        for (const argument of args[node]) if (ranges[argument] === undefined) waiting.push(argument);
      if (waiting.length > count) continue;
      waiting.pop();
      if (ranges[node] === undefined) this.#fix(node);
    }
    return ranges[root];
  }

  /** The nodes under `root` that depend on the indices, arguments first. */
  varying(root: NodeId): readonly NodeId[] {
    let nodes = this.#varying.get(root);
    if (nodes !== undefined) return nodes;
    const { graph } = this;
    if (this.#ranges.length < graph.size) this.#ranges.length = this.#values.length = graph.size;
    nodes = graph.reachable([root], ON_INDICES);
    this.#varying.set(root, nodes);
    if (nodes.length === 0) this.fixed(root);
    for (const node of nodes) for (const argument of graph.args[node]) if (this.isFixed(argument)) this.fixed(argument);
    return nodes;
  }

  /** One bit for each axis that `root` depends on. */
  axes(root: NodeId): number {
    let mask = this.isFixed(root) ? 0 : this.#axes.get(root);
    if (mask !== undefined) return mask;
    mask = 0;
    for (const node of this.varying(root)) if (this.graph.kind[node] === "index") mask |= 1 << this.graph.value[node];
    this.#axes.set(root, mask);
    return mask;
  }

  /** The value in double precision. */
  valueAt(root: NodeId, point: ArrayLike<number>): number {
    const { kind, value } = this.graph;
    for (const node of this.varying(root)) {
      this.#values[node] = kind[node] === "index" ? point[value[node]] : valueOf(this.graph, node, this.#lastValue);
    }
    return this.#values[root];
  }

  /** Holds the exact value at every real point of the box where the nodes in `limits` keep to them. */
  enclose(root: NodeId, box: Box, limits?: ReadonlyMap<NodeId, Interval>): Interval {
    if (this.isFixed(root)) return this.fixed(root);
    const { kind, value } = this.graph;
    for (const node of this.varying(root)) {
      const range = kind[node] === "index" ? box[value[node]] : rangeOf(this.graph, node, this.lastRange);
      const limit = limits?.get(node);
      this.#ranges[node] = limit === undefined ? range : clamp(range, limit);
    }
    return this.#ranges[root];
  }

  /** The range of a node under the root that was enclosed last. */
  readonly lastRange = (node: NodeId): Interval => this.#ranges[node];

  /** A node whose arguments are defined in the box but which may not be, and without which `root` has no value. */
  fault(root: NodeId, box: Box): NodeId | undefined {
    const { kind, args } = this.graph;
    if (isDefined(this.enclose(root, box))) return undefined;
    for (let node = root; ;) {
      if (args[node].length === 0) return node;
      const test = this.lastRange(args[node][0]);
      const isChoice = kind[node] === "select" && isDefined(test);
      if (isChoice && test.low <= 0 && test.high > 0) return undefined;
      const needed = isChoice ? [args[node][test.low > 0 ? 1 : 2]] : args[node];
      const next = needed.find((argument) => !isDefined(this.lastRange(argument)));
      if (next === undefined) return node;
      node = next;
    }
  }

  /** Holds what `valueAt` gives at every point of the box. */
  encloseComputed(root: NodeId, box: Box): Interval {
    const { kind, value } = this.graph;
    const ranges = new Map<NodeId, Interval>();
    const read = (node: NodeId): Interval => ranges.get(node) ?? exactly(this.#values[node] ?? 0);
    for (const node of this.varying(root)) {
      ranges.set(node, kind[node] === "index" ? box[value[node]] : computedRangeOf(this.graph, node, read));
    }
    return read(root);
  }

  #fix(node: NodeId): void {
    const { kind, value } = this.graph;
    if (!isLeaf(kind[node])) {
      this.#values[node] = valueOf(this.graph, node, this.#lastValue);
      this.#ranges[node] = rangeOf(this.graph, node, this.lastRange);
    } else {
      this.#values[node] = kind[node] === "variable" ? this.#x[value[node]] : value[node];
      this.#ranges[node] = exactly(this.#values[node]);
    }
  }
}
