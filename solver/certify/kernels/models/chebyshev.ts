/** One Taylor model for a whole Chebyshev series. */
import { padded, ROUNDOFF, UNDERFLOW } from "../../../numeric/intervals/rounding.ts";
import { newVector } from "../../../numeric/kernels/memory.ts";
import { Items } from "../arena.ts";
import { Interval, magnitude, middle, reach } from "../interval.ts";
import { Monomials } from "./monomials.ts";
import { compose } from "./products.ts";
import { Model, Value } from "./taylor.ts";

/** The partial sums are steeper than the series, so they are kept to this many degrees beyond the model's order. */
const SPARE_DEGREES = 8;

/** |Tₖ| is at most the k-th power of this on the range. */
function growthOn(range: Interval): f64 {
  const farthest = magnitude(range);
  return farthest <= 1 ? 1 : padded(farthest + sqrt((farthest - 1) * (farthest + 1)));
}

/** At least the size of Σ weights[k]·Tₖ on the range. */
export function sizeOfChebyshevs(weights: Items<Interval>, range: Interval): f64 {
  const growth = growthOn(range);
  let size: f64 = 0;
  for (let k = weights.length - 1; k >= 0; k--) size = size * growth + magnitude(weights[k]);
  return padded(size, 2 * weights.length);
}

/**
 * Σ weights[k]·Tₖ(a), by Clenshaw's recurrence on polynomials. Whatever step k rounds or drops has the effect of that
 * much change in weight k (Elliott, J. Austral. Math. Soc. 8, 1968), so the errors add up and do not feed on each other.
 */
export function expandChebyshevs(basis: Monomials, weights: Items<Interval>, a: Value): Model {
  const centre = a.model.terms[0];
  const scale = max(reach(a.range, centre), 1e-140);
  const growth = growthOn(a.range);
  const kept = min(weights.length, scale < 1e-100 ? 2 : basis.order + 1 + SPARE_DEGREES);
  let last = newVector(kept).clear(kept);
  let next = newVector(kept).clear(kept);
  let error: f64 = 0;
  for (let k = weights.length - 1; k >= 0; k--) {
    const twice: f64 = k === 0 ? 1 : 2;
    const weight = middle(weights[k]);
    let rounded: f64 = 0;
    for (let j = 0, end = min(kept, weights.length - k); j < end; j++) {
      const own = twice * centre * last[j];
      const raised = j === 0 ? weight : twice * scale * last[j - 1];
      const sum = own + raised;
      const term = sum - next[j];
      next[j] = term;
      rounded += abs(own) + abs(raised) + abs(sum) + abs(term);
    }
    const dropped = twice * scale * abs(last[kept - 1]);
    error = error * growth + (reach(weights[k], weight) + ROUNDOFF * rounded + dropped + UNDERFLOW);
    const done = next;
    next = last;
    last = done;
  }
  let count = kept;
  while (count > basis.order + 1) error += abs(last[--count]);
  return compose(basis, last, count, padded(error, 2 * weights.length + 5 * kept + 8), a.model, scale);
}
