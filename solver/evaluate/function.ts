import { breakpointsOf } from "../expression/breakpoints.ts";
import { analyseDependence } from "../expression/dependence.ts";
import type { Graph, NodeId } from "../expression/graph.ts";
import { withRules } from "../expression/rules.ts";
import type { Range } from "../numeric/intervals/boxes.ts";
import { begin, kernels, putNumbers } from "../numeric/workspace/memory.ts";
import { Evaluator } from "./evaluator.ts";
import { Hessian } from "./hessian.ts";
import type { ModelFunction, Part } from "./model.ts";
import { PARTIAL_RULES } from "./partials.ts";
import { writeTape, type Tape } from "./tape.ts";

const single = new Float64Array(1);

/** All its evaluators come from one tape. Each is made when it is first needed. */
export class CompiledFunction implements ModelFunction {
  readonly node: NodeId;
  readonly dimension: number;
  readonly degree: number;
  readonly linear: boolean;
  readonly hasMovingCorner: boolean;
  readonly support: readonly number[];
  readonly #graph: Graph;
  readonly #size: number;
  readonly #evaluators: Record<Part, Evaluator | null> = { values: null, gradients: null, slopes: null, mixed: null };
  #written: Tape | undefined;
  #hessian: Hessian | undefined;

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

  prepare(forNewtonSteps: boolean): void {
    begin();
    this.evaluator("values").program.load();
    if (this.support.length > 0) this.evaluator("gradients").program.load();
    if (this.dimension > 0) this.evaluator("slopes").program.load();
    if (forNewtonSteps && this.dimension > 0 && this.support.length > 0) this.evaluator("mixed").program.load();
    this.hessian?.kernel.load();
  }

  value(x: Float64Array, point: Float64Array): number {
    this.evaluator("values").evaluate(x, point, 1, single);
    return single[0];
  }

  values(x: Float64Array, points: Float64Array, count: number, values: Float64Array): void {
    this.evaluator("values").evaluate(x, points, count, values);
  }

  gradients(x: Float64Array, points: Float64Array, count: number, values: Float64Array, rows: Float64Array): boolean {
    return this.evaluator("gradients").evaluate(x, points, count, rows, values);
  }

  addHessian(x: Float64Array, points: Float64Array, count: number, weights: Float64Array, hessian: Float64Array): void {
    this.hessian?.add(x, points, count, weights, hessian);
  }

  slopes(x: Float64Array, points: Float64Array, count: number, out: Float64Array): void {
    this.evaluator("slopes").evaluate(x, points, count, out);
  }

  mixed(x: Float64Array, point: Float64Array, rows: Float64Array): void {
    this.evaluator("mixed").evaluate(x, point, 1, rows);
  }

  breakpoints(axis: number, range: Range): number[] {
    const graph = this.#graph;
    return breakpointsOf(graph, withRules(graph, [this.node])[0], graph.index(axis), range);
  }

  evaluator(part: Part): Evaluator {
    return (this.#evaluators[part] ??= this.#createEvaluator(part));
  }

  get hessian(): Hessian | null {
    return this.linear ? null : (this.#hessian ??= new Hessian(this.#tape(), this.dimension, this.#size));
  }

  #tape(): Tape {
    return (this.#written ??= writeTape(this.#graph, [this.node]));
  }

  #createEvaluator(part: Part): Evaluator {
    const tape = this.#tape();
    const m = this.dimension;
    const n = this.#size;
    switch (part) {
      case "values":
        return new Evaluator(() => kernels.listValues(putNumbers(tape), m), m, 1);
      case "gradients":
        return new Evaluator(() => kernels.listGradients(PARTIAL_RULES.address, putNumbers(tape), m, n), m, n);
      case "slopes":
        return new Evaluator(() => kernels.listSlopes(PARTIAL_RULES.address, putNumbers(tape), m), m, 1 + m + m * m);
      case "mixed":
        return new Evaluator(() => kernels.listMixed(PARTIAL_RULES.address, putNumbers(tape), m, n), m, m * n);
    }
  }
}
