/** Taylor models of functions of Taylor models. */
import { padded, productError, ROUNDOFF, sumError, UNDERFLOW } from "../../../numeric/intervals/rounding.ts";
import * as codes from "../../../numeric/kernels/codes.ts";
import { newVector } from "../../../numeric/kernels/memory.ts";
import { Items } from "../arena.ts";
import * as host from "../host.ts";
import { between, clearance, divide, exactly, high, hull, Interval, low, magnitude, middle } from "../interval.ts";
import { MINUS_ONE, multiply, ONE, reach, ZERO } from "../interval.ts";
import { encloseOperator } from "../nodes/functions.ts";
import { Monomials } from "./monomials.ts";
import { compose, product } from "./products.ts";
import { coefficients, majorant } from "./series.ts";
import { blend, constantModel, Model, roughRange, Sum, unknown, Value } from "./taylor.ts";

/** Coefficient k of a series is off by at most k + 1 times this share of its majorant: 128 roundings for each degree. */
const COEFFICIENT_ERROR: f64 = 128 * ROUNDOFF;
/** Covers the rounding of a majorant itself. */
const MAJORANT_MARGIN: f64 = 1 + 1e-9;

/** A smooth operator of `a`, and of a fixed second argument, by Taylor's theorem with Lagrange's remainder. */
export function expand(basis: Monomials, code: i32, a: Value, second: Interval): Model {
  const centre = a.model.terms[0];
  const span = hull(a.range, between(centre, centre));
  const scale = reach(span, centre);
  if (!(scale > 1e-140 && scale < 1e140 && a.model.length > 1)) return unknown();
  const sizes = majorant(code, low(second), span, scale, basis.order + 2);
  if (sizes === null) return expandByJets(basis, code, a.model, second, span, scale);
  const atCentre = encloseOperator(code, exactly(centre), second);
  const constant = middle(atCentre);
  let rounding = reach(atCentre, constant) + 2 * COEFFICIENT_ERROR * sizes[1];
  // Go on while the terms matter, but not if they grow for good, as they do next to a pole.
  let count = 2;
  for (; count <= basis.order && sizes[count] > rounding / 8; count++)
    rounding += (count + 1) * COEFFICIENT_ERROR * sizes[count];
  if (!(sizes[count] < sizes[1] || count === 2)) return unknown();
  const series = coefficients(code, low(second), centre, scale, count);
  series[0] = constant;
  return compose(basis, series, count, padded((rounding + sizes[count]) * MAJORANT_MARGIN), a.model, scale);
}

/** The host answers with the error, and then the coefficients. */
function expandByJets(basis: Monomials, code: i32, a: Model, second: Interval, span: Interval, scale: f64): Model {
  const at = newVector(basis.order + 7);
  at.setPair(0, span);
  at.setPair(2, second);
  at[4] = a.terms[0];
  at[5] = scale;
  at[6] = basis.order;
  const count = host.expandByJets(code, at);
  return count === 0 ? unknown() : compose(basis, at.from(1), count, at[0], a, scale);
}

/** atan2(y, x) away from its jump, from the arctangent of the smaller over the larger. */
export function angle(basis: Monomials, y: Value, x: Value): Model {
  const isSteep = clearance(y.range) > clearance(x.range) || (high(x.range) < 0 && clearance(y.range) > 0);
  const top = isSteep ? x : y;
  const bottom = isSteep ? y : x;
  const side: f64 = low(y.range) >= 0 ? 1 : high(y.range) < 0 ? -1 : NaN;
  const turns: f64 = isSteep ? side / 2 : low(x.range) > 0 ? 0 : side;
  if (clearance(bottom.range) === 0 || isNaN(turns)) return unknown();
  const inverse =
    bottom.model.length > 1 ? expand(basis, codes.POWER, bottom, MINUS_ONE) : constantModel(divide(ONE, bottom.range));
  const slope = new Value(divide(top.range, bottom.range), product(basis, top.model, inverse));
  if (!slope.model.isKnown) return slope.model;
  const offset = multiply(between(Math.PI, Math.PI * (1 + f64.EPSILON)), exactly(turns));
  return blend(isSteep ? -1 : 1, expand(basis, codes.ATAN, slope, ZERO), 1, constantModel(offset), 0, 0);
}

/**
 * aᵖ for p > 0 and a in [0, top], where no series converges. With τ = a / top, τᵖ lies between the chord τ and the
 * tangent at 1. The chord is exact at 0, so it still shows how fast the power leaves 0.
 */
export function chord(a: Value, p: f64, powerOfTop: Interval): Model {
  const height = middle(powerOfTop);
  const gap = (height * max(1 - p, -1)) / 2;
  const rounding = reach(powerOfTop, height) + 8 * ROUNDOFF * height + UNDERFLOW * high(a.range);
  return new Sum(a.model.length, gap).add(height / high(a.range), a.model).finish(padded(abs(gap) + rounding));
}

/** The larger of a and b, where their difference takes both signs: at least a blend of them, and at most the chord. */
export function ramp(a: Model, b: Model, difference: Interval): Model {
  // Rounded so that 1 − share is exact.
  const share = 1 + high(difference) / (high(difference) - low(difference)) - 1;
  const gap = padded(max((1 - share) * high(difference), share * -low(difference)) / 2);
  return blend(share, a, 1 - share, b, gap, gap);
}

/** Holds a function that at each point is one or the other. */
export function either(a: Model, b: Model): Model {
  return blend(0.5, a, 0.5, b, 0, magnitude(roughRange(blend(0.5, a, -0.5, b, 0, 0))));
}

/**
 * Σ weights[k]·aᵏ. It is re-expanded about the centre in twice the working precision, so that huge weights
 * that cancel, as they do in a monomial basis, cost no accuracy.
 */
export function polynomial(basis: Monomials, weights: Items<Interval>, a: Value): Model {
  const centre = a.model.terms[0];
  const scale = max(reach(a.range, centre), 1e-140);
  const farthest = max(padded(abs(centre) + scale), magnitude(a.range));
  let count = weights.length;
  const heads = newVector(count);
  const tails = newVector(count).clear(count);
  const lostShare = 32 * (count * ROUNDOFF) * (count * ROUNDOFF);
  let error: f64 = 0;
  for (let k = count - 1; k >= 0; k--) {
    heads[k] = middle(weights[k]);
    error = error * farthest + reach(weights[k], heads[k]) + (abs(heads[k]) * lostShare + UNDERFLOW);
  }
  let power: f64 = 1;
  for (let k = 0; k < count; k++) {
    for (let j = count - 2; j >= k; j--) {
      const share = centre * heads[j + 1];
      const sum = heads[j] + share;
      tails[j] += centre * tails[j + 1] + (productError(centre, heads[j + 1], share) + sumError(heads[j], share, sum));
      heads[j] = sum;
    }
    const coefficient = heads[k] + tails[k];
    heads[k] = coefficient * power;
    error += (2 * k + 1) * ROUNDOFF * abs(heads[k]) + abs(coefficient) * UNDERFLOW;
    power *= scale;
  }
  while (count > basis.order + 1) error += abs(heads[--count]);
  return compose(basis, heads, count, padded(error, 8 * weights.length), a.model, scale);
}
