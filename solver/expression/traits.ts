/** What the form of each node says of it. It is worked out once, so that most questions need no walk. */
import { ON_INDICES, ON_VARIABLES, type Graph, type NodeId } from "./graph.ts";
import type { Integral } from "./integral.ts";
import { OPERATORS, type OperatorName } from "./operators/index.ts";

/** Bits for what a node is, or has under it. An `abs`, `min` or `max`: */
export const CORNER = 1;
/** The same or a `length`, which uses variables and no index. */
export const PLAIN_CORNER = 2;
/** A corner in y whose place depends on x, as at the free knot of a spline. */
export const MOVING_CORNER = 4;
export const SPLINE = 8;
/** A quotient of two functions of the indices. */
export const INDEXED_QUOTIENT = 16;
/** A node that `isPartial`. */
export const PARTIAL = 32;

/** Whether a node may be undefined where its arguments are not. */
export function isPartial(graph: Graph, node: NodeId): boolean {
  const kind = graph.kind[node];
  if (kind === "spline" || kind === "integral") return true;
  if (kind !== "divide" && kind !== "power")
    return graph.args[node].length > 0 && OPERATORS[kind as OperatorName].domain !== undefined;
  const b = graph.args[node][1];
  if (kind === "divide") return !graph.isConstant(b) || graph.value[b] === 0;
  return !graph.isConstant(b) || !Number.isInteger(graph.value[b]) || graph.value[b] < 0;
}

export class Traits {
  readonly #graph: Graph;
  readonly #held: number[] = [];
  readonly #degrees: number[] = [];

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  holds(node: NodeId, bits: number): boolean {
    if (node >= this.#held.length) this.#catchUp(node);
    return (this.#held[node] & bits) !== 0;
  }

  /** Its degree as a polynomial in x; Infinity where it is none. */
  degreeOf(node: NodeId): number {
    if (node >= this.#held.length) this.#catchUp(node);
    return this.#degrees[node];
  }

  #catchUp(last: NodeId): void {
    const { kind, args, dependence } = this.#graph;
    const held = this.#held;
    const degrees = this.#degrees;
    for (let node = held.length; node <= last; node++) {
      const own = args[node];
      let bits = 0;
      let highest = kind[node] === "variable" ? 1 : 0;
      for (let k = 0; k < own.length; k++) {
        bits |= held[own[k]];
        if (degrees[own[k]] > highest) highest = degrees[own[k]];
      }
      const isPlain = own.length === 0 || kind[node] === "add" || kind[node] === "subtract" || kind[node] === "negate";
      if (kind[node] === "multiply") highest = degrees[own[0]] + degrees[own[1]];
      else if (!isPlain) {
        bits |= this.#bitsOf(node);
        if (dependence[node] & ON_VARIABLES) highest = this.#degreeFrom(node, highest);
      }
      held.push(bits);
      degrees.push(highest);
    }
  }

  #bitsOf(node: NodeId): number {
    const graph = this.#graph;
    const { dependence } = graph;
    const kind = graph.kind[node];
    const args = graph.args[node];
    const leaves = dependence[node] & (ON_VARIABLES | ON_INDICES);
    const isCorner = kind === "abs" || kind === "min" || kind === "max";
    const switches = isCorner || ((kind === "select" || kind === "spline") && this.#degrees[args[0]] > 0);
    return (
      (isCorner ? CORNER : 0) |
      ((isCorner || kind === "length") && leaves === ON_VARIABLES ? PLAIN_CORNER : 0) |
      (switches && leaves === (ON_VARIABLES | ON_INDICES) ? MOVING_CORNER : 0) |
      (kind === "spline" ? SPLINE : 0) |
      (kind === "divide" && dependence[args[0]] & dependence[args[1]] & ON_INDICES ? INDEXED_QUOTIENT : 0) |
      (isPartial(graph, node) ? PARTIAL : 0)
    );
  }

  /** Of a node that uses variables, and is no sum or product. `highest` is the highest degree of an argument. */
  #degreeFrom(node: NodeId, highest: number): number {
    const graph = this.#graph;
    const degrees = this.#degrees;
    const args = graph.args[node];
    switch (graph.kind[node]) {
      case "given":
        return degrees[args[1]] < Infinity ? degrees[args[0]] : Infinity;
      case "spline":
      case "select":
        return degrees[args[0]] === 0 ? highest : Infinity;
      case "integral":
        return degrees[(graph.tableOf(node) as Integral).integrand];
      case "divide":
        return degrees[args[1]] === 0 ? highest : Infinity;
      case "power":
        return graph.equals(args[1], 2) ? 2 * highest : Infinity;
      default:
        return Infinity;
    }
  }
}
