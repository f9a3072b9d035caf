/** Products of Taylor models, and series in them. */
import { padded, ROUNDOFF } from "../../../numeric/intervals/rounding.ts";
import { List, mark, newList, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { rewind } from "../arena.ts";
import { Monomials } from "./monomials.ts";
import { addTerms, Model, newModel, Sum } from "./taylor.ts";

/** For each degree, the size of the terms beyond it. */
function tailsOf(basis: Monomials, model: Model): Vector {
  const tails = newVector(basis.order + 1);
  let size: f64 = 0;
  for (let degree = basis.order, i = model.length - 1; degree >= 0; degree--) {
    for (; i >= basis.counts[degree]; i--) size += abs(model.terms[i]);
    tails[degree] = size;
  }
  return tails;
}

/** Adds multiples of the terms at `places`, from position `from` on, each where a row of products puts it. */
function scatter(target: Vector, row: List, factor: f64, terms: Vector, places: List, from: i32): void {
  const reach = row.length;
  for (let k = from, count = places.length; k < count; k++) {
    const place = places[k];
    if (place >= reach) break;
    target[row[place]] += factor * terms[place];
  }
}

export function product(basis: Monomials, a: Model, b: Model): Model {
  const degrees = basis.degrees;
  const model = newModel(basis.counts[min(basis.order, degrees[a.length - 1] + degrees[b.length - 1])]);
  const terms = model.terms;
  const right = b.terms;
  const start = mark();
  const tails = tailsOf(basis, b);
  // With several variables, most terms are often 0.
  const places = newList(b.length);
  for (let k = 0; k < b.length; k++) if (right[k] !== 0) places.push(k);
  let dropped: f64 = 0;
  for (let i = 0, seen = 0; i < a.length; i++) {
    const factor = a.terms[i];
    if (factor === 0) continue;
    const row = basis.products[i];
    dropped += abs(factor) * tails[basis.order - degrees[i]];
    if (basis.dimension === 1) addTerms(terms.from(i), factor, right, min(row.length, b.length));
    else if (a !== b) scatter(terms, row, factor, right, places, 0);
    else {
      // A square has each mixed product twice.
      if (i < row.length) terms[row[i]] += factor * factor;
      scatter(terms, row, 2 * factor, right, places, ++seen);
    }
  }
  const rounded = abs(terms[0]) + (places.length + 1) * (a.spread * b.size + abs(a.terms[0]) * b.spread);
  const inherited = a.error * b.size + b.error * (a.size + a.error);
  rewind(start);
  return model.finish(padded(dropped + inherited + ROUNDOFF * rounded, a.length + b.length + basis.order + 16));
}

/** Σ series[k]·sᵏ, give or take `error`, where s = (a − its constant term) / scale. The caller knows that |s| ≤ 1. */
export function compose(basis: Monomials, series: Vector, count: i32, error: f64, a: Model, scale: f64): Model {
  const step = newModel(a.length);
  let used = 0;
  let place = 0;
  for (let i = 1; i < a.length; i++) {
    if (a.terms[i] === 0) continue;
    step.terms[i] = a.terms[i] / scale;
    used++;
    place = i;
  }
  const stepError = padded((a.error + ROUNDOFF * a.spread) / scale);
  if (used === 1 && place <= basis.dimension && abs(step.terms[place]) <= 1)
    return composeAlongAxis(basis.chains[place - 1][0], series, count, error, step.terms[place], stepError);
  step.finish(stepError);
  const sum = new Sum(basis.counts[min(basis.order, (count - 1) * basis.degrees[a.length - 1])], series[0]);
  const start = mark();
  for (let k = 1, power = step; k < count; k++) {
    if (k > 1) power = product(basis, power, step);
    sum.add(series[k], power);
  }
  rewind(start);
  return sum.finish(error);
}

/** The common case, as in cos(k·y): s is `slope` times one variable, so no products are needed. */
function composeAlongAxis(chain: List, series: Vector, count: i32, error: f64, slope: f64, stepError: f64): Model {
  const kept = min(count, chain.length);
  const model = newModel(chain[kept - 1] + 1);
  model.terms[0] = series[0];
  let power: f64 = 1;
  let steepness: f64 = 0;
  let dropped: f64 = 0;
  for (let k = 1; k < count; k++) {
    power *= slope;
    steepness += k * abs(series[k]);
    if (k < kept) model.terms[chain[k]] = series[k] * power;
    else dropped += abs(series[k]);
  }
  return model.finish(padded(error + dropped + steepness * (stepError + 2 * ROUNDOFF), count + 8));
}
