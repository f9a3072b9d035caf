import { analyseDependence } from "./dependence.ts";
import { differentiate, gradient } from "./derivatives.ts";
import { createEvaluator, type Evaluator } from "./evaluator.ts";
import type { Graph, NodeId } from "./graph.ts";
import { createHessian, keepConstant } from "./hessian.ts";
import type { ModelFunction } from "./model.ts";

/** How many points `gradients` evaluates at a time, which bounds its scratch space. */
const BATCH = 64;
/** Finding a constant Hessian takes a whole matrix for each function, which is too much for many large ones. */
const MOST_FOR_KEPT_HESSIAN = 200;

const single = new Float64Array(1);

/** Each evaluator is made when it is first needed. */
export class CompiledFunction implements ModelFunction {
  readonly node: NodeId;
  readonly dimension: number;
  readonly degree: number;
  readonly linear: boolean;
  readonly hasMovingCorner: boolean;
  readonly support: readonly number[];
  readonly #graph: Graph;
  readonly #size: number;
  #byVariable: Map<number, NodeId> | undefined;
  #values: Evaluator | undefined;
  #gradients: Evaluator | undefined;
  #slopes: Evaluator | undefined;
  #mixed: Evaluator | undefined;
  #addHessian: ModelFunction["addHessian"] | undefined;
  #scratch: Float64Array | undefined;

  constructor(graph: Graph, node: NodeId, dimension: number, size: number) {
    this.#graph = graph;
    this.#size = size;
    this.node = node;
    this.dimension = dimension;
    const { degree, support, hasMovingCorner } = analyseDependence(graph, node);
    this.hasMovingCorner = hasMovingCorner;
    this.degree = degree;
    this.linear = degree <= 1;
    this.support = support;
  }

  prepare(): void {
    this.#values ??= this.#evaluator([this.node]);
    if (this.support.length > 0) this.#gradients ??= this.#makeGradients();
    if (this.dimension > 0) this.#slopes ??= this.#makeSlopes();

    if (!this.linear) this.#addHessian ??= this.#makeHessian();
  }

  value(x: Float64Array, point: Float64Array): number {
    this.values(x, point, 1, single);
    return single[0];
  }

  values(x: Float64Array, points: Float64Array, count: number, values: Float64Array): void {
    (this.#values ??= this.#evaluator([this.node]))(x, points, count, values);
  }

  gradients(x: Float64Array, points: Float64Array, count: number, values: Float64Array, rows: Float64Array): void {
    this.#gradients ??= this.#makeGradients();
    const width = 1 + this.support.length;
    for (let first = 0; first < count; first += BATCH) {
      const batch = Math.min(BATCH, count - first);
      const out = this.#reserve(batch * width);
      this.#gradients(x, first === 0 ? points : points.subarray(first * this.dimension), batch, out);
      for (let k = 0; k < batch; k++) {
        values[first + k] = out[k * width];
        this.#scatter(out, k * width + 1, rows, first + k);
      }
    }
  }

  addHessian(x: Float64Array, points: Float64Array, count: number, weights: Float64Array, hessian: Float64Array): void {
    if (this.linear) return;
    this.#addHessian ??= this.#makeHessian();
    this.#addHessian(x, points, count, weights, hessian);
  }

  slopes(x: Float64Array, points: Float64Array, count: number, out: Float64Array): void {
    (this.#slopes ??= this.#makeSlopes())(x, points, count, out);
  }

  mixed(x: Float64Array, point: Float64Array, rows: Float64Array): void {
    this.#mixed ??= this.#makeMixed();
    const out = this.#reserve(this.dimension * this.support.length);
    this.#mixed(x, point, 1, out);
    for (let axis = 0; axis < this.dimension; axis++) this.#scatter(out, axis * this.support.length, rows, axis);
  }

  #makeGradients(): Evaluator {
    return this.#evaluator([this.node, ...this.#partials()]);
  }

  #makeHessian(): ModelFunction["addHessian"] {
    const addHessian = createHessian(this.#graph, this.#gradient(), this.dimension, this.#size);
    return this.degree === 2 && this.dimension === 0 && this.#size <= MOST_FOR_KEPT_HESSIAN
      ? keepConstant(addHessian, this.support, this.#size)
      : addHessian;
  }

  #makeMixed(): Evaluator {
    return this.#evaluator(this.#byIndex(this.node).flatMap((slope) => this.#partials(gradient(this.#graph, slope))));
  }

  #makeSlopes(): Evaluator {
    const graph = this.#graph;
    const first = this.#byIndex(this.node);
    const lower = first.map((slope, row) =>
      first.slice(0, row + 1).map((_, axis) => differentiate(graph, slope, graph.index(axis))),
    );
    const second = first.flatMap((_, row) =>
      first.map((__, column) => lower[Math.max(row, column)][Math.min(row, column)]),
    );
    return this.#evaluator([this.node, ...first, ...second]);
  }

  #evaluator(outputs: readonly NodeId[]): Evaluator {
    return createEvaluator(this.#graph, outputs, this.dimension);
  }

  #gradient(): Map<number, NodeId> {
    return (this.#byVariable ??= gradient(this.#graph, this.node));
  }

  #partials(byVariable = this.#gradient()): NodeId[] {
    return this.support.map((variable) => byVariable.get(variable) ?? this.#graph.constant(0));
  }

  #byIndex(node: NodeId): NodeId[] {
    const graph = this.#graph;
    return Array.from({ length: this.dimension }, (_, axis) => differentiate(graph, node, graph.index(axis)));
  }

  #reserve(length: number): Float64Array {
    if (!this.#scratch || this.#scratch.length < length) this.#scratch = new Float64Array(2 * length);
    return this.#scratch;
  }

  #scatter(compact: Float64Array, from: number, rows: Float64Array, row: number): void {
    const { support } = this;
    const start = row * this.#size;
    if (support.length < this.#size) for (let j = start; j < start + this.#size; j++) rows[j] = 0;
    for (let i = 0; i < support.length; i++) rows[start + support[i]] = compact[from + i];
  }
}
