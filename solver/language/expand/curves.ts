/** Polynomials, splines and integrals. */
import type { NodeId } from "../../expression/graph.ts";
import { grouped, LIMITS } from "../limits.ts";
import { spread } from "./arrays.ts";
import type { Rule } from "./calls.ts";
import { power } from "./complex-functions.ts";
import { multiply, sum, type Scalar } from "./complex.ts";
import { expandOperand, expandScalar, expandWhole } from "./expressions.ts";
import { expandList } from "./reductions.ts";
import { tableOf } from "./table.ts";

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

export const CURVES: Readonly<Record<string, Rule>> = { linspace, poly, chebyshev };
