import { OWN_COLUMN } from "../numeric/kernels/codes.ts";
import { analyseDependence } from "../expression/dependence.ts";
import { differentiate, gradient } from "../expression/derivatives.ts";
import { Evaluator } from "./evaluator.ts";
import type { Graph, NodeId } from "../expression/graph.ts";
import { Hessian } from "./hessian.ts";
import type { ModelFunction } from "./model.ts";
import { breakpointsOf } from "../expression/breakpoints.ts";
import { withRules } from "../expression/rules.ts";
import type { Range } from "../numeric/intervals/boxes.ts";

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
  /** The node, with a rule in the place of each integral. */
  readonly #computed: NodeId;
  readonly #size: number;
  #byVariable: Map<number, NodeId> | undefined;
  #byIndex: NodeId[] | undefined;
  #values: Evaluator | undefined;
  #gradients: Evaluator | undefined;
  #slopes: Evaluator | undefined;
  #mixed: Evaluator | undefined;
  #hessian: Hessian | undefined;

  constructor(graph: Graph, node: NodeId, dimension: number, size: number) {
    this.#graph = graph;
    this.#size = size;
    this.node = node;
    [this.#computed] = withRules(graph, [node]);
    this.dimension = dimension;
    const { degree, support, hasMovingCorner } = analyseDependence(graph, node);
    this.hasMovingCorner = hasMovingCorner;
    this.degree = degree;
    this.linear = degree <= 1;
    this.support = support;
  }

  prepare(forNewtonSteps: boolean): void {
    this.#ofValues();
    if (this.support.length > 0) this.#ofGradients();
    if (this.dimension > 0) this.#ofSlopes();
    if (!this.linear) this.#ofHessian();
    if (forNewtonSteps && this.dimension > 0 && this.support.length > 0) this.#ofMixed();
  }

  value(x: Float64Array, point: Float64Array): number {
    this.#ofValues().evaluate(x, point, 1, single);
    return single[0];
  }

  values(x: Float64Array, points: Float64Array, count: number, values: Float64Array): void {
    this.#ofValues().evaluate(x, points, count, values);
  }

  gradients(x: Float64Array, points: Float64Array, count: number, values: Float64Array, rows: Float64Array): boolean {
    return this.#ofGradients().evaluate(x, points, count, rows, values);
  }

  addHessian(x: Float64Array, points: Float64Array, count: number, weights: Float64Array, hessian: Float64Array): void {
    if (!this.linear) this.#ofHessian().add(x, points, count, weights, hessian);
  }

  slopes(x: Float64Array, points: Float64Array, count: number, out: Float64Array): void {
    this.#ofSlopes().evaluate(x, points, count, out);
  }

  mixed(x: Float64Array, point: Float64Array, rows: Float64Array): void {
    this.#ofMixed().evaluate(x, point, 1, rows);
  }

  breakpoints(axis: number, range: Range): number[] {
    return breakpointsOf(this.#graph, this.#computed, this.#graph.index(axis), range);
  }

  evaluator(part: "values" | "slopes" | "mixed"): Evaluator {
    return part === "values" ? this.#ofValues() : part === "slopes" ? this.#ofSlopes() : this.#ofMixed();
  }

  get hessian(): Hessian | null {
    return this.linear ? null : this.#ofHessian();
  }

  #ofValues(): Evaluator {
    return (this.#values ??= new Evaluator(this.#graph, [this.#computed], this.dimension));
  }

  #ofGradients(): Evaluator {
    if (this.#gradients) return this.#gradients;
    const byVariable = this.#partials();
    const layout = { width: this.#size, columns: [OWN_COLUMN, ...byVariable.keys()] };
    return (this.#gradients = new Evaluator(
      this.#graph,
      [this.#computed, ...byVariable.values()],
      this.dimension,
      layout,
    ));
  }

  #ofHessian(): Hessian {
    return (this.#hessian ??= new Hessian(this.#graph, this.#partials(), this.dimension, this.#size));
  }

  #ofMixed(): Evaluator {
    if (this.#mixed) return this.#mixed;
    const nodes: NodeId[] = [];
    const columns: number[] = [];
    this.#slopeNodes().forEach((slope, axis) => {
      gradient(this.#graph, slope).forEach((node, variable) => {
        nodes.push(node);
        columns.push(axis * this.#size + variable);
      });
    });
    const layout = { width: this.dimension * this.#size, columns };
    return (this.#mixed = new Evaluator(this.#graph, nodes, this.dimension, layout));
  }

  #ofSlopes(): Evaluator {
    if (this.#slopes) return this.#slopes;
    const { dimension } = this;
    const graph = this.#graph;
    const first = this.#slopeNodes();
    const second: NodeId[] = [];
    for (let row = 0; row < dimension; row++) {
      for (let axis = 0; axis < dimension; axis++)
        second.push(axis < row ? second[axis * dimension + row] : differentiate(graph, first[row], graph.index(axis)));
    }
    return (this.#slopes = new Evaluator(graph, [this.#computed, ...first, ...second], dimension));
  }

  #partials(): Map<number, NodeId> {
    return (this.#byVariable ??= gradient(this.#graph, this.#computed));
  }

  #slopeNodes(): NodeId[] {
    const graph = this.#graph;
    return (this.#byIndex ??= Array.from({ length: this.dimension }, (_, axis) =>
      differentiate(graph, this.#computed, graph.index(axis)),
    ));
  }
}
