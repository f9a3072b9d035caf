/**
 * The differential correction algorithm (Cheney and Loeb; Barrodale, Powell and Roberts), on points that follow the
 * peaks. It needs no start, keeps the denominator's sign, and converges in degenerate cases too.
 */
import type { RatioReference } from "../../certify/fit/bound.ts";
import type { Cut, Orientation, Site } from "../../model/fit/sites.ts";
import { exactly, negate, ONE, ZERO, type Ball } from "../../numeric/digits/ball.ts";
import { Midpoints, sizeOfTerms } from "../../numeric/digits/midpoints.ts";
import { TRUSTED_SHARE } from "../../numeric/kernels/codes.ts";
import { knotsOf, survey, type Survey } from "./peaks.ts";
import { RatioPrograms } from "./ratio-programs.ts";
import { samplesAround, within } from "./samples.ts";
import { peakAccuracy, type Optimum, type Search } from "./search.ts";

const MOST_ROUNDS = 300;
/** The search ends after this many candidates in a row that are no better. */
const MOST_REJECTIONS = 25;
/** Points in each gap between peaks that the linear program sees. They keep poles out of the gaps. */
const PARTS = 3;
/**
 * The algorithm changes the denominator's shape only slowly, so at first it aims at this share of the error, or halfway
 * to a level that is out of reach. Within the factor `NEAR` of that level it aims at the error itself.
 */
const LEAP = 1 / 8;
const NEAR = 1.5;
/** A peak of this share of the error counts as one of the highest. */
const ACTIVE = 0.999;
/** A candidate may break a limit by this share of the gain that it promises. */
const LIMIT_SHARE = 1;

interface Iterate {
  /** The variables are z₁/z₀, …, with z₀ last. */
  readonly z: readonly Ball[];
  readonly x: readonly Ball[];
  readonly survey: Survey;
}

/** The search within one orientation. */
export class Corrections {
  readonly #search: Search;
  readonly #orientation: Orientation;
  readonly #plain: Midpoints;
  readonly #programs: RatioPrograms;

  constructor(search: Search, orientation: Orientation) {
    this.#search = search;
    this.#orientation = orientation;
    this.#plain = new Midpoints(search.sites.on);
    this.#programs = new RatioPrograms(search, orientation);
  }

  /** Null where no rational function of this orientation meets the constraints. */
  minimise(): Optimum | null {
    const { sites, cuts, accuracy, witnesses, mustStop, record } = this.#search;
    const { on } = sites;
    const seeds = [...cuts.seeds(), ...cuts.sitesAt((ends) => within(on, ends, witnesses))];
    const accepted: Iterate[] = [];
    let [pool, knots, basis]: [Site[], Ball[], Cut[]] = [seeds, seeds.map(({ at }) => at), []];
    let ending: Optimum["ending"] = "stalled";
    let noise = 0;
    for (
      let round = 0, rejections = 0, gap = 1, floor = 0;
      round < MOST_ROUNDS && rejections < MOST_REJECTIONS;
      round++
    ) {
      // A new point may show that an iterate had a pole after all.
      while (accepted.length > 0 && pool.some((site) => this.#hasWrongSign(site, accepted[accepted.length - 1].z)))
        accepted.pop();
      const last = accepted.at(-1);
      const level = last ? this.#highest(pool, last) : ZERO;
      const isLeap = level.value > NEAR * floor;
      const aim = isLeap ? exactly(Math.max(LEAP * level.value, Math.sqrt(floor * level.value))) : level;
      const simplex = last ? this.#programs.correct(pool, last.z, aim, false)?.simplex : this.#programs.begin(pool);
      if (!simplex) {
        ending = mustStop() ? "stalled" : "short";
        break;
      }
      basis = simplex.basis.flatMap(({ origin }) => (typeof origin === "object" ? origin : []));
      const wasAccurate = peakAccuracy(gap, accuracy) <= accuracy;
      if (isLeap && simplex.level.value > 0) floor = aim.value;
      if (last) {
        gap = isLeap ? 1 : Math.max(-simplex.level.value, last.survey.violation) / level.value;
        noise = this.#noise(pool, last.z) + 16 * last.survey.radius;
        const isDone = gap <= accuracy && wasAccurate;
        if (level.value <= noise) ending = "exact";
        else if (isDone || gap * level.value <= noise) ending = noise <= accuracy * level.value ? "converged" : "short";
        if (ending !== "stalled") break;
      }
      const z = simplex.point.slice(0, -1);
      const x = cuts.snap(this.#variablesOf(z), level.value);
      const found = survey(sites, x, [...knots, ...witnesses], peakAccuracy(gap, accuracy));
      const around = [...knotsOf(found), ...witnesses];
      const fresh = cuts.sitesAt((ends) => samplesAround(on, ends, around, PARTS));
      const isBetter = !last || on.difference(found.error, level) < 0 || gap <= accuracy || last.survey.violation > 0;
      const holds = !last || found.violation <= LIMIT_SHARE * Math.max(gap, accuracy) * level.value;
      if (isBetter && holds && !fresh.some((site) => this.#hasWrongSign(site, z))) {
        accepted.push({ z, x, survey: found });
        record(x, found, pool.length);
        pool = [...new Set([...fresh, ...basis.map(({ site }) => site), ...seeds])];
        [knots, rejections] = [around, 0];
        this.#programs.peaks = new Set(around);
      } else {
        const poles = fresh.filter((site) => this.#hasWrongSign(site, z));
        pool = [...cuts.atPeaks(found.peaks).map(({ site }) => site), ...poles, ...pool];
        rejections++;
      }
      if (mustStop()) break;
    }
    const last = accepted.at(-1);
    const best = last && ending !== "short" ? this.#flatten(last, pool, noise) : last;
    return best ? { ending, x: best.x, survey: best.survey, basis, resolution: noise } : null;
  }

  /** Cuts which suggest that no function of this orientation reaches `level`, from points around the `knots` of `best`. */
  reference(
    best: Pick<Optimum, "x" | "basis"> & { readonly knots: readonly Ball[] },
    level: number,
  ): RatioReference | null {
    const { sites, cuts } = this.#search;
    const around = cuts.sitesAt((ends) => samplesAround(sites.on, ends, best.knots, PARTS));
    this.#programs.peaks = new Set(best.knots);
    const pool = [...best.basis.map(({ site }) => site), ...around, ...cuts.seeds()];
    const solved = this.#programs.correct(pool, [...best.x, ONE], exactly(level), true);
    if (solved === null || !(solved.simplex.level.value > 0)) return null;
    const origins = solved.simplex.basis.map(({ origin }) => origin);
    return {
      cuts: origins.filter((origin) => typeof origin === "object"),
      orientation: this.#orientation,
      usesScale: origins.includes("scale"),
      normalisation: solved.normalisation,
    };
  }

  /**
   * Too few peaks mean that numerator and denominator share a factor, which may all but vanish somewhere. Of the functions
   * that are as good, this takes the one whose denominator varies least.
   */
  #flatten(best: Iterate, pool: readonly Site[], noise: number): Iterate {
    const { sites, cuts, accuracy } = this.#search;
    const { on, fit } = sites;
    const { peaks, error } = best.survey;
    const active = peaks.filter(
      ({ branch, value }) => value.value > (branch.role === "error" ? ACTIVE * error.value : -noise),
    );
    if (error.value > noise && active.length >= fit.variables.length + 1) return best;
    const allowance = accuracy * error.value + noise;
    const ceilings = this.#programs.floors(pool).map(({ form, origin }) => ({
      form: [...form.slice(0, -2).map(negate), negate(ONE), ZERO],
      origin,
    }));
    const rows = this.#programs.rows(pool, on.add(error, exactly(allowance)), () => ZERO, false);
    const z = this.#programs.solve([...this.#programs.floors(pool), ...ceilings, ...rows], ONE)?.point.slice(0, -1);
    if (!z) return best;
    const x = cuts.snap(this.#variablesOf(z), error.value);
    const found = survey(sites, x, knotsOf(best.survey), accuracy);
    const loss = Math.max(on.difference(found.error, error), found.violation - best.survey.violation);
    return loss <= 16 * allowance ? { z, x, survey: found } : best;
  }

  /** Where the best function needs z₀ = 0, large variables come as near to it as the precision tells. */
  #variablesOf(z: readonly Ball[]): Ball[] {
    const least = Math.max(...z.map(({ value }) => Math.abs(value))) * 2 ** (-this.#search.sites.on.bits / 2);
    const last = z[z.length - 1];
    const divisor = last.value === 0 ? exactly(least * (this.#orientation.scale || 1)) : last;
    return z.slice(0, -1).map((entry) => this.#plain.divide(entry, divisor));
  }

  #hasWrongSign(site: Site, z: readonly Ball[]): boolean {
    return site.branch.role !== "equality" && this.#programs.denominator(site, z).value <= 0;
  }

  /** The highest error of an iterate that its own survey or the pool has seen. */
  #highest(pool: readonly Site[], { z, survey: { error } }: Iterate): Ball {
    const plain = this.#plain;
    return pool.reduce((most, { branch, numerator, denominator }) => {
      if (branch.role !== "error" || denominator === null) return most;
      const value = plain.divide(plain.dot(numerator, z), plain.dot(denominator, z));
      const size = branch.isTwoSided && value.value < 0 ? negate(value) : value;
      return this.#search.sites.on.difference(size, most) > 0 ? size : most;
    }, error);
  }

  /** How finely the precision resolves an error. */
  #noise(pool: readonly Site[], z: readonly Ball[]): number {
    const sizes = pool
      .filter(({ branch }) => branch.role === "error")
      .map((site) => sizeOfTerms(site.numerator, z) / this.#programs.denominator(site, z).value);
    return 16 * Math.max(...sizes) * 2 ** (-TRUSTED_SHARE * this.#search.sites.on.bits);
  }
}
