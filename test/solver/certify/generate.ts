import { Graph } from "../../../solver/expression/graph.ts";
import { OPERATORS, type OperatorName } from "../../../solver/expression/operators/index.ts";
import { between } from "../../../solver/numeric/intervals/interval.ts";
import { createRandom } from "../../../solver/numeric/random.ts";

export const OPERATOR_NAMES = Object.keys(OPERATORS) as OperatorName[];
/** For the operators whose second argument is a whole constant. */
export const ORDERS: Partial<Record<OperatorName, number[]>> = {
  polygamma: [0, 1, 2, 7],
  sinc: [0, 0, 1, 2, 9],
  besselj: [0, 1, 2, 7, -1],
};
const EXPONENTS = [2, 2, 3, 4, 7, -1, -2, 0.5, 1.5, 1 / 3, -0.5, 2.7];

export class Dice {
  readonly next: () => number;

  constructor(seed: number) {
    this.next = createRandom(seed);
  }

  between(low: number, high: number) {
    return low + (high - low) * this.next();
  }

  pick<Item>(items: readonly Item[]) {
    return items[Math.floor(items.length * this.next())];
  }

  /** Between two powers of ten. */
  size(low: number, high: number) {
    return 10 ** this.between(low, high);
  }

  /** Often one of the values at which domains end. */
  number() {
    return this.next() < 0.2 ? this.pick([0, 0, 1, -1, 0.5, 2]) : this.between(-2, 2);
  }

  side(widest = 0.5) {
    const [end, width] = [this.number(), this.size(this.pick([-12, -2, -1]), widest)];
    return this.next() < 0.5 ? between(end, end + width) : between(end - width, end);
  }

  /** Applies an operator, with constants where the operator wants them. */
  apply(graph: Graph, operator: OperatorName, argument: () => number) {
    if (operator === "chebyshev") {
      const [degree, order] = [this.pick([1, 2, 3, 6, 11, 20]), this.pick([0, 0, 1, 2])];
      return graph.apply(operator, argument(), graph.constant(degree), graph.constant(order));
    }
    if (operator in ORDERS) return graph.apply(operator, argument(), graph.constant(this.pick(ORDERS[operator]!)));
    const square = () => graph.apply("power", argument(), graph.constant(2));
    if (operator === "length") return graph.apply("sqrt", graph.apply("add", square(), square()));
    if (operator === "power" && this.next() < 0.8)
      return graph.apply(operator, argument(), graph.constant(this.pick(EXPONENTS)));
    const [a, b, c] = OPERATORS[operator].partials.map(argument);
    return graph.apply(operator, a, b, c);
  }

  /** An expression in two variables and some indices, in which parts recur. */
  expression(graph: Graph, dimension: number, size: number, firstAxis = 0) {
    const nodes = Array.from({ length: dimension }, (_, axis) => graph.index(firstAxis + axis));
    const fixed = () => (this.next() < 0.5 ? graph.constant(this.number()) : graph.variable(this.pick([0, 1])));
    const argument = () => (this.next() < 0.25 ? fixed() : this.pick(this.next() < 0.5 ? nodes.slice(-2) : nodes));
    while (nodes.length < dimension + size) {
      const operator = this.pick(this.next() < 0.5 ? (["add", "subtract", "multiply"] as const) : OPERATOR_NAMES);
      const node = this.apply(graph, operator, argument);
      if (!graph.isConstant(node)) nodes.push(node);
    }
    return nodes
      .slice(dimension)
      .slice(-3)
      .reduce((sum, node) => graph.apply("add", sum, node));
  }

  /** A separable sum, an operator of such sums, or a sum of operators of affine functions, which is often concave. */
  structured(graph: Graph, dimension: number) {
    const axes = Array.from({ length: dimension }, (_, axis) => axis);
    const total = (nodes: number[]) =>
      nodes.reduce((sum, node) =>
        graph.apply("add", sum, graph.apply("multiply", graph.constant(this.number()), node)),
      );
    const separable = (some: number[]) => total(some.map((axis) => this.expression(graph, 1, this.pick([1, 2]), axis)));
    const affine = () => total([graph.constant(3), ...axes.map((axis) => graph.index(axis))]);
    const kind = this.next();
    if (kind < 0.3) return separable(axes);
    if (kind < 0.6) {
      const parts = [axes.slice(0, 2), axes.slice(2), axes];
      return this.apply(graph, this.pick(OPERATOR_NAMES), () => separable(parts.shift()!));
    }
    const inner = () => (this.next() < 0.7 ? affine() : this.apply(graph, this.pick(OPERATOR_NAMES), affine));
    return total([affine(), ...[0, 1].map(() => this.apply(graph, this.pick(OPERATOR_NAMES), inner))]);
  }

  /** A ball of some norm around the middle of a box. */
  ball(graph: Graph, sides: readonly (readonly [number, number])[]) {
    const exponent = graph.constant(this.pick([1, 2, 2, 4]));
    const terms = sides.map(([low, high], axis) => {
      const offset = graph.apply("subtract", graph.index(axis), graph.constant((low + high) / 2));
      const scaled = graph.apply("divide", offset, graph.constant(high - low));
      return graph.apply("power", graph.equals(exponent, 1) ? graph.apply("abs", scaled) : scaled, exponent);
    });
    const radius = graph.constant(sides.length * 0.4 ** graph.value[exponent] * this.between(0.5, 1));
    return graph.apply(
      "subtract",
      terms.reduce((sum, term) => graph.apply("add", sum, term)),
      radius,
    );
  }
}
