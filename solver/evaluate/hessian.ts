import {
  begin,
  Kept,
  kernels,
  numberAt,
  put,
  putList,
  putZeros,
  take,
  type Address,
} from "../numeric/workspace/memory.ts";
import { gradient } from "../expression/derivatives.ts";
import { Evaluator } from "./evaluator.ts";
import { ON_VARIABLES, type Graph, type NodeId } from "../expression/graph.ts";
import type { ModelFunction } from "./model.ts";
import { partialOf } from "../expression/nodes.ts";

/** Second derivatives in the graph repay their making from this many points on, unless the graph would explode. */
const MANY_POINTS = 48;
const MOST_ADDED_NODES = 20_000;

/** The edges along which a change of the variables reaches `roots`, with the rate of each as a node. */
function listEdges(
  graph: Graph,
  roots: readonly NodeId[],
): { slots: Map<NodeId, number>; edges: number[]; rates: NodeId[] } {
  const slots = new Map<NodeId, number>();
  const columns = new Map<NodeId, number>();
  const edges: number[] = [];
  for (const node of graph.reachable(roots, ON_VARIABLES)) {
    const slot = slots.size;
    slots.set(node, slot);
    const args = graph.args[node];
    for (let i = 0; i < args.length; i++) {
      const from = slots.get(args[i]);
      if (from === undefined) continue;
      const rate = partialOf(graph, node, i);
      const column = columns.get(rate) ?? columns.size;
      columns.set(rate, column);
      edges.push(slot, from, column);
    }
  }
  return { slots, edges, rates: [...columns.keys()] };
}

/** The second derivatives of a function in x. They are found in forward mode, which is exact and adds little to the graph. */
export class Hessian {
  readonly #graph: Graph;
  readonly #dimension: number;
  readonly #size: number;
  /** The variables in which the function is not linear, ascending, and the derivative by each. */
  readonly #places: number[];
  readonly #partials: NodeId[];
  readonly #kernel: Kept;
  readonly #maySpellOut: boolean;
  #spelledOut: ModelFunction["addHessian"] | undefined;

  constructor(graph: Graph, byVariable: ReadonlyMap<number, NodeId>, dimension: number, size: number) {
    const curved = [...byVariable].filter(([, node]) => graph.dependsOn(node, ON_VARIABLES)).sort(([a], [b]) => a - b);
    this.#graph = graph;
    this.#dimension = dimension;
    this.#size = size;
    this.#places = curved.map(([variable]) => variable | 0);
    const partials = (this.#partials = curved.map(([, node]) => node));
    const leaves = this.#places.map((variable) => graph.variable(variable));
    const { slots, edges, rates } = listEdges(graph, [...leaves, ...partials]);
    const evaluator = new Evaluator(graph, rates, dimension);
    const isWorthKeeping = curved.length ** 2 <= 1000 + edges.length && rates.every((rate) => graph.isConstant(rate));
    const putSlots = (nodes: readonly NodeId[]): Address => putList(nodes.map((node) => slots.get(node) ?? 0));
    this.#maySpellOut = !isWorthKeeping && curved.length * slots.size <= MOST_ADDED_NODES;
    this.#kernel = new Kept(() =>
      kernels.createHessian(
        evaluator.program.address,
        putList(edges),
        putSlots(leaves),
        putSlots(partials),
        slots.size,
        isWorthKeeping,
      ),
    );
  }

  /** As `ModelFunction.addHessian`, on arrays in the kernels' memory. */
  addWithin(x: Address, points: Address, count: number, weights: Address, matrix: Address): void {
    kernels.addHessian(this.#kernel.address, matrix, this.#size, putList(this.#places), x, points, count, weights);
  }

  add(x: Float64Array, points: Float64Array, count: number, weights: Float64Array, matrix: Float64Array): void {
    if (count >= MANY_POINTS && this.#maySpellOut)
      return (this.#spelledOut ??= this.#spellOut())(x, points, count, weights, matrix);
    const places = this.#places;
    const order = places.length;
    const size = this.#size;
    begin();
    const kernel = this.#kernel.address;
    // Copying the whole matrix would cost too much for each of many functions of a few variables.
    const whole = size <= 8 + 2 * order;
    const sum = whole ? put(matrix, size * size) : putZeros(order * order);
    const where = putList(whole ? places : [...places.keys()]);
    const from = put(points, count * this.#dimension);
    kernels.addHessian(kernel, sum, whole ? size : order, where, put(x), from, count, put(weights, count));
    if (whole) take(sum, matrix, size * size);
    else
      for (let i = 0; i < order; i++)
        for (let j = 0; j < order; j++) matrix[places[i] * size + places[j]] += numberAt(sum, i * order + j);
  }

  #spellOut(): ModelFunction["addHessian"] {
    const size = this.#size;
    const entries = this.#places.flatMap((row, k) =>
      [...gradient(this.#graph, this.#partials[k])]
        .filter(([column]) => column <= row)
        .map(([column, node]) => ({ row, column, node })),
    );
    const nodes = entries.map(({ node }) => node);
    const evaluator = new Evaluator(this.#graph, nodes, this.#dimension);
    let out = new Float64Array(0);
    return (x, points, count, weights, matrix) => {
      if (out.length < count * entries.length) out = new Float64Array(2 * count * entries.length);
      evaluator.evaluate(x, points, count, out);
      entries.forEach(({ row, column }, entry) => {
        let sum = 0;
        for (let k = 0; k < count; k++) if (weights[k] !== 0) sum += weights[k] * out[k * entries.length + entry];
        matrix[row * size + column] += sum;
        if (row !== column) matrix[column * size + row] += sum;
      });
    };
  }
}
