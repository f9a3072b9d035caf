import { gradient } from "../expression/derivatives.ts";
import type { Graph, NodeId } from "../expression/graph.ts";
import { splitAffine } from "../model/sets/forms.ts";
import { evaluatorOf, type Evaluator } from "./evaluator.ts";
import { NO_INDEX } from "./model.ts";

/** The slopes a(x) of a function that is affine in its indices, and their sparse derivatives by the variables. */
export class IndexSlopes {
  readonly #graph: Graph;
  readonly #nodes: readonly NodeId[];
  readonly #values: Evaluator;
  #partials: { readonly variables: number[][]; readonly count: number; readonly evaluator: Evaluator } | undefined;

  constructor(graph: Graph, node: NodeId, dimension: number) {
    this.#graph = graph;
    this.#nodes = splitAffine(graph, node, dimension).slopes;
    this.#values = evaluatorOf(graph, this.#nodes, 0);
  }

  at(x: Float64Array): Float64Array {
    const slopes = new Float64Array(this.#nodes.length);
    this.#values.evaluate(x, NO_INDEX, 1, slopes);
    return slopes;
  }

  /** For each axis, the variables that its slope depends on, and the derivative by each. */
  partialsAt(x: Float64Array): { variables: readonly number[]; rates: Float64Array }[] {
    if (!this.#partials) {
      const gradients = this.#nodes.map((node) => gradient(this.#graph, node));
      const nodes = gradients.flatMap((each) => [...each.values()]);
      this.#partials = {
        variables: gradients.map((each) => [...each.keys()]),
        count: nodes.length,
        evaluator: evaluatorOf(this.#graph, nodes, 0),
      };
    }
    const all = new Float64Array(this.#partials.count);
    if (all.length > 0) this.#partials.evaluator.evaluate(x, NO_INDEX, 1, all);
    let end = 0;
    return this.#partials.variables.map((variables) => ({
      variables,
      rates: all.subarray(end, (end += variables.length)),
    }));
  }
}
