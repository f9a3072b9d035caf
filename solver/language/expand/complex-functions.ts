/** Powers and elementary functions of complex numbers, on their principal branches. */
import type { Graph, NodeId } from "../../expression/graph.ts";
import type { OperatorName } from "../../expression/operators/index.ts";
import { withDomainOf } from "../../expression/simplify.ts";
import {
  byParts,
  divide,
  fromPolar,
  imaginaryPart,
  isReal,
  magnitude,
  multiply,
  originOf,
  realPart,
  type Complex,
  type Scalar,
} from "./complex.ts";

export function argument(graph: Graph, z: Scalar): NodeId {
  return graph.apply("atan2", imaginaryPart(graph, z), realPart(z));
}

const exp = (graph: Graph, z: Complex): Complex => fromPolar(graph, graph.apply("exp", z.re), z.im, z.origin);

function log(graph: Graph, z: Complex): Complex {
  return { re: graph.apply("log", magnitude(graph, z)), im: argument(graph, z), origin: z.origin };
}

function wholePower(graph: Graph, z: Complex, k: number): Scalar {
  const { origin } = z;
  const exponent = graph.constant(k);
  if (k === 0) return withDomainOf(graph, withDomainOf(graph, graph.constant(1), z.re), z.im);
  if (k === 1) return z;
  if (z.polar)
    return fromPolar(
      graph,
      graph.apply("power", z.polar.radius, exponent),
      graph.apply("multiply", exponent, z.polar.angle),
      origin,
    );
  if (k < 0) return divide(graph, graph.constant(1), wholePower(graph, z, -k));
  if (graph.equals(z.re, 0)) {
    const size = graph.apply("power", z.im, exponent);
    const signed = k % 4 < 2 ? size : graph.apply("negate", size);
    return k % 2 === 0 ? { re: signed, im: z.re, origin } : { re: z.re, im: signed, origin };
  }
  const half = wholePower(graph, z, Math.floor(k / 2));
  const squared = multiply(graph, half, half);
  return k % 2 === 0 ? squared : multiply(graph, squared, z);
}

export function power(graph: Graph, base: Scalar, exponent: Scalar): Scalar {
  if (!isReal(exponent)) {
    const logarithm = isReal(base) ? graph.apply("log", base) : log(graph, base);
    const product = multiply(graph, logarithm, exponent);
    return exp(graph, { re: realPart(product), im: imaginaryPart(graph, product), origin: originOf(exponent) });
  }
  if (isReal(base)) return graph.apply("power", base, exponent);
  if (graph.isConstant(exponent) && Number.isSafeInteger(graph.value[exponent]))
    return wholePower(graph, base, graph.value[exponent]);
  const radius = graph.apply("power", magnitude(graph, base), exponent);
  return fromPolar(graph, radius, graph.apply("multiply", exponent, argument(graph, base)), base.origin);
}

type Pair = readonly [ofReal: OperatorName, ofImaginary: OperatorName];

/** By the addition theorem: each part is a function of the real part times one of the imaginary part. */
const added =
  (re: Pair, im: Pair, sign = 1) =>
  (graph: Graph, z: Complex): Complex => {
    const part = ([f, g]: Pair): NodeId => graph.apply("multiply", graph.apply(f, z.re), graph.apply(g, z.im));
    return { re: part(re), im: graph.apply("multiply", graph.constant(sign), part(im)), origin: z.origin };
  };

const sin = added(["sin", "cosh"], ["cos", "sinh"]);
const cos = added(["cos", "cosh"], ["sin", "sinh"], -1);
const sinh = added(["sinh", "cos"], ["cosh", "sin"]);
const cosh = added(["cosh", "cos"], ["sinh", "sin"]);

/** The functions of one real number that also take a complex one. */
export const COMPLEX_FUNCTIONS: Readonly<Partial<Record<string, (graph: Graph, z: Complex) => Scalar>>> = {
  exp,
  log,
  log10: (graph, z) =>
    byParts(log(graph, z), (part) => graph.apply("divide", part, graph.apply("log", graph.constant(10)))),
  sqrt: (graph, z) => power(graph, z, graph.constant(0.5)),
  sin,
  cos,
  tan: (graph, z) => divide(graph, sin(graph, z), cos(graph, z)),
  sinh,
  cosh,
  tanh: (graph, z) => divide(graph, sinh(graph, z), cosh(graph, z)),
};
