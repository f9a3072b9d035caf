import { between, EVERYTHING, middle, reach, type Interval } from "../../numeric/intervals/interval.ts";
import { above, padded, ROUNDOFF } from "../../numeric/intervals/rounding.ts";
import type { Monomials } from "./monomials.ts";
import { MOST_ZEROS, zeros } from "../../numeric/zeros.ts";

/**
 * A function on a box, scaled to t in [−1, 1]ᵐ: at every point it is within `error` of the polynomial. Nothing is
 * claimed of its derivatives, so the function may have corners and jumps.
 */
export interface TaylorModel {
  readonly terms: readonly number[];
  readonly error: number;
  /** At least the sum of the absolute values of all terms but the constant. */
  readonly spread: number;
}

/** The model that says nothing. */
export const UNKNOWN: TaylorModel = { terms: zeros(1), error: Infinity, spread: Infinity };

export function modelOf(terms: readonly number[], error: number): TaylorModel {
  let sum = 0;
  for (let i = 1; i < terms.length; i++) sum += Math.abs(terms[i]);
  const spread = padded(sum, terms.length);
  return Math.abs(terms[0]) + spread + error < 1e300 ? { terms, error, spread } : UNKNOWN;
}

export function constantModel(range: Interval): TaylorModel {
  const terms = zeros(1);
  terms[0] = middle(range);
  return modelOf(terms, reach(range, terms[0]));
}

export function axisModel(basis: Monomials, axis: number, range: Interval): TaylorModel {
  if (range.low === range.high) return constantModel(range);
  const terms = zeros(basis.counts[1]);
  terms[0] = middle(range);
  terms[1 + axis] = reach(range, terms[0]);
  return modelOf(terms, 0);
}

export function roughRange({ terms, spread, error }: TaylorModel): Interval {
  if (error === Infinity) return EVERYTHING;
  const radius = above(spread + error);
  return between(-above(radius - terms[0]), above(terms[0] + radius));
}

/** At least the absolute value of the polynomial. */
export function sizeOf(model: TaylorModel): number {
  return Math.abs(model.terms[0]) + model.spread;
}

/** constant + Σ weights[k]·models[k], give or take `error`. */
export function combine(
  models: readonly TaylorModel[],
  weights: readonly number[],
  constant = 0,
  error = 0,
): TaylorModel {
  let length = 1;
  for (let k = 0; k < models.length; k++) length = Math.max(length, models[k].terms.length);
  const terms = zeros(length);
  // The constant term is all that is left in a small box, so its rounding is followed step by step.
  let sum = constant;
  let rounded = 0;
  let spread = 0;
  let inherited = error;
  for (let k = 0; k < models.length; k++) {
    const model = models[k];
    const source = model.terms;
    const weight = weights[k];
    const share = weight * source[0];
    if (sum !== 0) rounded += Math.abs(sum + share);
    if (weight !== 1 && weight !== -1) rounded += Math.abs(share);
    sum += share;
    spread += Math.abs(weight) * model.spread;
    inherited += Math.abs(weight) * model.error;
    for (let i = 1; i < source.length; i++) terms[i] += weight * source[i];
  }
  terms[0] = sum;
  return modelOf(terms, padded(inherited + ROUNDOFF * (rounded + (models.length + 1) * spread), 2 * models.length + 8));
}

/**
 * Scratch for `product`. The terms of the second factor that are not zero, with their places; and for each degree,
 * how many of them go up to it and the size of those beyond.
 */
const places = new Int32Array(MOST_ZEROS);
const factors = new Float64Array(MOST_ZEROS);
const reaches = new Int32Array(64);
const tails = new Float64Array(64);

function gather({ counts, order }: Monomials, terms: readonly number[]): number {
  let count = 0;
  for (let d = 0, i = 0; d <= order; d++) {
    let size = 0;
    for (const end = Math.min(counts[d], terms.length); i < end; i++) {
      const term = terms[i];
      if (term === 0) continue;
      places[count] = i;
      factors[count++] = term;
      size += Math.abs(term);
    }
    reaches[d] = count;
    if (d > 0) tails[d - 1] = size;
  }
  tails[order] = 0;
  for (let d = order; d > 0; d--) tails[d - 1] += tails[d];
  return count;
}

export function product(basis: Monomials, a: TaylorModel, b: TaylorModel): TaylorModel {
  const { degrees, counts, products, order } = basis;
  const left = a.terms;
  const right = b.terms;
  const terms = zeros(counts[Math.min(order, degrees[left.length - 1] + degrees[right.length - 1])]);
  const count = gather(basis, right);
  let dropped = 0;
  for (let i = 0, seen = 0; i < left.length; i++) {
    let factor = left[i];
    if (factor === 0) continue;
    const row = products[i];
    const room = order - degrees[i];
    const end = reaches[room];
    dropped += Math.abs(factor) * tails[room];
    let k = 0;
    if (a === b) {
      // A square has each mixed product twice.
      if (seen < end) terms[row[i]] += factor * factor;
      k = ++seen;
      factor *= 2;
    }
    for (; k < end; k++) terms[row[places[k]]] += factor * factors[k];
  }
  const rounded = Math.abs(terms[0]) + (count + 1) * (a.spread * sizeOf(b) + Math.abs(left[0]) * b.spread);
  const inherited = a.error * sizeOf(b) + b.error * (sizeOf(a) + a.error);
  return modelOf(terms, padded(dropped + inherited + ROUNDOFF * rounded, left.length + right.length + order + 16));
}

/**
 * Σ series[k]·sᵏ, give or take `error`, where s = (a − its constant term) / scale. The caller knows that |s| ≤ 1.
 */
export function compose(
  basis: Monomials,
  series: readonly number[],
  error: number,
  a: TaylorModel,
  scale: number,
): TaylorModel {
  const step = a.terms.slice();
  step[0] = 0;
  let used = 0;
  let place = 0;
  for (let i = 1; i < step.length; i++) {
    if (step[i] === 0) continue;
    step[i] /= scale;
    used++;
    place = i;
  }
  const stepError = padded((a.error + ROUNDOFF * a.spread) / scale);
  if (used === 1 && place <= basis.dimension && Math.abs(step[place]) <= 1) {
    return composeAlongAxis(basis.chains[place - 1][0], series, error, step[place], stepError);
  }
  const powers = [modelOf(step, stepError)];
  while (powers.length + 1 < series.length) powers.push(product(basis, powers[powers.length - 1], powers[0]));
  return series.length === 1 ? modelOf(series, error) : combine(powers, series.slice(1), series[0], error);
}

/** The common case, as in cos(k·y): s is `slope` times one variable, so no products are needed. */
function composeAlongAxis(
  chain: readonly number[],
  series: readonly number[],
  error: number,
  slope: number,
  stepError: number,
): TaylorModel {
  const kept = Math.min(series.length, chain.length);
  const terms = zeros(chain[kept - 1] + 1);
  terms[0] = series[0];
  let power = 1;
  let steepness = 0;
  let dropped = 0;
  for (let k = 1; k < series.length; k++) {
    power *= slope;
    steepness += k * Math.abs(series[k]);
    if (k < kept) terms[chain[k]] = series[k] * power;
    else dropped += Math.abs(series[k]);
  }
  return modelOf(terms, padded(error + dropped + steepness * (stepError + 2 * ROUNDOFF), series.length + 8));
}
