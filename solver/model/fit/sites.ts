/** A fit at one precision: its intervals, and its linear forms at single points. */
import { Tape } from "../../expression/digits/tape.ts";
import {
  exactly,
  isKnown,
  isPositive,
  midpoint,
  negate,
  ONE,
  ZERO,
  type Arithmetic,
  type Ball,
} from "../../numeric/digits/ball.ts";
import { Packing } from "../../numeric/digits/packing.ts";
import type { Branch, End, Fit } from "./fit.ts";

/** A branch at one point of its interval. */
export interface Site {
  readonly branch: Branch;
  readonly at: Ball;
  readonly numerator: readonly Ball[];
  readonly denominator: readonly Ball[] | null;
}

/** One side of a site, as an inequality. */
export interface Cut {
  readonly site: Site;
  readonly sign: 1 | -1;
}

/** Exact points just inside an interval, and just outside. They are its ends where those are exact. */
export interface Span {
  readonly inner: readonly [Ball, Ball];
  readonly outer: readonly [Ball, Ball];
}

/** The signs that a rational fit is sought with. Its variables are z₁/z₀, …, and its forms are read as forms in z. */
export interface Orientation {
  /** Of the denominator, in each stretch. */
  readonly denominator: readonly (1 | -1)[];
  /** Of z₀; 0 where no inequality depends on it. */
  readonly scale: 1 | 0 | -1;
}

/** The share of its width that an interval is looked at from an end that it leaves out. */
const OFF_AN_OPEN_END = 2 ** -80;
/** The sites of a branch are forgotten once they have this many terms, which take some 30 MB. */
const MOST_KEPT_TERMS = 150_000;

export class Sites {
  readonly fit: Fit;
  readonly on: Arithmetic;
  readonly packing: Packing;
  /** By the nearest double to their point. A search comes back to the same points again and again. */
  readonly #known = new Map<Branch, Map<number, Site>>();
  readonly #tapes = new Map<Branch, Tape>();
  readonly #spans = new Map<Branch, Span>();

  constructor(fit: Fit, on: Arithmetic) {
    this.fit = fit;
    this.on = on;
    this.packing = new Packing(on);
  }

  /** Null where a coefficient is undefined, or a weight may be negative. */
  at(branch: Branch, at: Ball): Site | null {
    let known = this.#known.get(branch);
    if (known === undefined || known.size * branch.numerator.length > MOST_KEPT_TERMS)
      this.#known.set(branch, (known = new Map()));
    const kept = known.get(at.value);
    if (kept && (kept.at === at || this.on.subtract(kept.at, at) === ZERO)) return kept;
    const site = this.#evaluate(branch, at);
    if (site) known.set(at.value, site);
    return site;
  }

  #evaluate(branch: Branch, at: Ball): Site | null {
    const values = this.valuesAt(branch, at);
    const { length } = branch.numerator;
    const weights = values.slice(branch.denominator ? 2 * length : length);
    if (!values.every(isKnown) || !weights.every((weight) => weight === ZERO || isPositive(weight))) return null;
    const denominator = branch.denominator && values.slice(length, 2 * length);
    return { branch, at, numerator: values.slice(0, length), denominator };
  }

  /** The numerator's terms, then the denominator's, then the weights. */
  valuesAt(branch: Branch, at: Ball): Ball[] {
    const { numerator, denominator, weights, levelWeight } = branch;
    let tape = this.#tapes.get(branch);
    if (tape === undefined)
      this.#tapes.set(
        branch,
        (tape = new Tape(this.on, [...numerator, ...(denominator ?? []), ...weights, levelWeight])),
      );
    return tape.valuesAt(at);
  }

  spanOf(branch: Branch): Span {
    let span = this.#spans.get(branch);
    if (span === undefined) {
      const [low, high] = [this.#around(branch.low), this.#around(branch.high)];
      const open =
        branch.constraint === null ? [] : (this.fit.problem.constraints[branch.constraint].indexSet.open?.[0] ?? []);
      const step = exactly(OFF_AN_OPEN_END * this.on.difference(high[0], low[1]));
      if (open.includes(low[1].value)) low[1] = midpoint(this.on.add(low[1], step));
      if (open.includes(high[0].value)) high[0] = midpoint(this.on.subtract(high[0], step));
      // A single point that is not exact has no inside, and stays a ball.
      const isPoint = this.on.difference(high[0], low[1]) < 0;
      const point = this.on.hull(low[0], high[1]);
      this.#spans.set(
        branch,
        (span = { inner: isPoint ? [point, point] : [low[1], high[0]], outer: [low[0], high[1]] }),
      );
    }
    return span;
  }

  /** All of the problem's variables, from those of the fit. */
  spread(x: readonly Ball[]): Ball[] {
    return x.toSpliced(this.fit.level, 0, ZERO);
  }

  #around(end: End): [below: Ball, above: Ball] {
    const { on } = this;
    const value = new Tape(on, end).valuesAt().reduce((a, b) => (on.subtract(a, b) === ZERO ? a : on.hull(a, b)));
    if (value.radius === 0) return [value, value];
    const margin = exactly(2 * value.radius + Math.abs(value.value) * 2 ** (4 - on.bits));
    return [midpoint(on.subtract(value, margin)), midpoint(on.add(value, margin))];
  }
}

/** The numerator of each site or branch, followed by its denominator if it has one. */
export function formsOf<Form>(
  ratios: readonly { readonly numerator: Form; readonly denominator: Form | null }[],
): Form[] {
  const forms: Form[] = [];
  for (const { numerator, denominator } of ratios) {
    forms.push(numerator);
    if (denominator) forms.push(denominator);
  }
  return forms;
}

export const signed = (terms: readonly Ball[], sign: number): readonly Ball[] => (sign < 0 ? terms.map(negate) : terms);

/** Every orientation that a solution of a rational fit can have, the likeliest first. */
export function orientationsOf({ stretches, branches }: Fit): Orientation[] {
  const isScaleFree = !branches.some(({ role, denominator }) => role === "limit" && denominator === null);
  return (isScaleFree ? ([0] as const) : ([1, -1] as const)).flatMap((scale) =>
    Array.from({ length: 2 ** (stretches - 1) }, (_, pattern) => ({
      scale,
      denominator: Array.from({ length: stretches }, (_, k) => ((2 * pattern) & (1 << k) ? -1 : 1)),
    })),
  );
}

/** The denominator at a site, as a form that is positive at every z of this orientation. */
export const denominatorAt = ({ branch, denominator }: Site, orientation: Orientation): readonly Ball[] =>
  signed(denominator ?? [], orientation.denominator[branch.stretch]);

/** A form in z that is at most 0 wherever the cut holds and no error is above `level`. */
export function homogeneousForm(on: Arithmetic, cut: Cut, orientation: Orientation, level: Ball): readonly Ball[] {
  const { branch, numerator, denominator } = cut.site;
  if (branch.role === "equality") return signed(numerator, cut.sign);
  if (denominator === null) return signed(numerator, cut.sign * orientation.scale);
  const top = signed(numerator, cut.sign * orientation.denominator[branch.stretch]);
  if (branch.role === "limit") return top;
  return denominatorAt(cut.site, orientation).map((term, j) => on.subtract(top[j], on.multiply(level, term)));
}

/** A form in z that is at most 0 where z₀ has the orientation's sign. */
export const scaleForm = ({ variables }: Fit, { scale }: Orientation): readonly Ball[] =>
  signed([...variables.map(() => ZERO), ONE], -scale);
