/** What the polynomial of a Taylor model shows. */
import { above, padded, ROUNDOFF } from "../../../numeric/intervals/rounding.ts";
import { mark, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { rewind } from "../arena.ts";
import { Monomials } from "./monomials.ts";
import { Model, Models } from "./taylor.ts";

const MOST_NEWTON_STEPS = 8;

/** The coefficient of the square of one variable. */
export function curvature(basis: Monomials, model: Model, axis: i32): f64 {
  return model.term(basis.squares[axis]);
}

export function slope(model: Model, axis: i32): f64 {
  return model.term(1 + axis);
}

export function withinCell(t: f64): f64 {
  return isNaN(t) ? 0 : max(min(t, 1), -1);
}

/** An upper bound on `sign` times the function. It is exact for a quadratic without mixed terms. */
export function highest(basis: Monomials, model: Model, sign: f64): f64 {
  const terms = model.terms;
  let rise = model.error;
  for (let axis = 0; axis < basis.dimension; axis++) {
    const linear = abs(slope(model, axis));
    const bend = -sign * curvature(basis, model, axis);
    if (bend <= 0) rise += linear;
    else rise += linear < 2 * bend ? linear * (linear / (4 * bend)) : linear - bend;
  }
  const isSigned = basis.isSigned;
  for (let i = 1 + basis.dimension; i < model.length; i++) {
    const term = terms[i];
    rise += isSigned[i] ? abs(term) : (abs(term) + sign * term) / 2;
  }
  return above(sign * terms[0] + padded(rise, model.length + basis.dimension + 4));
}

/** Near where the polynomial is highest, going by each variable alone. */
export function likelyPeak(basis: Monomials, model: Model): Vector {
  const point = newVector(basis.dimension);
  for (let axis = 0; axis < basis.dimension; axis++) {
    const linear = slope(model, axis);
    const bend = -curvature(basis, model, axis);
    point[axis] = abs(linear) < 2 * bend ? linear / (2 * bend) : Math.sign(linear);
  }
  return point;
}

/** The value of the polynomial, with no account of rounding. */
export function polynomialAt(basis: Monomials, model: Model, point: Vector): f64 {
  const start = mark();
  const monomials = newVector(model.length);
  let value = model.terms[0];
  monomials[0] = 1;
  for (let i = 1; i < model.length; i++) {
    const monomial = monomials[basis.parents[i]] * point[basis.lasts[i]];
    monomials[i] = monomial;
    value += model.terms[i] * monomial;
  }
  rewind(start);
  return value;
}

/** Moves a point along the slopes of the conditions that it breaks, until it is just inside them if all goes well. */
export function drawInside(basis: Monomials, conditions: Models, point: Vector): Vector {
  const direction = newVector(basis.dimension);
  for (let round = 0, k = 0; round < 6 && k < conditions.length;) {
    const h = conditions[k++];
    const excess = polynomialAt(basis, h, point) + 2 * h.error;
    if (!(excess > 0)) continue;
    let steepness: f64 = 1e-300;
    for (let axis = 0; axis < basis.dimension; axis++) {
      const rate = slope(h, axis) + 2 * curvature(basis, h, axis) * point[axis];
      direction[axis] = abs(point[axis]) === 1 && rate * point[axis] < 0 ? 0 : rate;
      steepness += direction[axis] * direction[axis];
    }
    const length = (1.001 * excess + h.error) / steepness;
    for (let axis = 0; axis < basis.dimension; axis++) point[axis] = withinCell(point[axis] - length * direction[axis]);
    round++;
    k = 0;
  }
  return point;
}

/** Halving and taking a face add the terms up in at most `order` steps, and never raise the sum of their sizes. */
function errorAfterMove(basis: Monomials, model: Model): f64 {
  return padded(model.error + ROUNDOFF * (model.size + (basis.order + 1) * model.spread));
}

/** The model on the face where one variable is `side`, which is 1 or −1. */
export function face(basis: Monomials, model: Model, axis: i32, side: f64): Model {
  const moved = model.copy();
  const terms = moved.terms;
  const chains = basis.chains[axis];
  for (let c = 0; c < chains.length; c++) {
    const chain = chains[c];
    for (let k = chain.length - 1; k > 0; k--) {
      const place = chain[k];
      if (place >= model.length) continue;
      terms[chain[k - 1]] += side * terms[place];
      terms[place] = 0;
    }
  }
  return moved.finish(errorAfterMove(basis, model));
}

/** The model on the half of the box that is next to that face, scaled to [−1, 1] again. */
export function half(basis: Monomials, model: Model, axis: i32, side: f64): Model {
  const moved = model.copy();
  const terms = moved.terms;
  const shift = side / 2;
  const chains = basis.chains[axis];
  for (let c = 0; c < chains.length; c++) {
    const chain = chains[c];
    let last = chain.length - 1;
    while (last > 0 && model.term(chain[last]) === 0) last--;
    let scale: f64 = 1;
    for (let k = 0; k <= last && last > 0; k++, scale /= 2) {
      let carried = terms[chain[last]];
      for (let j = last - 1; j >= k; j--) {
        const place = chain[j];
        carried = terms[place] + shift * carried;
        terms[place] = carried;
      }
      terms[chain[k]] = carried * scale;
    }
  }
  return moved.finish(errorAfterMove(basis, model));
}

/** At least the size of the derivative by one variable of the terms from number `from` on. */
export function influence(basis: Monomials, model: Model, axis: i32, from: i32): f64 {
  const powers = basis.exponents[axis];
  let sum: f64 = 0;
  for (let i = from; i < model.length; i++) sum += powers[i] * abs(model.terms[i]);
  return sum === 0 ? 0 : padded(sum, model.length);
}

/** 1 if the polynomial surely rises with the variable, −1 if it surely falls, and otherwise 0. */
export function trend(basis: Monomials, model: Model, axis: i32): f64 {
  const linear = slope(model, axis);
  return abs(linear) >= influence(basis, model, axis, 1 + basis.dimension) ? Math.sign(linear) : 0;
}

/** At least what the terms beyond the squares add to the second derivative by one variable. */
function wobble(basis: Monomials, model: Model, axis: i32): f64 {
  const powers = basis.exponents[axis];
  let sum: f64 = 0;
  for (let i = basis.counts[min(2, basis.order)]; i < model.length; i++)
    sum += powers[i] * (powers[i] - 1) * abs(model.terms[i]);
  return sum === 0 ? 0 : padded(sum, model.length);
}

/** Whether the polynomial is surely convex in one variable, so that it is highest on one of the two faces. */
export function isConvexAlong(basis: Monomials, model: Model, axis: i32): bool {
  return 2 * curvature(basis, model, axis) >= wobble(basis, model, axis);
}

/**
 * For one variable: moves `point` to the peak, by Newton's method, and gives the tangent's bound there. Infinity
 * unless the polynomial is surely concave.
 */
export function concavePeak(basis: Monomials, model: Model, point: Vector): f64 {
  const terms = model.terms;
  if (!(-2 * curvature(basis, model, 0) > wobble(basis, model, 0))) return Infinity;
  let t: f64 = 0;
  for (let round = 0; round <= MOST_NEWTON_STEPS; round++) {
    let value: f64 = 0;
    let first: f64 = 0;
    let second: f64 = 0;
    for (let k = model.length - 1; k >= 0; k--) {
      second = second * t + 2 * first;
      first = first * t + value;
      value = value * t + terms[k];
    }
    const next = withinCell(t - first / second);
    if (round === MOST_NEWTON_STEPS || abs(next - t) < 1e-14) {
      const rounding = ROUNDOFF * (abs(terms[0]) + 8 * model.length * model.length * model.spread);
      const rise = abs(first) * (1 - Math.sign(first) * t);
      point[0] = t;
      return above(value + padded(model.error + rounding + rise));
    }
    t = next;
  }
  return Infinity;
}
