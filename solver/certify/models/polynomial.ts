import { above, padded, ROUNDOFF } from "../../numeric/intervals/rounding.ts";
import type { Monomials } from "./monomials.ts";
import { modelOf, sizeOf, type TaylorModel } from "./taylor.ts";
import { zeros } from "../../numeric/zeros.ts";

/** The coefficient of the square of one variable. */
export function curvature(basis: Monomials, terms: readonly number[], axis: number): number {
  const place = basis.chains[axis][0][2];
  return place < terms.length ? terms[place] : 0;
}

export function slope(terms: readonly number[], axis: number): number {
  return 1 + axis < terms.length ? terms[1 + axis] : 0;
}

/** An upper bound on `sign` times the function. It is exact for a quadratic without mixed terms. */
export function highest(basis: Monomials, { terms, error }: TaylorModel, sign: number): number {
  const { dimension, even } = basis;
  let rise = error;
  for (let axis = 0; axis < dimension; axis++) {
    const linear = Math.abs(slope(terms, axis));
    const bend = -sign * curvature(basis, terms, axis);
    if (bend <= 0) rise += linear;
    else rise += linear < 2 * bend ? linear * (linear / (4 * bend)) : linear - bend;
  }
  for (let i = 1 + dimension; i < terms.length; i++) {
    if (!even[i] || sign * terms[i] > 0) rise += Math.abs(terms[i]);
  }
  return above(sign * terms[0] + padded(rise, terms.length + dimension + 4));
}

/** Near where the polynomial is highest, going by each variable alone. */
export function likelyPeak(basis: Monomials, terms: readonly number[]): number[] {
  const point = zeros(basis.dimension);
  for (let axis = 0; axis < point.length; axis++) {
    const linear = slope(terms, axis);
    const bend = -curvature(basis, terms, axis);
    point[axis] = Math.abs(linear) < 2 * bend ? linear / (2 * bend) : Math.sign(linear);
  }
  return point;
}

/** The value of the polynomial, with no account of rounding. */
export function polynomialAt(basis: Monomials, terms: readonly number[], point: readonly number[]): number {
  const rest = terms.slice();
  for (let axis = 0; axis < point.length; axis++) substitute(basis, rest, axis, point[axis]);
  return rest[0];
}

/** A point moved along the slopes of the conditions that it breaks, until it is just inside them if all goes well. */
export function drawInside(basis: Monomials, conditions: readonly TaylorModel[], start: number[]): number[] {
  let point = start;
  for (let round = 0; round < 6; round++) {
    const excesses = conditions.map((h) => polynomialAt(basis, h.terms, point) + 2 * h.error);
    const broken = excesses.findIndex((excess) => excess > 0);
    if (broken < 0) break;
    const { terms, error } = conditions[broken];
    const direction = point.map((t, axis) => {
      const rate = slope(terms, axis) + 2 * curvature(basis, terms, axis) * t;
      return Math.abs(t) === 1 && rate * t < 0 ? 0 : rate;
    });
    const length = (1.001 * excesses[broken] + error) / direction.reduce((sum, rate) => sum + rate * rate, 1e-300);
    point = point.map((t, axis) => Math.max(-1, Math.min(1, t - length * direction[axis])) || 0);
  }
  return point;
}

function substitute(basis: Monomials, terms: number[], axis: number, value: number): void {
  const chains = basis.chains[axis];
  for (let c = 0; c < chains.length; c++) {
    const chain = chains[c];
    for (let k = chain.length - 1; k > 0; k--) {
      if (chain[k] >= terms.length) continue;
      terms[chain[k - 1]] += value * terms[chain[k]];
      terms[chain[k]] = 0;
    }
  }
}

/** Halving and taking a face add the terms up in at most `order` steps, and never raise the sum of their sizes. */
function errorAfterMove(basis: Monomials, model: TaylorModel): number {
  return padded(model.error + ROUNDOFF * (sizeOf(model) + (basis.order + 1) * model.spread));
}

/** The model on the face where one variable is `side`, which is 1 or −1. */
export function face(basis: Monomials, model: TaylorModel, axis: number, side: number): TaylorModel {
  const terms = model.terms.slice();
  substitute(basis, terms, axis, side);
  return modelOf(terms, errorAfterMove(basis, model));
}

/** The model on the half of the box that is next to that face, scaled to [−1, 1] again. */
export function half(basis: Monomials, model: TaylorModel, axis: number, side: number): TaylorModel {
  const terms = model.terms.slice();
  const shift = side / 2;
  const chains = basis.chains[axis];
  for (let c = 0; c < chains.length; c++) {
    const chain = chains[c];
    let last = chain.length - 1;
    while (last > 0 && (chain[last] >= terms.length || terms[chain[last]] === 0)) last--;
    for (let k = 0, scale = 1; k <= last && last > 0; k++, scale /= 2) {
      for (let j = last - 1; j >= k; j--) terms[chain[j]] += shift * terms[chain[j + 1]];
      terms[chain[k]] *= scale;
    }
  }
  return modelOf(terms, errorAfterMove(basis, model));
}

/** At least the size of the derivative by one variable of the terms from number `from` on. */
export function influence(basis: Monomials, terms: readonly number[], axis: number, from = 1): number {
  const powers = basis.exponents[axis];
  let sum = 0;
  for (let i = from; i < terms.length; i++) sum += powers[i] * Math.abs(terms[i]);
  return sum === 0 ? 0 : padded(sum, terms.length);
}

/** 1 if the polynomial surely rises with the variable, −1 if it surely falls, and otherwise 0. */
export function trend(basis: Monomials, terms: readonly number[], axis: number): number {
  const linear = slope(terms, axis);
  return Math.abs(linear) >= influence(basis, terms, axis, 1 + basis.dimension) ? Math.sign(linear) : 0;
}

/** Whether the polynomial is surely convex in one variable, so that it is highest on one of the two faces. */
export function isConvexAlong(basis: Monomials, terms: readonly number[], axis: number): boolean {
  const powers = basis.exponents[axis];
  let wobble = 0;
  for (let i = basis.counts[2]; i < terms.length; i++) wobble += powers[i] * (powers[i] - 1) * Math.abs(terms[i]);
  return 2 * curvature(basis, terms, axis) >= (wobble === 0 ? 0 : padded(wobble, terms.length));
}

/** For one variable: the peak, by Newton's method, and the tangent's bound, if the polynomial is surely concave. */
export function concavePeak({ terms, error, spread }: TaylorModel): { point: number[]; bound: number } | undefined {
  let wobble = 0;
  for (let k = 3; k < terms.length; k++) wobble += k * (k - 1) * Math.abs(terms[k]);
  if (!(terms.length > 2 && -2 * terms[2] > padded(wobble, terms.length))) return undefined;
  for (let t = 0, round = 0; ; round++) {
    let value = 0;
    let first = 0;
    let second = 0;
    for (let k = terms.length - 1; k >= 0; k--) {
      second = second * t + 2 * first;
      first = first * t + value;
      value = value * t + terms[k];
    }
    const next = Math.min(1, Math.max(-1, t - first / second));
    if (round === 8 || Math.abs(next - t) < 1e-14) {
      const rounding = ROUNDOFF * (Math.abs(terms[0]) + 8 * terms.length ** 2 * spread);
      const rise = Math.abs(first) * (1 - Math.sign(first) * t);
      return { point: [t], bound: above(value + padded(error + rounding + rise)) };
    }
    t = next;
  }
}
