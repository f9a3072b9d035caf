/** A bound for a rational fit that was solved in doubles. */
import { excludesLevel } from "../../certify/fit/bound.ts";
import { Corrections } from "../../methods/digits/rational.ts";
import type { Fit } from "../../model/fit/fit.ts";
import { orientationsOf, Sites, type Cut } from "../../model/fit/sites.ts";
import { Arithmetic, exactly, ONE, type Ball } from "../../numeric/digits/ball.ts";
import { bitsFor, searchOn } from "./optimum.ts";

/** An index point that holds the optimum in place. */
export interface Hold {
  readonly constraint: number;
  readonly at: number;
}

/** The share to which a method in doubles finds the level. */
const ACCURACY = 1e-10;

/** The highest side of a constraint at a point. `z` holds the variables, and then 1. */
function highestCut(sites: Sites, { constraint, at }: Hold, z: readonly number[]): Cut[] {
  const valueOf = (form: readonly Ball[]): number => form.reduce((sum, { value }, j) => sum + value * z[j], 0);
  let highest: Cut[] = [];
  let top = -Infinity;
  for (const branch of sites.fit.branches) {
    if (branch.constraint !== constraint) continue;
    const [low, high] = sites.spanOf(branch).inner;
    if (at < low.value || at > high.value) continue;
    const site = sites.at(branch, at === low.value ? low : at === high.value ? high : exactly(at));
    if (site === null) continue;
    const value = valueOf(site.numerator) / (site.denominator ? valueOf(site.denominator) : 1);
    const sign = branch.isTwoSided && value < 0 ? -1 : 1;
    if (sign * value > top) highest = [{ site, sign }];
    top = Math.max(top, sign * value);
  }
  return highest;
}

/**
 * Whether no real point of a rational fit reaches `level`. The points that hold `x` in place usually show that as they
 * are. Where the denominator may have other signs, or the points are too few, a linear program looks around them.
 */
export function isOutOfReach(
  fit: Fit,
  x: readonly number[],
  holds: readonly Hold[],
  level: number,
  mustStop: () => boolean,
): boolean {
  const sites = new Sites(fit, new Arithmetic(bitsFor(fit, ACCURACY)));
  const z = x.concat(1);
  const cuts = holds
    .flatMap((hold) => highestCut(sites, hold, z))
    .map(({ site, sign }) => ({ site, sign, weight: ONE }));
  const normalisation = cuts.flatMap(({ site }) => (site.branch.role === "error" ? { site, factor: ONE } : []));
  return orientationsOf(fit).every((orientation) => {
    if (excludesLevel(sites, { cuts, orientation, usesScale: false, normalisation }, level)) return true;
    const search = searchOn(sites, { accuracy: ACCURACY, margin: 0, witnesses: [], mustStop, record: () => undefined });
    const near = { x: x.map(exactly), knots: cuts.map(({ site }) => site.at), basis: cuts };
    const reference = mustStop() ? null : new Corrections(search, orientation).reference(near, level);
    return reference !== null && excludesLevel(sites, reference, level);
  });
}
