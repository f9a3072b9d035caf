/**
 * Along a flat ridge, or an edge of the index set on which g is flat, halving alone needs thousands of boxes.
 * Here something that cannot be negative is added to g, chosen so that one variable cancels. The choice needs no
 * rigour: whatever fails to cancel ends up in the error.
 */
import { padded } from "../../../numeric/intervals/rounding.ts";
import { Monomials } from "./monomials.ts";
import { curvature, highest, influence, slope } from "./polynomial.ts";
import { product } from "./products.ts";
import { addTerms, blend, Model, newModel } from "./taylor.ts";

/** The quotient of `dividend` by the linear part of `divisor`, such that the remainder lacks the variable `axis`. */
function quotient(basis: Monomials, dividend: Model, divisor: Model, axis: i32): Model {
  const degree = max(1, basis.degrees[dividend.length - 1]);
  const rest = newModel(basis.counts[degree]);
  addTerms(rest.terms, 1, dividend.terms, dividend.length);
  const model = newModel(basis.counts[degree - 1]);
  const chains = basis.chains[axis];
  const linear = min(basis.counts[1], divisor.length);
  for (let k = degree; k > 0; k--) {
    for (let c = 0; c < chains.length; c++) {
      const chain = chains[c];
      if (k >= chain.length || chain[k] >= rest.length) break;
      const share = rest.terms[chain[k]] / slope(divisor, axis);
      if (share === 0) continue;
      const row = basis.products[chain[k - 1]];
      model.terms[chain[k - 1]] = share;
      for (let j = 0; j < linear; j++) rest.terms[row[j]] -= share * divisor.terms[j];
    }
  }
  return model.finish(0);
}

function withoutAxis(basis: Monomials, model: Model, axis: i32): Model {
  const rest = model.copy();
  const powers = basis.exponents[axis];
  let error = model.error;
  for (let i = 1; i < rest.length; i++) {
    if (powers[i] === 0) continue;
    error += abs(rest.terms[i]);
    rest.terms[i] = 0;
  }
  return rest.finish(padded(error, rest.length));
}

/**
 * g − factor·h for a condition h, or g + factor² without one. The factor is improved until that has lost enough of the
 * variable to stay below `level`. Each round gains an order.
 */
function refine(
  basis: Monomials,
  g: Model,
  h: Model | null,
  start: Model,
  divisor: Model,
  axis: i32,
  level: f64,
): Model | null {
  let factor = start;
  let before: f64 = Infinity;
  for (let round = 0; round <= basis.order; round++) {
    const whole = blend(1, g, h === null ? 1 : -1, product(basis, factor, h === null ? factor : h), 0, 0);
    const rest = withoutAxis(basis, whole, axis);
    const left = rest.error - whole.error;
    const room = level - rest.terms[0] - whole.error;
    if (room + left < 0) return null;
    let foreseen = left;
    for (let k = round; k < basis.order; k++) foreseen *= left / before;
    const isGaining = left > whole.error && left < before / 2 && !(foreseen > room + left) && round < basis.order;
    if (!isGaining || highest(basis, rest, 1) <= level)
      return h === null || highest(basis, factor, -1) <= 0 ? rest : null;
    before = left;
    factor = blend(1, factor, 1, quotient(basis, whole, divisor, axis), 0, 0).finish(0);
  }
  return null;
}

/** g + s², for the polynomial s that is 0 along the crest of g. Nothing if g has no clear crest in the box. */
export function alongCrest(basis: Monomials, g: Model, level: f64): Model | null {
  let axis = 0;
  for (let j = 1; j < basis.dimension; j++) if (curvature(basis, g, j) < curvature(basis, g, axis)) axis = j;
  const bend = -curvature(basis, g, axis);
  if (!(bend > 0 && bend > 0.5 * influence(basis, g, axis, basis.counts[2]))) return null;
  const root = sqrt(bend);
  const line = newModel(basis.counts[1]);
  const doubled = newModel(line.length);
  for (let j = 0; j < line.length; j++)
    line.terms[j] = j === 1 + axis ? root : -g.term(basis.products[1 + axis][j]) / (2 * root);
  addTerms(doubled.terms, -2, line.terms, line.length);
  return refine(basis, g, null, line.finish(0), doubled, axis, level);
}

/** g − ν·h, for a polynomial multiplier ν ≥ 0: no less than g where h ≤ 0. Nothing if g does not rise towards h = 0. */
export function alongEdge(basis: Monomials, g: Model, h: Model, level: f64): Model | null {
  let axis = 0;
  for (let j = 1; j < basis.dimension; j++) if (abs(slope(h, j)) > abs(slope(h, axis))) axis = j;
  const steepest = slope(h, axis);
  const isPlain = abs(steepest) > 2 * influence(basis, h, axis, 1 + basis.dimension);
  if (!isPlain || !(steepest * slope(g, axis) > 0)) return null;
  return refine(basis, g, h, quotient(basis, g, h, axis), h, axis, level);
}
