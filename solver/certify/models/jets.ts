/** Taylor models of the functions that have no series in closed form. */
import { Jets } from "../../expression/jets.ts";
import { enclosePower } from "../../expression/operators/arithmetic.ts";
import { OPERATORS, type OperatorName } from "../../expression/operators/index.ts";
import { PI } from "../../expression/operators/outward.ts";
import { powerSeries } from "../../expression/operators/series.ts";
import {
  clearance,
  divide,
  exactly,
  hull,
  magnitude,
  middle,
  MINUS_ONE,
  multiply,
  reach,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import { padded } from "../../numeric/intervals/rounding.ts";
import { expand, type Value } from "./functions.ts";
import type { Monomials } from "./monomials.ts";
import { combine, compose, constantModel, product, UNKNOWN, type TaylorModel } from "./taylor.ts";

/** An operator of `a`, and of a fixed second argument, by Taylor's theorem with coefficients in interval arithmetic. */
export function expandOperator(basis: Monomials, name: OperatorName, a: Value, second = ZERO): TaylorModel {
  const { series, enclose } = OPERATORS[name];
  if (series) return expand(basis, series, (range) => enclose(range, second, ZERO), a);
  const centre = a.model.terms[0];
  const span = hull(a.range, exactly(centre));
  const scale = reach(span, centre);
  if (!(scale > 1e-140 && scale < 1e140 && a.model.terms.length > 1)) return UNKNOWN;
  const jets = new Jets();
  const [atCentre, onSpan] = [exactly(centre), span].map((range) =>
    jets.apply(
      name,
      jets.define(range, () => exactly(scale), 1),
      jets.fixed(second),
    ),
  );
  const coefficients: number[] = [];
  let rounding = 0;
  let best = { count: 0, error: Infinity };
  // Go on while the terms matter, and keep the degree that did best: next to a pole they grow for good.
  for (let k = 0; k <= basis.order && best.error > 2 * rounding; k++) {
    const coefficient = jets.at(atCentre, k);
    coefficients.push(middle(coefficient));
    rounding += reach(coefficient, coefficients[k]);
    const error = rounding + magnitude(jets.at(onSpan, k + 1));
    if (k > 0 && error < best.error) best = { count: k + 1, error };
    else if (k > best.count + 2) break;
  }
  if (best.count === 0) return UNKNOWN;
  return compose(basis, coefficients.slice(0, best.count), padded(best.error, 2 * best.count), a.model, scale);
}

/** atan2(y, x) away from its jump, from the arctangent of the smaller over the larger. */
export function angle(basis: Monomials, y: Value, x: Value): TaylorModel {
  const isSteep = clearance(y.range) > clearance(x.range) || (x.range.high < 0 && clearance(y.range) > 0);
  const [top, bottom] = isSteep ? [x, y] : [y, x];
  const side = y.range.low >= 0 ? 1 : y.range.high < 0 ? -1 : NaN;
  const turns = isSteep ? side / 2 : x.range.low > 0 ? 0 : side;
  if (clearance(bottom.range) === 0 || Number.isNaN(turns)) return UNKNOWN;
  const inverse =
    bottom.model.terms.length > 1
      ? expand(basis, powerSeries(-1), (range: Interval) => enclosePower(range, MINUS_ONE), bottom)
      : constantModel(enclosePower(bottom.range, MINUS_ONE));
  const slope = { range: divide(top.range, bottom.range), model: product(basis, top.model, inverse) };
  if (slope.model.error === Infinity) return UNKNOWN;
  return combine(
    [expandOperator(basis, "atan", slope), constantModel(multiply(PI, exactly(turns)))],
    [isSteep ? -1 : 1, 1],
  );
}
