/** One Taylor model for a whole Chebyshev series. */
import { magnitude, middle, reach, type Interval } from "../../numeric/intervals/interval.ts";
import { padded, ROUNDOFF, UNDERFLOW } from "../../numeric/intervals/rounding.ts";
import { zeros } from "../../numeric/zeros.ts";
import type { Value } from "./functions.ts";
import type { Monomials } from "./monomials.ts";
import { compose, type TaylorModel } from "./taylor.ts";

/** The partial sums are steeper than the series, so they are kept to this many degrees beyond the model's order. */
const SPARE_DEGREES = 8;

/** |Tₖ| is at most the k-th power of this on the range. */
function growthOn(range: Interval): number {
  const farthest = magnitude(range);
  return farthest <= 1 ? 1 : padded(farthest + Math.sqrt((farthest - 1) * (farthest + 1)));
}

/** At least the size of Σ weights[k]·Tₖ on the range. */
export function sizeOfChebyshevs(weights: readonly Interval[], range: Interval): number {
  const growth = growthOn(range);
  return padded(
    weights.reduceRight((size, weight) => size * growth + magnitude(weight), 0),
    2 * weights.length,
  );
}

/**
 * Σ weights[k]·Tₖ(a), by Clenshaw's recurrence on polynomials. Whatever step k rounds or drops has the effect of that
 * much change in weight k (Elliott, J. Austral. Math. Soc. 8, 1968), so the errors add up and do not feed on each other.
 */
export function expandChebyshevs(basis: Monomials, weights: readonly Interval[], a: Value): TaylorModel {
  const centre = a.model.terms[0];
  const scale = Math.max(reach(a.range, centre), 1e-140);
  const growth = growthOn(a.range);
  const kept = Math.min(weights.length, scale < 1e-100 ? 2 : basis.order + 1 + SPARE_DEGREES);
  let last = zeros(kept);
  let next = zeros(kept);
  let error = 0;
  for (let k = weights.length - 1; k >= 0; k--) {
    const twice = k === 0 ? 1 : 2;
    const weight = middle(weights[k]);
    let rounded = 0;
    for (let j = 0, end = Math.min(kept, weights.length - k); j < end; j++) {
      const own = twice * centre * last[j];
      const raised = j === 0 ? weight : twice * scale * last[j - 1];
      const sum = own + raised;
      next[j] = sum - next[j];
      rounded += Math.abs(own) + Math.abs(raised) + Math.abs(sum) + Math.abs(next[j]);
    }
    const dropped = twice * scale * Math.abs(last[kept - 1]);
    error = error * growth + (reach(weights[k], weight) + ROUNDOFF * rounded + dropped + UNDERFLOW);
    const done = next;
    next = last;
    last = done;
  }
  while (last.length > basis.order + 1) error += Math.abs(last.pop() ?? 0);
  return compose(basis, last, padded(error, 2 * weights.length + 5 * kept + 8), a.model, scale);
}
