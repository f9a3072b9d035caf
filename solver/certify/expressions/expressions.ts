import type { Box } from "../../numeric/intervals/boxes.ts";
import { ABSENT, isOperator, ON_INDICES, type Graph, type NodeId } from "../../expression/graph.ts";
import { OPERATORS } from "../../expression/operators.ts";
import { AS_COMPUTED, ENCLOSURES } from "../../expression/enclosures.ts";
import { clamp, exactly, isDefined, ZERO, type Interval } from "../../numeric/intervals/interval.ts";

/** The expressions of a graph with x fixed, evaluated just as they are written. */
export class Expressions {
  readonly graph: Graph;
  readonly #x: Float64Array;
  /** By node. What depends on x alone is worked out once; the other entries are scratch. */
  readonly #ranges: Interval[] = [];
  readonly #values: number[] = [];
  readonly #varying = new Map<NodeId, NodeId[]>();
  readonly #axes = new Map<NodeId, number>();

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
    const { first, second, third, size } = this.graph;
    // Writing far past the end of an array would turn it into a slow dictionary.
    if (ranges.length < size) ranges.length = this.#values.length = size;
    const waiting = [root];
    while (waiting.length > 0) {
      const count = waiting.length;
      const node = waiting[count - 1];
      if (first[node] !== ABSENT && ranges[first[node]] === undefined) waiting.push(first[node]);
      if (second[node] !== ABSENT && ranges[second[node]] === undefined) waiting.push(second[node]);
      if (third[node] !== ABSENT && ranges[third[node]] === undefined) waiting.push(third[node]);
      if (waiting.length > count) continue;
      waiting.pop();
      this.#fix(node);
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
    for (const node of nodes) {
      this.#fixArgument(graph.first[node]);
      this.#fixArgument(graph.second[node]);
      this.#fixArgument(graph.third[node]);
    }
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
      this.#values[node] = kind[node] === "index" ? point[value[node]] : this.#compute(node);
    }
    return this.#values[root];
  }

  /** Holds the exact value at every real point of the box where the nodes in `limits` keep to them. */
  enclose(root: NodeId, box: Box, limits?: ReadonlyMap<NodeId, Interval>): Interval {
    if (this.isFixed(root)) return this.fixed(root);
    const { kind, value } = this.graph;
    for (const node of this.varying(root)) {
      const range = kind[node] === "index" ? box[value[node]] : this.#apply(node);
      const limit = limits?.get(node);
      this.#ranges[node] = limit === undefined ? range : clamp(range, limit);
    }
    return this.#ranges[root];
  }

  /** The range of a node under the root that was enclosed last. */
  lastRange(node: NodeId): Interval {
    return node === ABSENT ? ZERO : this.#ranges[node];
  }

  /** A node whose arguments are defined in the box but which may not be, and without which `root` has no value. */
  fault(root: NodeId, box: Box): NodeId | undefined {
    const { kind, first, second, third } = this.graph;
    if (isDefined(this.enclose(root, box))) return undefined;
    for (let node = root; ;) {
      const test = this.lastRange(first[node]);
      const isChoice = kind[node] === "select" && isDefined(test);
      if (isChoice && test.low <= 0 && test.high > 0) return undefined;
      const needed = isChoice ? [test.low > 0 ? second[node] : third[node]] : [first[node], second[node]];
      const next = needed.find((argument) => !isDefined(this.lastRange(argument)));
      if (next === undefined) return node;
      node = next;
    }
  }

  /** Holds what `valueAt` gives at every point of the box. */
  encloseComputed(root: NodeId, box: Box): Interval {
    const { kind, value, first, second, third } = this.graph;
    const ranges = new Map<NodeId, Interval>();
    const read = (node: NodeId): Interval => ranges.get(node) ?? exactly(this.#values[node] ?? 0);
    for (const node of this.varying(root)) {
      const operator = kind[node];
      if (!isOperator(operator)) ranges.set(node, box[value[node]]);
      else ranges.set(node, AS_COMPUTED[operator](read(first[node]), read(second[node]), read(third[node])));
    }
    return read(root);
  }

  #fixArgument(node: NodeId): void {
    if (this.isFixed(node)) this.fixed(node);
  }

  #fix(node: NodeId): void {
    const { kind, value } = this.graph;
    if (isOperator(kind[node])) {
      this.#values[node] = this.#compute(node);
      this.#ranges[node] = this.#apply(node);
    } else {
      this.#values[node] = kind[node] === "variable" ? this.#x[value[node]] : value[node];
      this.#ranges[node] = exactly(this.#values[node]);
    }
  }

  #compute(node: NodeId): number {
    const { kind, first, second, third } = this.graph;
    const operator = kind[node];
    if (!isOperator(operator)) return NaN;
    const values = this.#values;
    const b = second[node];
    const c = third[node];
    return OPERATORS[operator].evaluate(
      values[first[node]],
      b === ABSENT ? 0 : values[b],
      c === ABSENT ? 0 : values[c],
    );
  }

  #apply(node: NodeId): Interval {
    const { kind, first, second, third } = this.graph;
    const operator = kind[node];
    if (!isOperator(operator)) return exactly(NaN);
    const ranges = this.#ranges;
    const b = second[node];
    const c = third[node];
    return ENCLOSURES[operator](ranges[first[node]], b === ABSENT ? ZERO : ranges[b], c === ABSENT ? ZERO : ranges[c]);
  }
}
