import { between, exactly, hull, magnitude, middle, reach, type Interval } from "../../numeric/intervals/interval.ts";
import { padded, productError, ROUNDOFF, sumError, UNDERFLOW } from "../../numeric/intervals/rounding.ts";
import type { Monomials } from "./monomials.ts";
import type { TaylorSeries } from "../../expression/operators/series.ts";
import { combine, compose, UNKNOWN, type TaylorModel } from "./taylor.ts";
import { zeros } from "../../numeric/zeros.ts";

/** What is known of an expression on a box. Both parts hold at every point of the box that is in the index set. */
export interface Value {
  /** Undefined where the expression may be. The model then means nothing. */
  readonly range: Interval;
  readonly model: TaylorModel;
}

/** Coefficient k of a series is off by at most k + 1 times this share of its majorant: 128 roundings for each degree. */
const COEFFICIENT_ERROR = 2 ** -46;
/** Covers the rounding of a majorant itself. */
const MAJORANT_MARGIN = 1 + 2 ** -30;

/** A smooth function of `a`, by Taylor's theorem with Lagrange's remainder. */
export function expand(
  basis: Monomials,
  series: TaylorSeries,
  enclose: (a: Interval) => Interval,
  a: Value,
): TaylorModel {
  const centre = a.model.terms[0];
  const span = hull(a.range, between(centre, centre));
  const scale = reach(span, centre);
  if (!(scale > 1e-140 && scale < 1e140 && a.model.terms.length > 1)) return UNKNOWN;
  const majorant = series.majorant(span, scale, basis.order + 2);
  const atCentre = enclose(exactly(centre));
  const constant = middle(atCentre);
  let rounding = reach(atCentre, constant) + 2 * COEFFICIENT_ERROR * majorant[1];
  // Go on while the terms matter, but not if they grow for good, as they do next to a pole.
  let count = 2;
  for (; count <= basis.order && majorant[count] > rounding / 8; count++) {
    rounding += (count + 1) * COEFFICIENT_ERROR * majorant[count];
  }
  if (!(majorant[count] < majorant[1] || count === 2)) return UNKNOWN;
  const coefficients = series.coefficients(centre, scale, count);
  coefficients[0] = constant;
  return compose(basis, coefficients, padded((rounding + majorant[count]) * MAJORANT_MARGIN), a.model, scale);
}

/**
 * aᵖ for p > 0 and a in [0, top], where no series converges. With τ = a / top, τᵖ lies between the chord τ and the
 * tangent at 1. The chord is exact at 0, so it still shows how fast the power leaves 0.
 */
export function chord(a: Value, p: number, powerOfTop: Interval): TaylorModel {
  const height = middle(powerOfTop);
  const gap = (height * Math.max(1 - p, -1)) / 2;
  const rounding = reach(powerOfTop, height) + 8 * ROUNDOFF * height + UNDERFLOW * a.range.high;
  return combine([a.model], [height / a.range.high], gap, padded(Math.abs(gap) + rounding));
}

/** The larger of a and b, where their difference takes both signs: at least a blend of them, and at most the chord. */
export function ramp(a: TaylorModel, b: TaylorModel, difference: Interval): TaylorModel {
  const { low, high } = difference;
  // Rounded so that 1 − share is exact.
  const share = 1 + high / (high - low) - 1;
  const gap = padded(Math.max((1 - share) * high, share * -low) / 2);
  return combine([a, b], [share, 1 - share], gap, gap);
}

/**
 * Σ weights[k]·aᵏ. It is re-expanded about the centre in twice the working precision, so that huge weights
 * that cancel, as they do in a monomial basis, cost no accuracy.
 */
export function polynomial(basis: Monomials, weights: readonly Interval[], a: Value): TaylorModel {
  const centre = a.model.terms[0];
  const scale = Math.max(reach(a.range, centre), 1e-140);
  const farthest = Math.max(padded(Math.abs(centre) + scale), magnitude(a.range));
  const count = weights.length;
  const heads = zeros(count);
  const tails = zeros(count);
  let error = 0;
  for (let k = count - 1; k >= 0; k--) {
    heads[k] = middle(weights[k]);
    const lost = Math.abs(heads[k]) * (32 * (count * ROUNDOFF) ** 2) + UNDERFLOW;
    error = error * farthest + reach(weights[k], heads[k]) + lost;
  }
  let power = 1;
  for (let k = 0; k < count; k++) {
    for (let j = count - 2; j >= k; j--) {
      const share = centre * heads[j + 1];
      const sum = heads[j] + share;
      tails[j] += centre * tails[j + 1] + (productError(centre, heads[j + 1], share) + sumError(heads[j], share, sum));
      heads[j] = sum;
    }
    const coefficient = heads[k] + tails[k];
    heads[k] = coefficient * power;
    error += (2 * k + 1) * ROUNDOFF * Math.abs(heads[k]) + Math.abs(coefficient) * UNDERFLOW;
    power *= scale;
  }
  while (heads.length > basis.order + 1) error += Math.abs(heads.pop() ?? 0);
  return compose(basis, heads, padded(error, 8 * count), a.model, scale);
}
