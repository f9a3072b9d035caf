import type { Graph, NodeId } from "../expression/graph.ts";
import { compileFunction } from "../evaluate/compile.ts";
import { NO_INDEX, type Model, type ModelFunction, type Piece } from "../evaluate/model.ts";

/** normal · x ≤ limit. */
export interface HalfSpace {
  readonly normal: Float64Array;
  readonly limit: number;
}

/** The variables of `support` lie within `radius` of `centre`, which is 0 for the others. */
export interface Ball {
  readonly support: readonly number[];
  readonly centre: Float64Array;
  readonly radius: number;
}

export type SetPart = HalfSpace | Ball;

function expandAtOrigin(g: ModelFunction, size: number): { value: number; gradient: Float64Array } {
  const value = new Float64Array(1);
  const gradient = new Float64Array(size);
  g.gradients(new Float64Array(size), NO_INDEX, 1, value, gradient);
  return { value: value[0], gradient };
}

function asHalfSpaces({ g, equality }: Piece, size: number): HalfSpace[] | null {
  const { value, gradient } = expandAtOrigin(g, size);
  if (!Number.isFinite(value) || !gradient.every(Number.isFinite) || gradient.every((entry) => entry === 0))
    return null;
  const below = { normal: gradient, limit: -value };
  return equality ? [below, { normal: gradient.map((entry) => -entry), limit: value }] : [below];
}

/** The ball g ≤ `level`, if g is a positive multiple of a squared distance, plus a constant. */
function asBall(g: ModelFunction, level: number, size: number): Ball | null {
  if (g.degree !== 2) return null;
  const { support } = g;
  const { gradient } = expandAtOrigin(g, size);
  const hessian = new Float64Array(size * size);
  g.addHessian(new Float64Array(size), NO_INDEX, 1, Float64Array.of(1), hessian);
  const curvature = hessian[support[0] * (size + 1)];
  const deviates = (i: number, j: number): boolean =>
    !(Math.abs(hessian[i * size + j] - (i === j ? curvature : 0)) <= 4 * Number.EPSILON * curvature);
  if (!(curvature > 0) || support.some((i) => support.some((j) => deviates(i, j)))) return null;
  const centre = gradient.map((slope) => -slope / curvature);
  const radius = Math.sqrt((2 * (level - g.value(centre, NO_INDEX))) / curvature);
  return radius >= 0 ? { support, centre, radius } : null;
}

/** Rewrites `root` ≤ 0 as `node` ≤ `level`, with constants, roots and the square of a norm taken off. */
function isolate(graph: Graph, root: NodeId): { node: NodeId; level: number } | null {
  let [node, level, side] = [root, 0, 1];
  for (;;) {
    const [kind, args] = [graph.kind[node], graph.args[node]];
    const [a, b] =
      args.length > 2
        ? [
            graph.sum(args.filter((term) => graph.isConstant(term))),
            graph.sum(args.filter((term) => !graph.isConstant(term))),
          ]
        : args;
    if (args.length > 2 && (kind !== "add" || b === node)) break;
    const [constant, other] = graph.isConstant(a)
      ? [graph.value[a], b]
      : [graph.isConstant(b) ? graph.value[b] : NaN, a];
    if (kind === "negate") [node, level, side] = [a, -level, -side];
    else if (kind === "length" && level >= 0) [node, level] = [a, level ** 2];
    else if (kind === "power" && constant === 2 && graph.kind[a] === "length") node = graph.args[a][0];
    else if (!Number.isFinite(constant)) break;
    else if (kind === "add") [node, level] = [other, level - constant];
    else if (kind === "subtract" && other === a) [node, level] = [a, level + constant];
    else if (kind === "subtract") [node, level, side] = [b, constant - level, -side];
    else if (kind === "multiply") [node, level, side] = [other, level / constant, side * Math.sign(constant)];
    else if (kind === "divide" && other === a) [node, level, side] = [a, level * constant, side * Math.sign(constant)];
    else break;
  }
  return side > 0 ? { node, level } : null;
}

/** A finite piece as half-spaces or as a Euclidean ball, or null if it is neither. */
export function recognise({ problem, size }: Model, piece: Piece): SetPart[] | null {
  if (piece.g.dimension > 0) return null;
  if (piece.g.linear) return asHalfSpaces(piece, size);
  if (piece.equality) return null;
  const norm = piece.g.degree === 2 ? null : isolate(problem.graph, piece.g.node);
  const ball = norm ? asBall(compileFunction(problem, norm.node, 0), norm.level, size) : asBall(piece.g, 0, size);
  return ball && [ball];
}
