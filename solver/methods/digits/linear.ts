/** The exchange method in many digits, for a fit that is linear in its variables. */
import { signed, type Cut } from "../../model/fit/sites.ts";
import { exactly, negate, ONE, ZERO, type Ball } from "../../numeric/digits/ball.ts";
import { sizeOfTerms } from "../../numeric/digits/midpoints.ts";
import { TRUSTED_SHARE } from "../../numeric/kernels/codes.ts";
import { bothSides } from "./cuts.ts";
import { knotsOf, survey } from "./peaks.ts";
import { peakAccuracy, type Optimum, type Search } from "./search.ts";
import { Simplex, type Row } from "./simplex.ts";

/** A tangent limit is closed in on by a factor of four a round. Otherwise a handful of rounds do. */
const MOST_ROUNDS = 80;
/** The exchange ends after this many rounds that do not halve the gap. */
const MOST_IDLE_ROUNDS = 12;
/** Cuts that are kept, for each variable, beside the seeds. */
const POOL_PER_VARIABLE = 24;

function rowOf({ sites: { on } }: Search, cut: Cut, margin: number): Row<Cut> {
  const { branch, numerator } = cut.site;
  const terms = signed(numerator, cut.sign);
  const coefficients = terms.slice(0, -1);
  const isTightened = branch.role === "limit" && branch.constraint !== null && coefficients.some((term) => term.value);
  const constant = on.add(terms[terms.length - 1], isTightened ? exactly(margin) : ZERO);
  return { form: [...coefficients, branch.role === "error" ? negate(ONE) : ZERO, constant], origin: cut };
}

/** The size of the terms that cancel to give an error. */
const sizeOfError = ({ origin: { site } }: Row<Cut>, x: readonly Ball[]): number =>
  site.branch.role === "error" ? sizeOfTerms([...x, ONE], site.numerator) : 0;

/** Null where the constraints conflict, or the first linear program is not solved. */
export function exchangeLinear(search: Search): Optimum | null {
  const { sites, cuts, accuracy, witnesses, mustStop } = search;
  const { on, fit } = sites;
  const seeds = cuts.seeds().flatMap(bothSides);
  const seedRows = seeds.map((cut) => rowOf(search, cut, 0));
  const simplex = new Simplex<Cut>(sites.packing, new Array<Ball>(fit.variables.length).fill(ZERO), ZERO);
  let pool: Row<Cut>[] = [];
  let knots = seeds.map(({ site }) => site.at);
  let best: (Optimum & { gap: number }) | null = null;
  for (let round = 0, idle = 0, gap = 1; round < MOST_ROUNDS && idle < MOST_IDLE_ROUNDS; round++) {
    const ending = simplex.solve([...pool, ...seedRows], mustStop);
    if (ending === "infeasible") return null;
    if (ending === "stalled") return best && { ...best, ending: mustStop() ? "stalled" : "short" };
    const { level, point } = simplex;
    const x = cuts.snap(point.slice(0, -1), level.value);
    const found = survey(sites, x, [...knots, ...witnesses], peakAccuracy(gap, accuracy));
    search.record(x, found, pool.length + seeds.length);
    const basis = simplex.basis;
    const margin = search.margin * level.value;
    const limits = found.peaks.filter(({ branch }) => branch.role === "limit" && branch.constraint !== null);
    const isTight = margin > 0 && limits.some(({ value }) => value.value !== 0 && value.value > -margin / 2);
    const excess = Math.max(on.difference(found.error, level), found.violation, isTight ? margin : 0);
    const size = Math.max(0, ...basis.map((row) => sizeOfError(row, x)));
    const noise = 16 * (size * 2 ** (-TRUSTED_SHARE * on.bits) + found.radius);
    const wasAccurate = peakAccuracy(gap, accuracy) <= accuracy;
    gap = simplex.isAtFloor ? Infinity : Math.max(0, excess) / level.value;
    const optimum = { x, survey: found, basis: basis.map(({ origin }) => origin), gap, resolution: noise };
    if (gap <= accuracy && wasAccurate && noise <= accuracy * level.value) return { ...optimum, ending: "converged" };
    if (excess <= noise && (wasAccurate || gap > accuracy))
      return { ...optimum, ending: found.error.value <= 2 * noise ? "exact" : "short" };
    idle = best === null || gap < best.gap / 2 ? 0 : idle + 1;
    if (best === null || gap <= best.gap) best = { ...optimum, ending: "stalled" };
    if (mustStop()) break;
    const fresh = cuts.atPeaks(found.peaks).map((cut) => rowOf(search, cut, margin));
    pool = [...fresh, ...pool].slice(0, Math.max(fresh.length, POOL_PER_VARIABLE * point.length));
    knots = knotsOf(found);
    if (knots.length < point.length / 2) knots.push(...optimum.basis.map(({ site }) => site.at));
  }
  return best;
}
