/** A rigorous bound on the largest value of a branch of a fit, by Taylor expansions on ever smaller pieces. */
import { Tape } from "../../expression/digits/tape.ts";
import type { Branch } from "../../model/fit/fit.ts";
import { asQuotient } from "../../model/fit/forms.ts";
import type { Sites } from "../../model/fit/sites.ts";
import {
  exactly,
  isKnown,
  lowerEnd,
  magnitude,
  midpoint,
  mignitude,
  scale,
  topBit,
  twoTo,
  upperEnd,
  UP,
  ZERO,
  type Arithmetic,
  type Ball,
} from "../../numeric/digits/ball.ts";
import { cancelZero, indexJet, isNonNegative, type Jet } from "../../numeric/digits/jet.ts";
import { simplestBetween } from "../../numeric/digits/points.ts";
import { boundPolynomial } from "./polynomial.ts";
import { quotientOf, taylorOf } from "./taylor.ts";

export interface Supremum {
  /** No value is higher. Infinity where a piece could not be bounded. */
  readonly bound: number;
  /** The highest value seen, and where. */
  readonly seen: number;
  readonly at: Ball;
  /** A point of a piece that could not be bounded, as at a pole. */
  readonly trouble: Ball | null;
}

export interface SupremumGoal {
  /** The bound need not be any lower than this. */
  readonly enough: number;
  /** Nor any closer to the highest value than this. */
  readonly slack: number;
  readonly mustStop: () => boolean;
}

/** Past this many pieces, or this many halvings, the bound reached stands. */
const MOST_PIECES = 4000;
const MOST_HALVINGS = 400;
/** A piece that has no bound at all by then holds a pole, or a 0/0 that is not resolved. */
const MOST_HALVINGS_UNBOUNDED = 128;
/** Longer expansions need fewer pieces. About one term for each digit that is wanted costs least, and some for a long basis. */
const TERMS = { fewest: 8, most: 80, perDigit: 0.9, perVariable: 0.4 };
const STEP_BITS = 5;
/** The share of the slack that bounding the Taylor polynomial may use. The rest is for its remainder. */
const POLYNOMIAL_SHARE = 0.5;
/** A quotient's series ends with terms below this share of the slack. */
const NEGLIGIBLE_SHARE = 2 ** -7;

const rangeOf = ({ centre, wide }: Jet): Ball => (wide ?? centre)[0];

class Search {
  seen = -Infinity;
  at = ZERO;
  readonly #on: Arithmetic;
  readonly #tape: Tape;
  /** The weight of the level, and then the formula, or its dividend and its divisor. */
  readonly #parts: Tape;
  readonly #branch: Branch;
  readonly #goal: SupremumGoal;
  readonly #terms: number;
  /** Whether the last expansion met a corner or a root, and gave a range alone. */
  #wasRough = false;

  constructor(sites: Sites, branch: Branch, x: readonly Ball[], goal: SupremumGoal) {
    this.#on = sites.on;
    this.#tape = new Tape(sites.on, [branch.formula, branch.levelWeight], sites.spread(x));
    const parts = asQuotient(sites.fit.formulas, branch.formula) ?? [branch.formula];
    this.#parts = new Tape(sites.on, [branch.levelWeight, ...parts], sites.spread(x));
    this.#branch = branch;
    this.#goal = goal;
    // The radius of a value tells how large the terms are that cancel in it.
    const [low, high] = sites.spanOf(branch).inner;
    const [{ radius }] = this.#tape.valuesAt(midpoint(sites.on.over(sites.on.add(scale(low, 1), high), 3)));
    const size = radius > 0 && radius < Infinity ? radius * twoTo(sites.on.bits - 4) : 1;
    const wanted = Math.ceil(TERMS.perDigit * Math.log10(size / goal.slack) + TERMS.perVariable * x.length);
    this.#terms = Math.min(TERMS.most, Math.max(TERMS.fewest, wanted));
  }

  get target(): number {
    return Math.max(this.#goal.enough, this.seen + this.#goal.slack);
  }

  /** Notes the value at a point, and returns a bound on it. */
  visit(at: Ball): number {
    const [value, weight] = this.#tape.valuesAt(at);
    if (!isKnown(value) || lowerEnd(weight) < 0) return Infinity;
    const least = this.#branch.isTwoSided ? mignitude(value) : lowerEnd(value);
    if (least > this.seen) [this.seen, this.at] = [least, at];
    return this.#top(value);
  }

  /** Expands about the middle; failing that, about the roundest point, which is where a 0/0 or a root can be exact. */
  bound(low: Ball, high: Ball): number {
    const on = this.#on;
    const middle = midpoint(scale(on.add(low, high), -1));
    const first = this.#boundAbout(middle, low, high);
    if (first <= this.target) return first;
    const roundest = simplestBetween(on, low, high);
    return first < Infinity && !this.#wasRough ? first : Math.min(first, this.#boundAbout(roundest, low, high));
  }

  #boundAbout(anchor: Ball, low: Ball, high: Ball): number {
    const on = this.#on;
    const [left, right] = [on.subtract(anchor, low), on.subtract(high, anchor)];
    // A step of few bits has exact powers, which keeps a zero of high order exact.
    const far = Math.max(magnitude(left), magnitude(right));
    const unit = twoTo(topBit(far) - STEP_BITS);
    const size = Math.ceil(far / unit) * unit;
    const step = exactly(right === ZERO ? -size : size);
    const [back, forth] = [left, right].map((side) => Math.min(1, (magnitude(side) / size) * UP));
    const [from, to] = right === ZERO ? [0, back] : [-back, forth];
    const isOneSided = left === ZERO || right === ZERO;
    const index = indexJet(anchor, step, this.#terms, on.hull(low, high));
    const [weight, ...parts] = this.#parts.expand(index, isOneSided);
    const [jet, divisor] = parts.length === 1 ? parts : (cancelZero(parts[0], parts[1]) ?? []);
    this.#wasRough = [jet, divisor].some((part) => part && (part.wide?.length ?? 0) < 2);
    if (jet === undefined || !isNonNegative({ on, isOneSided }, weight)) return Infinity;
    const plain = this.#top(divisor ? on.divide(rangeOf(jet), rangeOf(divisor)) : rangeOf(jet));
    if (plain <= this.target) return plain;
    const reach = Math.max(back, forth);
    const own = taylorOf(jet, reach);
    const { coefficients, remainder } = divisor
      ? quotientOf(own, taylorOf(divisor, reach), from, to, NEGLIGIBLE_SHARE * this.#goal.slack)
      : own;
    if (!(remainder < Infinity)) return plain;
    // A remainder near the slack leaves the polynomial to be bounded as closely; a larger one, no more closely than it.
    const slack = Math.max(POLYNOMIAL_SHARE * this.#goal.slack, remainder);
    let bound = -Infinity;
    for (const sign of this.#branch.isTwoSided ? [1, -1] : [1]) {
      const signed = coefficients.map((coefficient) => sign * coefficient);
      const top = boundPolynomial(signed, from, to, this.target - remainder, slack);
      if (top.seen > this.seen + remainder) this.#visitWithin(on.add(anchor, on.times(step, top.at)), low, high);
      bound = Math.max(bound, top.bound);
    }
    return Math.min(plain, bound + (remainder + Math.abs(bound) * 2 ** -51) * UP);
  }

  #visitWithin(point: Ball, low: Ball, high: Ball): void {
    const on = this.#on;
    this.visit(on.difference(point, low) < 0 ? low : on.difference(point, high) > 0 ? high : midpoint(point));
  }

  #top(value: Ball): number {
    return this.#branch.isTwoSided ? magnitude(value) : upperEnd(value);
  }
}

/** The largest value of a branch (in size, if it is two-sided) at the values `x` of the fit's variables. */
export function supremum(sites: Sites, branch: Branch, x: readonly Ball[], goal: SupremumGoal): Supremum {
  const { on } = sites;
  const search = new Search(sites, branch, x, goal);
  const { inner, outer } = sites.spanOf(branch);
  const atEnds = Math.max(search.visit(inner[0]), search.visit(inner[1]));
  const isPoint = on.difference(inner[0], inner[1]) === 0;
  let bound = isPoint ? atEnds : -Infinity;
  let trouble = atEnds === Infinity && isPoint ? inner[0] : null;
  const waiting = isPoint ? [] : [{ low: outer[0], high: outer[1], halvings: 0, known: Infinity }];
  // Breadth first, so that the pieces which are left when the work runs out have the bounds of their parents.
  for (let count = 0; count < waiting.length; count++) {
    const { low, high, halvings, known } = waiting[count];
    const isSpent = count > MOST_PIECES || goal.mustStop();
    const own = isSpent ? known : Math.min(known, search.bound(low, high));
    const quarter = exactly(on.difference(high, low) / 4);
    const cut = simplestBetween(on, midpoint(on.add(low, quarter)), midpoint(on.subtract(high, quarter)));
    const most = own < Infinity ? MOST_HALVINGS : MOST_HALVINGS_UNBOUNDED;
    const canHalve = halvings < most && on.difference(cut, low) > 0 && on.difference(high, cut) > 0;
    if (own > search.target && canHalve && !isSpent) {
      const next = { halvings: halvings + 1, known: own };
      waiting.push({ low, high: cut, ...next }, { low: cut, high, ...next });
    } else {
      bound = Math.max(bound, own);
      if (own === Infinity) trouble = cut;
    }
  }
  return { bound, seen: search.seen, at: search.at, trouble };
}
