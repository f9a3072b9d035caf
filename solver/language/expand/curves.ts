/** Polynomials, splines and integrals. */
import type { NodeId } from "../../expression/graph.ts";
import { integral } from "../../expression/integral.ts";
import { splineOf } from "../../expression/splines.ts";
import { grouped, LIMITS } from "../limits.ts";
import type { Call, Expression, Integral } from "../syntax/tree.ts";
import { spread } from "./arrays.ts";
import type { Rule } from "./calls.ts";
import { power } from "./complex-functions.ts";
import { byParts, imaginaryPart, isReal, multiply, originOf, realPart, sum, type Scalar } from "./complex.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expandWhole } from "./counters.ts";
import { expandOperand, expandScalar, expandValue } from "./expressions.ts";
import { needRowsOf } from "./over-rows.ts";
import { expandList } from "./reductions.ts";
import { tableOf, type Quantity } from "./table.ts";

/** A spline that is ready for any number of points, and the arguments that it was made of. */
export interface Curve {
  readonly key: readonly unknown[];
  readonly at: (t: NodeId) => Scalar;
}

const linspace: Rule = (on, call, frame) => {
  const { graph } = on;
  const [from, to] = call.args.slice(0, 2).map((end) => expandScalar(on, end, frame));
  const length = expandWhole(on, call.args[2], frame, "the number of points");
  if (length < 2) throw on.refuse(call.args[2], `is ${length}, but linspace needs at least 2 points.`);
  on.spend(4 * length, call);
  const [width, steps] = [graph.apply("subtract", to, from), graph.constant(length - 1)];
  const pointAt = (k: number): NodeId =>
    graph.apply("add", from, graph.apply("divide", graph.apply("multiply", graph.constant(k), width), steps));
  return tableOf(Array.from({ length }, (_, k) => (k === length - 1 ? to : pointAt(k))));
};

const poly: Rule = (on, call, frame) => {
  const { graph } = on;
  const coefficients = expandList(on, call, call.args[0], frame);
  return spread(on, call, [expandOperand(on, call.args[1], frame)], (x) => {
    on.spend(3 * coefficients.length, call);
    return sum(
      graph,
      coefficients.map((c, k) => multiply(graph, c, power(graph, x, graph.constant(k)))),
    );
  });
};

const chebyshev: Rule = (on, call, frame) => {
  const { graph } = on;
  const [written, argument] = call.args;
  const degree = expandWhole(on, written, frame, "the degree in chebyshev(k, y)");
  if (degree < 0 || degree > LIMITS.chebyshevDegree)
    throw on.refuse(
      written,
      `is ${degree}, but a degree must be from 0 to the limit of ${grouped(LIMITS.chebyshevDegree)}.`,
    );
  return spread(on, call, [expandOperand(on, argument, frame)], (entry) => {
    const y = on.real(entry, argument);
    if (graph.isConstant(y)) on.spend(degree / 8, written);
    return graph.apply("chebyshev", y, graph.constant(degree), graph.constant(0));
  });
};

function breakpointsOf(on: Expansion, written: Expression, entries: readonly Scalar[]): number[] {
  const points = entries.map((entry) => on.constantOf(on.real(entry, written), written, "each breakpoint"));
  if (points.length < 2) throw on.refuse(written, "needs at least 2 entries, one for each end.");
  const k = points.findIndex((point, at) => at > 0 && point <= points[at - 1]);
  if (k < 0) return points;
  throw on.refuse(written, `must rise strictly, but its entry ${k + 1} is ${points[k]}, after ${points[k - 1]}.`);
}

function makeCurve(
  on: Expansion,
  call: Call,
  knots: Expression,
  points: readonly Scalar[],
  coefficients: readonly Scalar[],
  degree: number,
): Curve["at"] {
  const { graph } = on;
  const breakpoints = breakpointsOf(on, knots, points);
  const needed = breakpoints.length + degree - 1;
  if (coefficients.length !== needed) {
    const counts =
      call.name === "interp"
        ? `${points.length} places and ${coefficients.length} values. Give one value for each place.`
        : `${coefficients.length} coefficients, but ${points.length} knots and degree ${degree} need ${needed}.`;
    throw on.refuse(call, `has ${counts}`);
  }
  on.spend(4 * needed, call);
  const re = splineOf(graph, coefficients.map(realPart), degree, breakpoints);
  const complex = coefficients.find((entry) => !isReal(entry));
  const im =
    complex &&
    splineOf(
      graph,
      coefficients.map((entry) => imaginaryPart(graph, entry)),
      degree,
      breakpoints,
    );
  const [first, last] = [breakpoints[0], breakpoints[breakpoints.length - 1]];
  return (t) => {
    if (graph.isConstant(t) && (graph.value[t] < first || graph.value[t] > last))
      throw on.refuse(call, `is asked for at ${graph.value[t]}, but it runs only from ${first} to ${last}.`);
    on.spend((degree + 1) ** 2, call);
    return im ? { re: re(t), im: im(t), origin: originOf(complex) } : re(t);
  };
}

/** `interp` is the spline of degree 1. */
const spline: Rule = (on, call, frame) => {
  const { args, name } = call;
  const [knots, values] = name === "interp" ? args : [args[2], args[0]];
  const degree = name === "interp" ? 1 : expandWhole(on, args[1], frame, "the degree of a spline");
  if (degree < 0 || degree > LIMITS.splineDegree)
    throw on.refuse(
      args[1],
      `is ${degree}, but the degree of a spline must be from 0 to the limit of ${LIMITS.splineDegree}.`,
    );
  const key = [expandList(on, call, knots, frame), expandList(on, call, values, frame), degree] as const;
  let curve = on.curves.get(call);
  if (curve === undefined || key.some((part, k) => part !== curve?.key[k]))
    on.curves.set(call, (curve = { key, at: makeCurve(on, call, knots, ...key) }));
  const { at } = curve;
  const place = args[args.length - 1];
  return spread(on, call, [expandOperand(on, place, frame)], (t) => at(on.real(t, place)));
};

export function expandIntegral(on: Expansion, expression: Integral, frame: Frame): Quantity {
  const { graph } = on;
  const [from, to] = [expression.low, expression.high].map((end) => {
    const value = expandValue(on, end, frame);
    if (typeof value === "number" && graph.isConstant(value) && Math.abs(graph.value[value]) === Infinity)
      throw on.refuse(end, "is infinite, but an integral needs finite ends. Cut its tail off, or substitute.");
    return expandScalar(on, end, frame);
  });
  const t = (frame[expression.slot] = graph.placeholder());
  return spread(on, expression, [expandOperand(on, expression.body, frame)], (integrand) =>
    byParts(integrand, (part) => integral(graph, needRowsOf(on, part), t, from, to)),
  );
}

export const CURVES: Readonly<Record<string, Rule>> = { linspace, poly, chebyshev, bspline: spline, interp: spline };
