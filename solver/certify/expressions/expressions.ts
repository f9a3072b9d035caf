import type { Box } from "../../numeric/intervals/boxes.ts";
import { ABSENT, ON_INDICES, type Graph, type NodeId } from "../../expression/graph.ts";
import { exactly, isDefined, ZERO, type Interval } from "../../numeric/intervals/interval.ts";
import { computedRangeOf } from "../../expression/nodes.ts";
import { lastRange, readInterval, workspaceOf, writeInterval, type Answers, type Resident } from "./workspace.ts";

/** The expressions of a graph with x fixed, evaluated just as they are written. The kernels do that. */
export class Expressions implements Resident {
  readonly graph: Graph;
  readonly x: Float64Array;
  answers: Answers | undefined;
  /** By root. */
  readonly #varying: Record<NodeId, NodeId[] | undefined> = {};

  constructor(graph: Graph, x: Float64Array) {
    this.graph = graph;
    this.x = x;
  }

  isFixed(node: NodeId): boolean {
    return node === ABSENT || (this.graph.dependence[node] & ON_INDICES) === 0;
  }

  /** The enclosure of a node that does not depend on the indices. */
  fixed(root: NodeId): Interval {
    if (root === ABSENT) return ZERO;
    const workspace = workspaceOf(this);
    return readInterval(workspace, workspace.kernels.fix(root), 0);
  }

  /** The nodes under `root` that depend on the indices, arguments first. */
  varying(root: NodeId): readonly NodeId[] {
    return (this.#varying[root] ??= this.graph.reachable([root], ON_INDICES));
  }

  /** One bit for each axis that `root` depends on. */
  axes(root: NodeId): number {
    return workspaceOf(this).kernels.axesUnder(root);
  }

  /** The value in double precision. */
  valueAt(root: NodeId, point: ArrayLike<number>): number {
    const workspace = workspaceOf(this);
    return workspace.kernels.valueOfNode(root, workspace.put(point));
  }

  /** Holds the exact value at every real point of the box where the nodes in `limits` keep to them. */
  enclose(root: NodeId, box: Box, limits?: ReadonlyMap<NodeId, Interval>): Interval {
    if (this.isFixed(root)) return this.fixed(root);
    const workspace = workspaceOf(this);
    const { kernels } = workspace;
    const sides = kernels.reserve(16 * box.length);
    for (let axis = 0; axis < box.length; axis++) writeInterval(workspace, sides, 2 * axis, box[axis]);
    limits?.forEach(({ low, high }, node) => kernels.limitNode(node, low, high));
    const range = readInterval(workspace, kernels.encloseNode(root, sides), 0);
    limits?.forEach((_, node) => kernels.limitNode(node, -Infinity, Infinity));
    return range;
  }

  /** The range of a node under the root that was enclosed last. */
  readonly lastRange = (node: NodeId): Interval => lastRange(workspaceOf(this), node);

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
    const read = (node: NodeId): Interval => ranges.get(node) ?? exactly(this.valueAt(node, []));
    for (const node of this.varying(root)) {
      ranges.set(node, kind[node] === "index" ? box[value[node]] : computedRangeOf(this.graph, node, read));
    }
    return read(root);
  }
}
