/** The real optimum of a fit, in as many digits as it takes, and a proved bound below it. */
import { excludesLevel, linearBound } from "../../certify/fit/bound.ts";
import { Cuts } from "../../methods/digits/cuts.ts";
import { exchangeLinear } from "../../methods/digits/linear.ts";
import { knotsOf } from "../../methods/digits/peaks.ts";
import { Corrections } from "../../methods/digits/rational.ts";
import type { Optimum, Search } from "../../methods/digits/search.ts";
import type { Fit } from "../../model/fit/fit.ts";
import { orientationsOf, Sites } from "../../model/fit/sites.ts";
import { Arithmetic, MOST_BITS, ONE } from "../../numeric/digits/ball.ts";

export type SearchSettings = Omit<Search, "sites" | "cuts">;

/** A basis of powers loses a few bits for each variable, and a rational one whose poles crowd loses more. */
const BITS = { least: 80, perVariable: 6, perRationalVariable: 8, growth: 1.8 };
/** A long basis is seldom one of powers. Its variables past this many get a third of those bits at first. */
const SHORT_BASIS = 24;
/** The check works with this many more bits, since the radii of balls grow faster than errors do. */
const CHECKING_BITS = { least: 32, perVariable: 4 };
/** How far below the best error a rational fit's bound is tried, as shares of it. */
const RATIO_MARGINS = [1e-9, 3e-7, 2e-4, 0.05];

/** A bound gives up this share, so that it also stays below an error that someone else measures on samples. */
const LEEWAY = 1e-10;

export function bitsFor({ variables, stretches }: Fit, accuracy: number): number {
  const each = stretches > 0 ? BITS.perRationalVariable : BITS.perVariable;
  return (
    BITS.least +
    each * Math.min(variables.length, (variables.length + 2 * SHORT_BASIS) / 3) -
    1.25 * Math.log2(accuracy)
  );
}

export function searchOn(sites: Sites, settings: SearchSettings): Search {
  return { ...settings, sites, cuts: new Cuts(sites) };
}

function exchangeRational(search: Search): Optimum | null {
  const optima = orientationsOf(search.sites.fit).flatMap((each) => new Corrections(search, each).minimise() ?? []);
  return optima.sort((a, b) => a.survey.error.value - b.survey.error.value).at(0) ?? null;
}

/** Raises the precision until it resolves the optimum. An error of 0 is believed once two precisions agree on it. */
export function findOptimum(
  fit: Fit,
  firstBits: number,
  settings: SearchSettings,
): { search: Search; optimum: Optimum } | null {
  let last: { search: Search; optimum: Optimum } | null = null;
  for (let bits = firstBits; ; bits *= BITS.growth) {
    const search = searchOn(new Sites(fit, new Arithmetic(bits)), settings);
    const optimum = fit.stretches > 0 ? exchangeRational(search) : exchangeLinear(search);
    if (optimum === null && (last !== null || bits > firstBits)) return last;
    const isShort =
      !optimum || optimum.ending === "short" || (optimum.ending === "exact" && last?.optimum.ending !== "exact");
    last = optimum && { search, optimum };
    if (!isShort || bits >= MOST_BITS || settings.mustStop()) return last;
  }
}

export function checkingSites({ fit, on }: Sites): Sites {
  return new Sites(
    fit,
    new Arithmetic(on.bits + CHECKING_BITS.least + CHECKING_BITS.perVariable * fit.variables.length),
  );
}

function isExcluded(search: Search, sites: Sites, { x, basis, survey }: Optimum, level: number): boolean {
  const near = { x, basis, knots: knotsOf(survey) };
  return orientationsOf(sites.fit).every((orientation) => {
    const reference = search.mustStop() ? null : new Corrections(search, orientation).reference(near, level);
    return reference !== null && excludesLevel(sites, reference, level);
  });
}

/** No real point does better. A size is never negative, so where nothing else is proved that may be 0. */
export function boundBelow(search: Search, optimum: Optimum): number {
  const sites = checkingSites(search.sites);
  const { fit } = sites;
  const plain = fit.branches.some(
    (b) => b.role === "error" && b.isTwoSided && b.weights.length === 0 && b.levelWeight === fit.formulas.one,
  )
    ? 0
    : -Infinity;
  if (optimum.ending === "exact") return plain;
  if (fit.stretches === 0)
    return Math.max(
      plain,
      linearBound(sites, { cuts: optimum.basis.map((cut) => ({ ...cut, weight: ONE })) }) * (1 - LEEWAY),
    );
  return (
    RATIO_MARGINS.map((margin) => optimum.survey.error.value * (1 - margin)).find((level) =>
      isExcluded(search, sites, optimum, level),
    ) ?? plain
  );
}
