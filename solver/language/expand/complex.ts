/** Arithmetic on real and complex numbers. A complex number is two real nodes, so nothing after the language knows of it. */
import type { Graph, NodeId } from "../../expression/graph.ts";
import { withDomainOf } from "../../expression/simplify.ts";

export interface Complex {
  readonly re: NodeId;
  readonly im: NodeId;
  /** `i`, `j` or the complex variable that made it complex. It stays so where `im` happens to be 0. */
  readonly origin: string;
  /** Where it is radius·exp(j·angle), so that its powers are cosines and sines of multiples. The radius has any sign. */
  readonly polar?: { readonly radius: NodeId; readonly angle: NodeId };
  /** Where it is a quotient, whose size is that of one part over that of the other. */
  readonly quotient?: readonly [Scalar, Scalar];
}

export type Scalar = NodeId | Complex;

/** Signs and constant factors lie this near the top of an angle. */
const DEEPEST_SIGN = 8;

export const isReal = (z: Scalar): z is NodeId => typeof z === "number";
export const realPart = (z: Scalar): NodeId => (isReal(z) ? z : z.re);
export const imaginaryPart = (graph: Graph, z: Scalar): NodeId => (isReal(z) ? graph.constant(0) : z.im);
export const partsOfScalar = (z: Scalar): NodeId[] => (isReal(z) ? [z] : [z.re, z.im]);
export const originOf = (...zs: Scalar[]): string => zs.find((z) => typeof z !== "number")?.origin ?? "j";

/** The result of a linear operation, which acts on each part alone. */
export function byParts(z: Scalar, act: (part: NodeId) => NodeId): Scalar {
  return isReal(z) ? act(z) : { re: act(z.re), im: act(z.im), origin: z.origin };
}

/** The angle without its minus signs, and whether they were odd in number. Then all waves of one index share a table. */
function unsigned(graph: Graph, angle: NodeId, depth = 0): [NodeId, boolean] {
  const [kind, [a, b]] = [graph.kind[angle], graph.args[angle]];
  if (graph.isConstant(angle)) return graph.value[angle] < 0 ? [graph.apply("negate", angle), true] : [angle, false];
  if (depth > DEEPEST_SIGN || (kind !== "negate" && kind !== "multiply" && kind !== "divide")) return [angle, false];
  const [left, leftFlips] = unsigned(graph, a, depth + 1);
  if (kind === "negate") return [left, !leftFlips];
  const [right, rightFlips] = unsigned(graph, b, depth + 1);
  return [graph.apply(kind, left, right), leftFlips !== rightFlips];
}

export function fromPolar(graph: Graph, radius: NodeId, angle: NodeId, origin: string): Complex {
  const [size, isNegative] = unsigned(graph, angle);
  const re = graph.apply("multiply", radius, graph.apply("cos", size));
  const im = graph.apply("multiply", isNegative ? graph.apply("negate", radius) : radius, graph.apply("sin", size));
  return graph.isConstant(angle) ? { re, im, origin } : { re, im, origin, polar: { radius, angle } };
}

export function add(graph: Graph, a: Scalar, b: Scalar, operator: "add" | "subtract" = "add"): Scalar {
  const re = graph.apply(operator, realPart(a), realPart(b));
  if (isReal(a) && isReal(b)) return re;
  return { re, im: graph.apply(operator, imaginaryPart(graph, a), imaginaryPart(graph, b)), origin: originOf(a, b) };
}

export const subtract = (graph: Graph, a: Scalar, b: Scalar): Scalar => add(graph, a, b, "subtract");

export function sum(graph: Graph, terms: readonly Scalar[]): Scalar {
  const complex = terms.find((term) => typeof term !== "number");
  if (complex === undefined) return graph.sum(terms as NodeId[]);
  const im = graph.sum(terms.map((term) => imaginaryPart(graph, term)));
  return { re: graph.sum(terms.map(realPart)), im, origin: complex.origin };
}

export function negate(graph: Graph, z: Scalar): Scalar {
  return isReal(z) ? graph.apply("negate", z) : multiply(graph, graph.constant(-1), z);
}

export function conjugate(graph: Graph, z: Scalar): Scalar {
  if (isReal(z)) return z;
  if (z.polar) return fromPolar(graph, z.polar.radius, graph.apply("negate", z.polar.angle), z.origin);
  return { re: z.re, im: graph.apply("negate", z.im), origin: z.origin };
}

const square = (graph: Graph, node: NodeId): NodeId => graph.apply("power", node, graph.constant(2));

function squaredSize(graph: Graph, z: Scalar): NodeId {
  return graph.sum(partsOfScalar(z).map((part) => square(graph, part)));
}

function areConjugates(graph: Graph, a: Complex, b: Complex): boolean {
  return a.re === b.re && !graph.equals(a.re, 0) && graph.apply("negate", a.im) === b.im;
}

export function multiply(graph: Graph, a: Scalar, b: Scalar): Scalar {
  const times = (u: NodeId, v: NodeId): NodeId => graph.apply("multiply", u, v);
  if (isReal(a)) {
    if (isReal(b)) return times(a, b);
    const polar = b.polar && { radius: times(a, b.polar.radius), angle: b.polar.angle };
    return { re: times(a, b.re), im: times(a, b.im), origin: b.origin, polar };
  }
  if (isReal(b)) return multiply(graph, b, a);
  if (areConjugates(graph, a, b)) return squaredSize(graph, a);
  if (a.polar && b.polar)
    return fromPolar(
      graph,
      times(a.polar.radius, b.polar.radius),
      graph.apply("add", a.polar.angle, b.polar.angle),
      a.origin,
    );
  const re = graph.apply("subtract", times(a.re, b.re), times(a.im, b.im));
  return { re, im: graph.apply("add", times(a.re, b.im), times(a.im, b.re)), origin: a.origin };
}

function divideByComplex(graph: Graph, a: Scalar, b: Complex): Scalar {
  const { origin } = b;
  const [zero, one] = [graph.constant(0), graph.constant(1)];
  if (graph.equals(b.im, 0)) return divide(graph, { re: realPart(a), im: imaginaryPart(graph, a), origin }, b.re);
  if (graph.equals(b.re, 0))
    return divide(graph, multiply(graph, a, { re: zero, im: graph.constant(-1), origin }), b.im);
  if (b.polar) {
    const turn = fromPolar(graph, one, graph.apply("negate", b.polar.angle), origin);
    return divide(graph, multiply(graph, a, turn), b.polar.radius);
  }
  const size = squaredSize(graph, b);
  return byParts(multiply(graph, a, conjugate(graph, b)), (part) => graph.apply("divide", part, size));
}

export function divide(graph: Graph, a: Scalar, b: Scalar): Scalar {
  if (!isReal(b)) {
    const ratio = divideByComplex(graph, a, b);
    return isReal(ratio) ? ratio : { ...ratio, quotient: [a, b] };
  }
  const over = (part: NodeId): NodeId => graph.apply("divide", part, b);
  if (isReal(a)) return over(a);
  const polar = a.polar && { radius: over(a.polar.radius), angle: a.polar.angle };
  return { re: over(a.re), im: over(a.im), origin: a.origin, polar };
}

/** |z|. For a complex z it is the Euclidean norm of the parts, which is convex where they are linear. */
export function magnitude(graph: Graph, z: Scalar): NodeId {
  if (isReal(z)) return graph.apply("abs", z);
  if (z.polar) return withDomainOf(graph, graph.apply("abs", z.polar.radius), z.polar.angle);
  if (z.quotient) return graph.apply("divide", magnitude(graph, z.quotient[0]), magnitude(graph, z.quotient[1]));
  if (graph.equals(z.im, 0) || graph.equals(z.re, 0)) return graph.apply("abs", graph.equals(z.im, 0) ? z.re : z.im);
  return graph.apply("sqrt", squaredSize(graph, z));
}
