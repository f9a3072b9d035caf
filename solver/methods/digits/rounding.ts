/** The best coefficients that can be found in floating-point formats, from the real optimum. */
import type { Site } from "../../model/fit/sites.ts";
import { clamp } from "../../numeric/dense.ts";
import { exactly, isKnown, topBit, type Ball } from "../../numeric/digits/ball.ts";
import { Midpoints } from "../../numeric/digits/midpoints.ts";
import { lastPlace, type FloatFormat } from "../../numeric/float-formats.ts";
import { closestPoint, holdStuckErrors } from "./closest.ts";
import { FloatLattice, roundEach, slopesAt, type Target } from "./float-lattice.ts";
import { knotsOf, survey, type Survey } from "./peaks.ts";
import { samplesAround } from "./samples.ts";
import type { Optimum, Search } from "./search.ts";

/** Errors are compared to this share. */
const ACCURACY = 1e-8;
/** Points in each gap between peaks: for the lattice, and for the search in it. */
const PARTS = { probes: 2, grid: 5 };
/** No last place is made finer than moves the error by 2 to the minus this. */
const FINEST_EFFECT = 27;
/** How often the exponents follow Babai's point, and how often the search is repeated with the peaks that it missed. */
const MOST_EXPONENTS = 6;
const MOST_PASSES = 4;
/** A gain is sought, and a peak that the grid misses is added, from this share of the error, or of what rounding adds to it. */
const WORTHWHILE = { ofError: 1e-5, ofExcess: 1e-3, least: 1e-8 };
/** From this multiple of the real optimum on, other binades are searched too. */
const ROUNDING_DOMINATES = 2;
/** How far away those are, where at 1 the first coefficient vanishes. */
const STRIDES = [0.3, 0.6, 1, 1.4, 2];
/** Linear programs in the first pass. Later ones have a share. */
const BUDGET = { perVariable: 150, least: 1200, most: 3000 };
/** The shares of the error by which a limit may be broken, and an equality missed, even where the tolerance allows more. */
const SLACK = { limit: 1e-3, equality: 1 / 16 };

export interface Rounded {
  readonly x: readonly Ball[];
  readonly survey: Survey;
  /** 0 where the constraints hold closely, 1 where they hold to the tolerance, and else more. */
  readonly grade: number;
}

class Rounding {
  best: Rounded;
  readonly #search: Search;
  readonly #target: Target;
  readonly #tolerance: number;
  readonly #enough: number;
  readonly #knots: readonly Ball[];
  /** For each variable, the largest change in the error that a change of 1 in it makes. */
  readonly #effects: readonly number[];
  #grid: Site[] | null = null;

  constructor(search: Search, optimum: Optimum, formats: readonly FloatFormat[], tolerance: number, enough: number) {
    const { sites, cuts } = search;
    const plain = new Midpoints(sites.on);
    this.#search = search;
    this.#tolerance = tolerance;
    this.#enough = Math.max(enough, optimum.survey.error.value * (1 + 3 * ACCURACY) + optimum.resolution);
    this.#knots = knotsOf(optimum.survey);
    const probes = this.#sitesWith(PARTS.probes).filter(({ branch }) => branch.role !== "limit");
    const slopes = probes.map((site) => slopesAt(plain, site, optimum.x));
    const error = optimum.survey.error.value;
    const pinned = new Set([...cuts.pinned(optimum.x, error).keys(), ...pinnedBy(probes)]);
    const nearest = roundEach(optimum.x, formats);
    const effects = formats.map((_, j) => slopes.reduce((most, row) => Math.max(most, Math.abs(row[j].value)), 0));
    const free = [...formats.keys()].filter((j) => !pinned.has(j) && effects[j] > 0);
    const size = Math.max(...effects.map((effect, j) => effect * Math.abs(nearest[j].value)));
    const x = nearest.map((rounded, j) => (free.includes(j) ? optimum.x[j] : rounded));
    this.#effects = effects;
    const unit = optimum.ending === "exact" ? size * 2 ** -70 : error;
    this.#target = { sites, x, free, formats, unit, probes, slopes: slopes.map((row) => free.map((j) => row[j])) };
    this.best = this.#judge(nearest);
  }

  /** Whether nothing is left to win. */
  get isIdeal(): boolean {
    const { survey: found, grade } = this.best;
    return this.#target.free.length === 0 || (grade === 0 && found.error.value <= this.#enough);
  }

  run(): void {
    const { mustStop } = this.#search;
    const lattices = new Map<string, FloatLattice>();
    const latticeOf = (places: readonly number[]): FloatLattice => {
      const lattice = lattices.get(places.join()) ?? new FloatLattice(this.#target, places, mustStop);
      lattices.set(places.join(), lattice);
      return lattice;
    };
    // Babai's point may lie in other binades than the optimum does. The exponents follow it until it is of the format.
    const first = latticeOf(this.#placesOf(this.#target.x));
    let last = first;
    for (let round = 0; round < MOST_EXPONENTS && !mustStop(); round++) {
      const x = last.pointAt();
      this.#offer(x);
      const count = lattices.size;
      last = latticeOf(this.#placesOf(x));
      if (lattices.size === count) break;
    }
    const budget = clamp(BUDGET.perVariable * this.#target.free.length, BUDGET.least, BUDGET.most);
    const explored = new Set<FloatLattice>();
    const explore = (lattice: FloatLattice): void => {
      if (!explored.has(lattice)) this.#explore(lattice, budget / Math.min(4, explored.add(lattice).size));
    };
    explore(last);
    explore(first);
    // Just below a power of two, the numbers are twice as dense.
    if (!this.isIdeal) explore(latticeOf(this.#placesOf(this.best.x, 1 - 2 ** -20)));
    if (this.isIdeal || this.best.survey.error.value < ROUNDING_DOMINATES * this.#target.unit) return;
    // Babai's point has drifted along the direction that costs least. Where that leads to smaller coefficients, as it
    // does towards a lower degree, their finer last places may win.
    const optimum = this.#target.x.map(({ value }) => value);
    const drift = first.pointAt().map(({ value }, j) => value - optimum[j]);
    const rates = this.#target.free.map((j) => drift[j] / optimum[j]).filter(Number.isFinite);
    const fastest = rates.reduce((most, rate) => (Math.abs(rate) > Math.abs(most) ? rate : most), 0);
    for (const stride of fastest === 0 ? [] : STRIDES) {
      const sizes = optimum.map((value, j) => {
        const step = (-stride * drift[j]) / fastest;
        return exactly(Math.max(Math.abs(value + step), Math.abs(step) / 8));
      });
      if (!mustStop()) explore(latticeOf(this.#placesOf(sizes)));
    }
    for (const lattice of lattices.values()) explore(lattice);
    explore(latticeOf(this.#placesOf(this.best.x)));
  }

  #explore(lattice: FloatLattice, budget: number): void {
    const { cuts, mustStop } = this.#search;
    const grid = (this.#grid ??= this.#sitesWith(PARTS.grid));
    for (const isLenient of [false, true]) {
      if (this.isIdeal || (isLenient && this.best.grade <= 1)) return;
      const unit = Math.max(this.best.survey.error.value, this.#target.unit);
      const slack = Math.min(this.#tolerance / 2, isLenient ? Infinity : (SLACK.equality * unit) / 2);
      let forms = lattice.formatLimits().concat(lattice.formsAt(grid, unit, slack));
      for (let pass = 0, held = 0; pass < MOST_PASSES; pass++) {
        const cutoff = this.best.grade > 0 ? Infinity : this.best.survey.error.value / unit;
        const excess = Math.abs(1 - this.#target.unit / this.best.survey.error.value);
        const worthwhile = clamp(WORTHWHILE.ofExcess * excess, WORTHWHILE.least, WORTHWHILE.ofError);
        const effort = { cutoff, budget: pass === 0 ? budget : budget / 3, worthwhile };
        const top = closestPoint(forms, this.#target.free.length, effort, mustStop);
        if (top === null) break;
        const { survey: found, grade } = this.#offer(lattice.pointAt(top.t));
        if (grade === 0 && found.error.value <= Math.max(top.level, held) * unit * (1 + 2 * worthwhile)) break;
        if (holdStuckErrors(forms, top)) held = Math.max(held, top.level);
        const missed = cuts.atPeaks(found.peaks).map(({ site }) => site);
        grid.push(...missed);
        forms = forms.concat(lattice.formsAt(missed, unit, slack));
      }
    }
  }

  #sitesWith(parts: number): Site[] {
    const { sites, cuts, witnesses } = this.#search;
    return cuts.sitesAt((ends) => samplesAround(sites.on, ends, [...this.#knots, ...witnesses], parts));
  }

  #placesOf(x: readonly Ball[], factor = 1): number[] {
    const { free, formats, unit } = this.#target;
    return free.map((j) =>
      Math.max(lastPlace(formats[j], x[j].value * factor), topBit(unit / this.#effects[j]) - FINEST_EFFECT),
    );
  }

  #offer(x: readonly Ball[]): Rounded {
    const rounded = roundEach(x, this.#target.formats);
    if (rounded.every(({ value }, j) => value === this.best.x[j].value)) return this.best;
    const candidate = this.#judge(rounded);
    const lead = this.best.grade - candidate.grade || this.best.survey.error.value - candidate.survey.error.value;
    if (lead > 0) this.best = candidate;
    return candidate;
  }

  #judge(x: readonly Ball[]): Rounded {
    const { sites, witnesses, margin } = this.#search;
    const found = survey(sites, x, [...this.#knots, ...witnesses], ACCURACY);
    if (!x.every(isKnown) || this.#hasPole(x)) return { x, survey: { ...found, error: exactly(1e300) }, grade: 1e300 };
    const grade = found.peaks.reduce((worst, { branch: { role, constraint }, value: { value } }) => {
      if (role === "error" || value <= 0) return worst;
      if (constraint === null || value > this.#tolerance) return Math.max(worst, 2 + value);
      const slack = margin > 0 && role === "limit" ? 0 : SLACK[role] * found.error.value;
      return Math.max(worst, value > slack ? 1 : 0);
    }, 0);
    return { x, survey: found, grade };
  }

  /** Whether a denominator has changed its sign. */
  #hasPole(x: readonly Ball[]): boolean {
    const { sites, probes, x: optimum } = this.#target;
    const plain = new Midpoints(sites.on);
    const valueAt = (terms: readonly Ball[], at: readonly Ball[]): number =>
      plain.dot(at, terms, terms[at.length]).value;
    return probes.some(
      ({ denominator }) => denominator && valueAt(denominator, x) / valueAt(denominator, optimum) <= 0,
    );
  }
}

/** The variables that an equality holds alone, and one that sets the scale of a ratio where nothing else does. */
function pinnedBy(probes: readonly Site[]): number[] {
  const used = (terms: readonly Ball[]): number[] =>
    [...terms.keys()].filter((j) => terms[j].value !== 0 && j < terms.length - 1);
  const alone = probes
    .filter(({ branch }) => branch.role === "equality")
    .map(({ numerator }) => used(numerator))
    .filter((variables) => variables.length === 1);
  const isScaleFree = probes.every(
    ({ numerator, denominator }) => !numerator.at(-1)?.value && !denominator?.at(-1)?.value,
  );
  const scale = isScaleFree ? used(probes.find(({ denominator }) => denominator)?.denominator ?? []).slice(0, 1) : [];
  return [...alone.flat(), ...scale];
}

/** `formats` has one entry for each of the fit's variables. The search ends early at an error of `enough`. */
export function roundToFormats(
  search: Search,
  optimum: Optimum,
  formats: readonly FloatFormat[],
  tolerance: number,
  enough: number,
): Rounded {
  const rounding = new Rounding(search, optimum, formats, tolerance, enough);
  if (!rounding.isIdeal) rounding.run();
  return rounding.best;
}
