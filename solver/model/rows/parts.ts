/** Takes the term of a sum over rows apart, into functions of one residual each. */
import { differentiate, substitute } from "../../expression/derivatives.ts";
import { ON_VARIABLES, type Graph, type NodeId } from "../../expression/graph.ts";
import type { Cells } from "./cells.ts";

/** In each row, the weight times a function of the residual r: r², |r| + tilt · r, r itself, or some smooth curve. */
export interface Part {
  readonly kind: "square" | "size" | "line" | "curve";
  readonly residual: NodeId;
  readonly weight: NodeId;
  /** From −1 to 1, and off by a few roundings. */
  readonly tilt?: number;
  /** Of a curve: the function, and its first two derivatives by the residual. */
  readonly jet: readonly NodeId[];
}

/** A weight is the rounded product of at most this many factors. */
export const MOST_FACTORS = 8;
/** Products of weights within this factor of 1 neither overflow nor underflow. */
const WEIGHT_RANGE = 1e30;
const MOST_PARTS = 64;

const moves = (graph: Graph, node: NodeId): boolean => graph.dependsOn(node, ON_VARIABLES);

export function isLinear(graph: Graph, root: NodeId): boolean {
  return graph.reachable([root], ON_VARIABLES).every((node) => {
    const [kind, [a, b]] = [graph.kind[node], graph.args[node]];
    if (kind === "multiply") return !moves(graph, a) || !moves(graph, b);
    if (kind === "divide" || kind === "given") return !moves(graph, b);
    if (kind === "spline" || kind === "select") return !moves(graph, a);
    return kind === "variable" || kind === "add" || kind === "subtract" || kind === "negate";
  });
}

/** The innermost node through which alone the variables reach the root. */
function residualOf(graph: Graph, root: NodeId): NodeId {
  const open = new Set([root]);
  let innermost = root;
  for (const node of graph.reachable([root], ON_VARIABLES).reverse()) {
    if (graph.kind[node] === "variable") break;
    if (open.size === 1) innermost = node;
    if (open.size === 1 && isLinear(graph, node)) break;
    open.delete(node);
    for (const argument of graph.args[node]) if (moves(graph, argument)) open.add(argument);
  }
  return innermost;
}

/** Null where the variables do not pass through one node, or where the function has nothing but corners. */
function curveOf(graph: Graph, node: NodeId, weight: NodeId): Part | null {
  const residual = residualOf(graph, node);
  if (residual === node) return null;
  const leaf = graph.placeholder();
  const slope = differentiate(graph, substitute(graph, node, new Map([[residual, leaf]])), leaf);
  const derivatives = [slope, differentiate(graph, slope, leaf)];
  if (graph.equals(derivatives[1], 0)) return null;
  const jet = [node, ...derivatives.map((each) => substitute(graph, each, new Map([[leaf, residual]])))];
  return { kind: "curve", residual, weight, jet };
}

/** A node as a constant times another. */
function multipleOf(graph: Graph, node: NodeId): [number, NodeId] {
  const [kind, [a, b]] = [graph.kind[node], graph.args[node]];
  if (kind === "negate") return [-1, a];
  if (kind !== "multiply" || !(graph.isConstant(a) || graph.isConstant(b))) return [1, node];
  return graph.isConstant(a) ? [graph.value[a], b] : [graph.value[b], a];
}

/** The larger of two multiples of a residual, one of them at most 0 and one at least, as in a quantile's loss or a hinge. */
function cornerOf(graph: Graph, [a, b]: readonly NodeId[], weight: NodeId): Part | null {
  const sides = [a, b].filter((side) => !graph.equals(side, 0)).map((side) => multipleOf(graph, side));
  const [[first, residual], [second, other] = [0, residual]] = sides;
  const [low, high] = [Math.min(first, second), Math.max(first, second)];
  const isCorner = other === residual && low <= 0 && high >= 0 && low < high;
  if (!isCorner || graph.reachable([residual], ON_VARIABLES).some((node) => graph.kind[node] === "abs")) return null;
  const half = graph.apply("multiply", weight, graph.constant((high - low) / 2));
  return { kind: "size", residual, weight: half, tilt: (high + low) / (high - low), jet: [] };
}

/** The parts of sign · template. Null where it has none that will do. */
export function partsOf(cells: Cells, template: NodeId, length: number, sign: 1 | -1): Part[] | null {
  const { graph } = cells;
  const parts: Part[] = [];
  const isModest = (weight: NodeId, least = -Infinity): boolean =>
    cells
      .valuesOf(weight, graph.isConstant(weight) ? 1 : length)
      .every((w) => w === 0 || (w > least && Math.abs(w) < WEIGHT_RANGE && Math.abs(w) > 1 / WEIGHT_RANGE));

  /** Whether the node could be opened into others. */
  function open(node: NodeId, weight: NodeId, factors: number): boolean {
    const [kind, args] = [graph.kind[node], graph.args[node]];
    const [a, b] = args;
    if (kind === "add") return args.every((each) => take(each, weight, factors));
    if (kind === "negate") return take(a, graph.apply("negate", weight), factors);
    if (kind === "subtract") return take(a, weight, factors) && take(b, graph.apply("negate", weight), factors);
    if (kind === "power") {
      const isSquaredNorm = graph.equals(b, 2) && graph.kind[a] === "length";
      return isSquaredNorm && take(graph.args[a][0], weight, factors);
    }
    if ((kind !== "multiply" && kind !== "divide") || factors === MOST_FACTORS) return false;
    const [inner, factor] = kind === "multiply" && moves(graph, b) ? [b, a] : [a, b];
    return !moves(graph, factor) && isModest(factor) && take(inner, graph.apply(kind, weight, factor), factors + 1);
  }

  function take(node: NodeId, weight: NodeId, factors: number): boolean {
    const [kind, [a, b], before] = [graph.kind[node], graph.args[node], parts.length];
    if (before > MOST_PARTS) return false;
    if (isLinear(graph, node)) return parts.push({ kind: "line", residual: node, weight, jet: [] }) > 0;
    if (open(node, weight, factors) && parts.slice(before).some((part) => part.kind !== "curve")) return true;
    parts.length = before;
    const corner = kind === "max" ? cornerOf(graph, [a, b], weight) : null;
    if (corner && isModest(corner.weight, 0)) return parts.push(corner) > 0;
    const isSquare = kind === "power" && graph.equals(b, 2);
    const residual = isSquare && graph.kind[a] === "abs" ? graph.args[a][0] : a;
    const part: Part | null =
      (isSquare || kind === "abs") && isModest(weight, 0)
        ? { kind: isSquare ? "square" : "size", residual, weight, jet: [] }
        : curveOf(graph, node, weight);
    return part ? parts.push(part) > 0 : open(node, weight, factors);
  }

  return take(template, graph.constant(sign), 0) ? parts : null;
}
