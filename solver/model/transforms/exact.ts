import { ON_INDICES, type Graph, type NodeId } from "../../expression/graph.ts";
import { OPERATORS } from "../../expression/operators/index.ts";
import { exactly, ZERO } from "../../numeric/intervals/interval.ts";
import type { IndexSet } from "../problem.ts";
import { SINGLE_POINT } from "../sign.ts";

type Arithmetic = "add" | "subtract" | "multiply" | "divide";

const AT_ZERO: IndexSet = { names: ["0"], ranges: [[[0, 0]]], where: [] };

/**
 * Builds expressions in the variables that are exact over the reals. The graph would round an operation on two constants,
 * so one of them is first added to an index that can only be 0.
 */
export class ExactAlgebra {
  readonly graph: Graph;

  constructor(graph: Graph) {
    this.graph = graph;
  }

  apply(operator: Arithmetic, a: NodeId, b: NodeId): NodeId {
    const { graph } = this;
    if (!graph.isConstant(a) || !graph.isConstant(b)) return graph.apply(operator, a, b);
    const { low, high } = OPERATORS[operator].enclose(exactly(graph.value[a]), exactly(graph.value[b]), ZERO);
    return graph.apply(operator, low === high ? a : graph.apply("add", a, graph.index(0)), b);
  }

  times(factor: number, node: NodeId): NodeId {
    return this.apply("multiply", this.graph.constant(factor), node);
  }

  sum(terms: readonly NodeId[]): NodeId {
    const { graph } = this;
    const constant = terms
      .filter((term) => graph.isConstant(term))
      .reduce((sum, term) => this.apply("add", sum, term), graph.constant(0));
    return graph.sum([...terms.filter((term) => !graph.isConstant(term)), constant]);
  }

  /** The index set for a constraint that was built here. */
  setOf(node: NodeId): IndexSet {
    return this.graph.dependsOn(node, ON_INDICES) ? AT_ZERO : SINGLE_POINT;
  }

  /** An expression that is affine in `count` indices, as its value where they are all 0 and its slope by each. */
  splitAffine(root: NodeId, count: number): { constant: NodeId; slopes: NodeId[] } {
    const { graph } = this;
    const nodes = graph.reachable([root], ON_INDICES);
    const values = new Map<NodeId, NodeId>();
    for (const node of nodes) {
      const [kind, args] = [graph.kind[node], graph.args[node].map((argument) => values.get(argument) ?? argument)];
      const value =
        kind === "index"
          ? graph.constant(0)
          : kind === "add"
            ? this.sum(args)
            : kind === "negate"
              ? this.times(-1, args[0])
              : this.apply(kind as Arithmetic, args[0], args[1]);
      values.set(node, value);
    }
    const shares = new Map(nodes.map((node): [NodeId, NodeId[]] => [node, node === root ? [graph.constant(1)] : []]));
    for (const node of nodes.toReversed()) {
      const [kind, args, share] = [graph.kind[node], graph.args[node], this.sum(shares.get(node) ?? [])];
      args.forEach((argument, k) =>
        shares
          .get(argument)
          ?.push(
            kind === "multiply" || kind === "divide"
              ? this.apply(kind, share, args[1 - k])
              : this.times(kind === "negate" || (kind === "subtract" && k === 1) ? -1 : 1, share),
          ),
      );
    }
    return {
      constant: values.get(root) ?? root,
      slopes: Array.from({ length: count }, (_, axis) => this.sum(shares.get(graph.index(axis)) ?? [])),
    };
  }
}
