/** Convex functions whose parts do not show it by the rules of composition. */
import { exactly, multiply } from "../numeric/intervals/interval.ts";
import type { Shapes } from "./curvature.ts";
import type { NodeId } from "./graph.ts";
import { isSquaredNorm } from "./quadratic.ts";
import { CONCAVE, CONVEX, NEITHER, times, type Shape } from "./shape.ts";
import { factorOf } from "./sums.ts";

export const LOGARITHMS = new Set(["log", "log10", "log2"]);

export class Patterns {
  readonly #shapes: Shapes;
  /** For a node that is never negative, a p for which its p-th root is convex; Infinity if its logarithm is. */
  readonly #orders = new Map<NodeId, number>();
  /** How many of the nodes have been given theirs. */
  #ordered = 0;

  constructor(shapes: Shapes) {
    this.#shapes = shapes;
  }

  /** Norms, log-sum-exp, entropy, a square over an affine function, and the geometric mean of two. */
  recognise(node: NodeId): Shape {
    const shapes = this.#shapes;
    const { graph } = shapes;
    const kind = graph.kind[node];
    const { 0: a, 1: b } = graph.args[node];
    const isPositiveConcave = (each: NodeId): boolean =>
      shapes.fixed(each).low >= 0 && (shapes.shapeOf(each) & CONCAVE) !== 0;
    const isSquare = (each: NodeId): boolean => this.#order(each) >= 2 || isSquaredNorm(shapes, each, shapes.isAffine);
    if (this.#findOrder(node) >= 1) return CONVEX;
    if (LOGARITHMS.has(kind) || kind === "log1p")
      return this.#order(a) === Infinity && shapes.fixed(a).high > 0 ? CONVEX : NEITHER;
    if (kind === "sqrt" || kind === "length" || (kind === "power" && graph.equals(b, 0.5))) {
      if (graph.kind[a] === "multiply" && graph.args[a].every(isPositiveConcave)) return CONCAVE;
      return isSquare(a) ? CONVEX : NEITHER;
    }
    if (kind === "divide" && !shapes.isFixed(a) && !shapes.isFixed(b)) {
      const [top, weight] = factorOf(shapes, a);
      return isPositiveConcave(b) && isSquare(top) ? times(CONVEX, weight) : NEITHER;
    }
    if (kind !== "multiply" || shapes.isFixed(a) || shapes.isFixed(b)) return NEITHER;
    const factors = [a, b].map((factor) => factorOf(shapes, factor));
    const [[mass, massWeight], [logarithm, weight]] = LOGARITHMS.has(graph.kind[factors[0][0]])
      ? factors.reverse()
      : factors;
    if (!LOGARITHMS.has(graph.kind[logarithm]) || !shapes.isAffine(mass)) return NEITHER;
    const [ratio, scale] = factorOf(shapes, graph.args[logarithm][0]);
    const isRelative =
      graph.kind[ratio] === "divide" && graph.args[ratio][0] === mass && isPositiveConcave(graph.args[ratio][1]);
    return scale.low >= 0 && (ratio === mass || isRelative) ? times(CONVEX, multiply(massWeight, weight)) : NEITHER;
  }

  #order(node: NodeId): number {
    const shapes = this.#shapes;
    const isPositive = shapes.fixed(node).low >= 0;
    if (shapes.isFixed(node)) return isPositive ? Infinity : 0;
    while (!this.#orders.has(node)) {
      const next = shapes.nodes[this.#ordered++];
      if (!shapes.isFixed(next)) this.#orders.set(next, shapes.isAffine(next) ? 0 : this.#findOrder(next));
    }
    return Math.max(this.#orders.get(node) ?? 0, isPositive && shapes.known(node) & CONVEX ? 1 : 0);
  }

  #findOrder(node: NodeId): number {
    const shapes = this.#shapes;
    const kind = shapes.graph.kind[node];
    const args = shapes.graph.args[node];
    const { 0: a, 1: b } = args;
    const least = (): number => args.reduce((order, term) => Math.min(order, this.#order(term)), Infinity);
    const isReciprocal = (base: NodeId): boolean => shapes.fixed(base).low >= 0 && (shapes.known(base) & CONCAVE) !== 0;
    switch (kind) {
      case "add":
      case "max":
        return least();
      case "multiply":
        return shapes.isFixed(a) || shapes.isFixed(b) || least() === Infinity ? least() : 0;
      case "divide":
        return isReciprocal(b) && (shapes.isFixed(b) || this.#order(a) === Infinity) ? this.#order(a) : 0;
      case "exp":
        return shapes.known(a) & CONVEX ? Infinity : 0;
      case "cosh":
        return shapes.isAffine(a) ? Infinity : 0;
      case "power": {
        if (shapes.isFixed(a)) return shapes.fixed(a).low > 0 && shapes.isAffine(b) ? Infinity : 0;
        const { low, high } = shapes.fixed(b);
        if (!shapes.isFixed(b) || low <= 0) return shapes.isFixed(b) && high < 0 && isReciprocal(a) ? Infinity : 0;
        const [top, bottom] = shapes.graph.args[b];
        const isRoot = shapes.graph.kind[b] === "divide" && shapes.graph.equals(top, 1);
        if (isRoot && this.#order(a) === shapes.fixed(bottom).high) return 1;
        const isEven = low === high && low % 2 === 0;
        const hasConvexSize = shapes.isAffine(a) || (shapes.fixed(a).high <= 0 && shapes.known(a) & CONCAVE);
        const order = Math.max(this.#order(a), isEven && hasConvexSize ? 1 : 0);
        return order === Infinity ? order : multiply(exactly(order), exactly(low)).low;
      }
      default:
        return 0;
    }
  }
}
