/** The tables that the helpers need for splines and Chebyshev polynomials, and for their derivatives. */
import type { NodeId } from "../../expression/graph.ts";
import { splineAt } from "../../expression/splines.ts";
import { Unwritable } from "./draft.ts";
import type { Table } from "./program.ts";
import { varies, type Product } from "./sums.ts";
import type { Tables } from "./tables.ts";

/** The derivative of a Chebyshev series is another, by the recurrence d[k − 1] = d[k + 1] + 2k c[k]. */
export function chebyshevSlope(degree: number, order: number): number[] {
  let series = Array.from({ length: degree + 1 }, (_, k) => Number(k === degree));
  for (let taken = 0; taken < order; taken++) {
    const slope = new Array<number>(series.length + 1).fill(0);
    for (let k = series.length - 1; k > 0; k--) slope[k - 1] = slope[k + 1] + 2 * k * series[k];
    series = slope.slice(0, series.length - 1).with(0, slope[0] / 2);
  }
  return series;
}

/** A spline's coefficients and knots, called after `name`. Its derivative is a spline of lower degree. */
export function splineTables(tables: Tables, name: string, node: NodeId): Table[] {
  const { graph } = tables;
  const given = graph.args[node].slice(1);
  if (given.some((coefficient) => varies(graph, coefficient))) throw new Unwritable("holds a spline of splines");
  const { knots: layout, order, first } = splineAt(graph, node).layout;
  const { breakpoints, degree } = layout;
  const last = breakpoints.length - 1;
  let knots = Array.from(
    { length: last + 1 + 2 * degree },
    (_, k) => breakpoints[Math.max(0, Math.min(last, k - degree))],
  );
  const terms = Array.from({ length: last + degree }, (_, k): Product[] =>
    given[k - first] === undefined ? [] : [{ sign: 1, fixed: [given[k - first]], varying: [] }],
  );
  let values = terms.map((term) => tables.sumOf(term));
  for (let own = degree; own > degree - order; own--, knots = knots.slice(1, -1))
    values = values.slice(1).map((value, k) => (own * (value - values[k])) / (knots[k + own + 1] - knots[k + 1]));
  const wanted = `${name}_coefficients`;
  return [order === 0 ? tables.tableOf(wanted, terms) : tables.add(wanted, values), tables.add(`${name}_knots`, knots)];
}
