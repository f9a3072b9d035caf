import { padded } from "../../numeric/intervals/rounding.ts";
import type { Monomials } from "./monomials.ts";
import { curvature, highest, influence, slope } from "./polynomial.ts";
import { combine, modelOf, product, type TaylorModel } from "./taylor.ts";
import { zeros } from "../../numeric/zeros.ts";

// Along a flat ridge, or an edge of the index set on which g is flat, halving alone needs thousands of boxes.
// Here something that cannot be negative is added to g, chosen so that one variable cancels. The choice needs no
// rigour: whatever fails to cancel ends up in the error.

/** The quotient of `dividend` by the linear part of `divisor`, such that the remainder lacks the variable `axis`. */
function quotient(
  basis: Monomials,
  dividend: readonly number[],
  divisor: readonly number[],
  axis: number,
): TaylorModel {
  const { counts, degrees, products, dimension } = basis;
  const degree = Math.max(1, degrees[dividend.length - 1]);
  const rest = zeros(counts[degree]);
  for (let i = 0; i < dividend.length; i++) rest[i] = dividend[i];
  const terms = zeros(counts[degree - 1]);
  const chains = basis.chains[axis];
  for (let k = degree; k > 0; k--) {
    for (let c = 0; c < chains.length; c++) {
      const chain = chains[c];
      if (k >= chain.length || chain[k] >= rest.length) break;
      const share = rest[chain[k]] / divisor[1 + axis];
      if (share === 0) continue;
      const row = products[chain[k - 1]];
      terms[chain[k - 1]] = share;
      for (let j = 0; j <= dimension && j < divisor.length; j++) rest[row[j]] -= share * divisor[j];
    }
  }
  return modelOf(terms, 0);
}

function withoutAxis(basis: Monomials, model: TaylorModel, axis: number): TaylorModel {
  const terms = model.terms.slice();
  const powers = basis.exponents[axis];
  let { error } = model;
  for (let i = 1; i < terms.length; i++) {
    if (powers[i] === 0) continue;
    error += Math.abs(terms[i]);
    terms[i] = 0;
  }
  return modelOf(terms, padded(error, terms.length));
}

/** Improves `factor` until `reduce` of it has lost enough of the variable to stay below `level`. Each round gains an order. */
function refine(
  basis: Monomials,
  axis: number,
  level: number,
  start: TaylorModel,
  reduce: (factor: TaylorModel) => TaylorModel,
  correct: (rest: TaylorModel) => TaylorModel,
): { factor: TaylorModel; rest: TaylorModel } | undefined {
  let factor = start;
  let before = Infinity;
  for (let round = 0; ; round++) {
    const whole = reduce(factor);
    const rest = withoutAxis(basis, whole, axis);
    const left = rest.error - whole.error;
    const room = level - rest.terms[0] - whole.error;
    if (room + left < 0) return undefined;
    if (!(left > whole.error && left < before / 2) || highest(basis, rest, 1) <= level) return { factor, rest };
    if (left * (left / before) ** (basis.order - round) > room + left || round === basis.order) return { factor, rest };
    before = left;
    factor = modelOf(combine([factor, correct(whole)], [1, 1]).terms, 0);
  }
}

/** g + s², for the polynomial s that is 0 along the crest of g. Nothing if g has no clear crest in the box. */
export function alongCrest(basis: Monomials, g: TaylorModel, level: number): TaylorModel | undefined {
  const { dimension, products, counts } = basis;
  let axis = 0;
  for (let j = 1; j < dimension; j++) if (curvature(basis, g.terms, j) < curvature(basis, g.terms, axis)) axis = j;
  const bend = -curvature(basis, g.terms, axis);
  if (!(bend > 0.5 * influence(basis, g.terms, axis, counts[2]))) return undefined;
  const root = Math.sqrt(bend);
  const line = zeros(counts[1]);
  for (let j = 0; j <= dimension; j++)
    line[j] = j === 1 + axis ? root : -(g.terms[products[1 + axis][j]] ?? 0) / (2 * root);
  const doubled = line.map((term) => -2 * term);
  return refine(
    basis,
    axis,
    level,
    modelOf(line, 0),
    (s) => combine([g, product(basis, s, s)], [1, 1]),
    (rest) => quotient(basis, rest.terms, doubled, axis),
  )?.rest;
}

/** g − ν·h, for a polynomial multiplier ν ≥ 0: no less than g where h ≤ 0. Nothing if g does not rise towards h = 0. */
export function alongEdge(basis: Monomials, g: TaylorModel, h: TaylorModel, level: number): TaylorModel | undefined {
  let axis = 0;
  for (let j = 1; j < basis.dimension; j++) if (Math.abs(slope(h.terms, j)) > Math.abs(slope(h.terms, axis))) axis = j;
  const steepest = slope(h.terms, axis);
  const isPlain = Math.abs(steepest) > 2 * influence(basis, h.terms, axis, 1 + basis.dimension);
  if (!isPlain || !(steepest * slope(g.terms, axis) > 0)) return undefined;
  const found = refine(
    basis,
    axis,
    level,
    quotient(basis, g.terms, h.terms, axis),
    (multiplier) => combine([g, product(basis, multiplier, h)], [1, -1]),
    (left) => quotient(basis, left.terms, h.terms, axis),
  );
  return found !== undefined && highest(basis, found.factor, -1) <= 0 ? found.rest : undefined;
}
