import {
  add,
  between,
  clamp,
  exactly,
  isDefined,
  magnitude,
  middle,
  multiply,
  subtract,
  TWO,
  wholePower,
  type Interval,
} from "../numeric/intervals/interval.ts";
import { Jets } from "./jets.ts";
import type { Algebra } from "./operators/operator.ts";
import { ratio } from "./operators/outward.ts";

/** The ends of adjacent stretches, ascending. Gauss's rule is used on each. */
export type Panels = readonly number[];

/** What a rigorous quadrature needs to know of each of some functions. */
export interface Functions {
  ranges(t: Interval): Interval[];
  /** Hold their Taylor coefficients of `GAUSS_ORDER` on a stretch. Undefined where one may not be so smooth there. */
  roughness(t: Interval): Interval[];
}

/** The errors that are aimed at, as shares of the integral of the absolute value. */
const RULE_ERROR = 1e-14;
const ENCLOSURE_ERROR = 1e-15;
/** How many panels may be added to those given, which bounds the work on what is not smooth. */
export const MOST_CUTS = 400;
/** An error within this multiple of what is allowed, which so many cuts do not halve, is put down to rounding. */
const NOISE = 1e9;
const CUTS_TO_HALVE = 8;
/** Cuts stop when the rule's error is this small beside the width that the integrand's own doubt causes. */
const NEGLIGIBLE = 0.25;

/** On [−1, 1] the integral exceeds the rule by `GAUSS_ERROR` times the Taylor coefficient of this order at some point. */
export const GAUSS_ORDER = 10;
const GAUSS_ERROR = ratio(128, 43659);

/** The points and weights of Gauss's rule of five points on [−1, 1], from their closed forms. */
export function gaussRule(on: Algebra): [point: number, weight: number][] {
  const over = (a: number, b: number): number => on.apply("divide", a, on.constant(b));
  const pairs = (["subtract", "add"] as const).flatMap((join, k): [number, number][] => {
    const point = over(on.apply("sqrt", on.apply(join, on.constant(5), on.apply("sqrt", over(on.constant(40), 7)))), 3);
    const weight = over(
      on.apply(k === 0 ? "add" : "subtract", on.constant(322), on.apply("sqrt", on.constant(11830))),
      900,
    );
    return [
      [on.apply("negate", point), weight],
      [point, weight],
    ];
  });
  return [[on.constant(0), over(on.constant(128), 225)], ...pairs];
}

const intervals = new Jets();
const GAUSS = gaussRule(intervals).map((pair) => pair.map((each) => intervals.at(each, 0)));

/** The middle of a stretch, and half its length. */
function halves(from: number, to: number): [centre: Interval, radius: Interval] {
  const [low, high] = [from, to].map((end) => multiply(exactly(end), exactly(0.5)));
  return [add(high, low), subtract(high, low)];
}

interface Panel {
  readonly from: number;
  readonly to: number;
  readonly error: number;
  /** The error that a cut would not be worth making for. */
  readonly allowed: number;
}

/** Halves the worst panel until the errors together are allowed. */
function refine<Own extends Panel>(
  panels: Panels,
  mostCuts: number,
  measure: (from: number, to: number) => Own,
): Own[] {
  const parts = panels.slice(1).map((to, k) => measure(panels[k], to));
  let mark = { error: Infinity, cuts: 0, panels: 0 };
  for (let cuts = 0; cuts < mostCuts; cuts++) {
    let [worst, error, allowed] = [0, 0, 0];
    parts.forEach((part, k) => {
      error += part.error;
      allowed += part.allowed;
      if (part.error > parts[worst].error) worst = k;
    });
    if (error < mark.error / 2) mark = { error, cuts, panels: parts.length };
    const isNoise = error < NOISE * allowed && cuts - mark.cuts > CUTS_TO_HALVE + mark.panels / 2;
    const { from, to } = parts[worst];
    const cut = from / 2 + to / 2;
    if (isNoise || !(error > allowed && from < cut && cut < to)) break;
    parts.splice(worst, 1, measure(from, cut), measure(cut, to));
  }
  return parts;
}

/** The points and weights of the rule on some panels. */
function ruleOn(panels: Panels): { point: Interval; weight: Interval }[] {
  return panels.slice(1).flatMap((to, k) => {
    const [centre, radius] = halves(panels[k], to);
    return GAUSS.map(([node, weight]) => ({
      point: clamp(add(centre, multiply(radius, node)), between(panels[k], to)),
      weight: multiply(radius, weight),
    }));
  });
}

/** The integral in double precision, and finer panels on which the rule gives it about as well. */
export function estimateIntegral(
  f: (t: number) => number,
  panels: Panels,
  mostCuts: number,
): { value: number; panels: Panels } {
  const terms = (ends: Panels): number[] => ruleOn(ends).map(({ point, weight }) => middle(weight) * f(middle(point)));
  const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);
  const parts = refine(panels, mostCuts, (from, to) => {
    const fine = terms([from, from / 2 + to / 2, to]);
    const value = total(fine);
    return {
      from,
      to,
      value,
      error: Math.abs(value - total(terms([from, to]))),
      allowed: RULE_ERROR * total(fine.map(Math.abs)),
    };
  });
  return { value: total(parts.map(({ value }) => value)), panels: [panels[0], ...parts.map(({ to }) => to)] };
}

/** Hold the rule's own sums, for each function. */
export function ruleSums(f: Functions, panels: Panels): Interval[] {
  return ruleOn(panels)
    .map(({ point, weight }) => f.ranges(point).map((value) => multiply(weight, value)))
    .reduce(addEach);
}

function addEach(sums: readonly Interval[], terms: readonly Interval[]): Interval[] {
  return sums.map((sum, k) => add(sum, terms[k]));
}

/** Hold what the integrals over one panel exceed the rule by. */
export function ruleErrors(f: Functions, from: number, to: number): Interval[] {
  const [, radius] = halves(from, to);
  const stretch = between(from, to);
  const factor = multiply(GAUSS_ERROR, wholePower(radius, GAUSS_ORDER + 1));
  const smooth = f.roughness(stretch).map((coefficient) => multiply(factor, coefficient));
  if (smooth.every((error) => magnitude(error) === 0)) return smooth;
  // The weights are positive, so the rule too is the length times some mean of the values.
  return f.ranges(stretch).map((range, k) => {
    const rough = multiply(multiply(TWO, radius), subtract(range, range));
    return isDefined(smooth[k]) && isDefined(rough) ? clamp(smooth[k], rough) : rough;
  });
}

/** Hold the exact integrals, each undefined if its function may be; and the panels that gave them. */
export function encloseIntegrals(
  f: Functions,
  panels: Panels,
  mostCuts: number,
): { integrals: Interval[]; panels: Panels } {
  const width = ({ low, high }: Interval): number => (low <= high ? high - low : Infinity);
  const most = (ranges: readonly Interval[], measure: (range: Interval) => number): number =>
    ranges.reduce((largest, range) => Math.max(largest, measure(range)), 0);
  const parts = refine(panels, mostCuts, (from, to) => {
    const sums = ruleSums(f, [from, to]);
    if (most(sums, width) === Infinity) {
      // No cut helps where single points have no bounded value.
      const length = multiply(TWO, halves(from, to)[1]);
      return {
        from,
        to,
        error: 0,
        allowed: Infinity,
        ranges: f.ranges(between(from, to)).map((range) => multiply(length, range)),
      };
    }
    const errors = ruleErrors(f, from, to);
    const allowed = ENCLOSURE_ERROR * most(sums, magnitude) + NEGLIGIBLE * most(sums, width);
    return { from, to, error: most(errors, width), allowed, ranges: addEach(sums, errors) };
  });
  return {
    integrals: parts.map(({ ranges }) => ranges).reduce(addEach),
    panels: [panels[0], ...parts.map(({ to }) => to)],
  };
}
