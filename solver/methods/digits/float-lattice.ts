/** With their exponents fixed, floating-point coefficients are a lattice (Brisebarre and Chevillard 2007). */
import type { Site, Sites } from "../../model/fit/sites.ts";
import { ball, exactly, negate, ONE, scale, toFixed, topBit, type Ball } from "../../numeric/digits/ball.ts";
import { ReducedLattice } from "../../numeric/digits/lattice.ts";
import { Midpoints } from "../../numeric/digits/midpoints.ts";
import type { FloatFormat } from "../../numeric/float-formats.ts";
import type { Form } from "./closest.ts";

/** The real optimum, and what is to be rounded of it. */
export interface Target {
  readonly sites: Sites;
  readonly x: readonly Ball[];
  /** The places of the variables that may move. The others are of their format already. */
  readonly free: readonly number[];
  readonly formats: readonly FloatFormat[];
  /** The size of error that matters. */
  readonly unit: number;
  /** Where the distance from the optimum is measured. */
  readonly probes: readonly Site[];
}

/** The lattice's entries are whole numbers of this many bits for each unit of error. */
const RESOLUTION = 100;
/** An equality counts this many bits more than an error, so that the short vectors keep it. */
const EQUALITY_BITS = 6;

/** A site's value at x, and its slope in each variable. */
export function linearise(plain: Midpoints, site: Site, x: readonly Ball[]): { value: Ball; slopes: readonly Ball[] } {
  const { numerator, denominator } = site;
  const z = [...x, ONE];
  const top = plain.dot(numerator, z);
  if (denominator === null) return { value: top, slopes: numerator };
  const inverse = plain.divide(ONE, plain.dot(denominator, z));
  const value = plain.multiply(top, inverse);
  return {
    value,
    slopes: plain.addScaled(numerator, negate(value), denominator).map((s) => plain.multiply(s, inverse)),
  };
}

export class FloatLattice {
  readonly #target: Target;
  /** Free variable k is a whole multiple of 2^places[k]. */
  readonly #places: readonly number[];
  readonly #plain: Midpoints;
  readonly #recipes: readonly (readonly bigint[])[];
  /** The multiples at Babai's point, from which steps are counted. */
  readonly #origin: readonly bigint[];
  /** The reduced basis, as changes of the free variables. */
  readonly #steps: readonly (readonly Ball[])[];

  constructor(target: Target, places: readonly number[], mustStop: () => boolean) {
    const { sites, x, free, formats, unit, probes } = target;
    const plain = new Midpoints(sites.on);
    const bits = RESOLUTION - topBit(unit);
    const slopes = probes.map((site) => {
      const { slopes: all } = linearise(plain, site, x);
      return free.map((j) => scale(all[j], site.branch.role === "equality" ? EQUALITY_BITS : 0));
    });
    // A further entry for each variable makes leaving its binade cost a unit, and keeps the vectors independent.
    const vectors = free.map((j, k) => [
      ...slopes.map((row) => toFixed(row[k], bits + places[k])),
      ...free.map((_, i) => (i === k ? 1n << BigInt(RESOLUTION - formats[j].bits) : 0n)),
    ]);
    const lattice = new ReducedLattice(vectors, mustStop);
    const below = free.map((j, k) => toFixed(x[j], -places[k]));
    const shortfalls = free.map((j, k) => sites.on.subtract(ball(below[k], places[k], 0), x[j]));
    const offset = [...slopes.map((row) => toFixed(plain.dot(row, shortfalls), bits)), ...free.map(() => 0n)];
    this.#target = target;
    this.#places = places;
    this.#plain = plain;
    this.#recipes = lattice.recipes;
    this.#origin = lattice.cancel(offset).map((count, k) => below[k] + count);
    this.#steps = this.#recipes.map((recipe) => recipe.map((count, k) => ball(count, places[k], 0)));
  }

  /** The variables, after t[k] steps along each reduced vector k. They may be too long for their format. */
  pointAt(t: readonly number[] = []): Ball[] {
    const x = [...this.#target.x];
    this.#target.free.forEach((j, k) => {
      const multiple = t.reduce((sum, count, i) => sum + BigInt(count) * this.#recipes[i][k], this.#origin[k]);
      x[j] = ball(multiple, this.#places[k], 0);
    });
    return x;
  }

  /** A site's sides as forms in t, in units of `unit`. An equality may be off by `slack`. */
  formsAt(site: Site, unit: number, slack: number): Form[] {
    const { free } = this.#target;
    const { role, isTwoSided } = site.branch;
    const { value, slopes } = linearise(this.#plain, site, this.pointAt());
    const own = free.map((j) => slopes[j]);
    const size = role === "equality" ? Math.min(unit, slack) : unit;
    const terms = Float64Array.from(this.#steps, (step) => this.#plain.dot(own, step).value / size);
    return (isTwoSided ? [1, -1] : [1]).map((sign) => ({
      terms: terms.map((term) => sign * term),
      constant: (sign * value.value - (role === "equality" ? slack : 0)) / size,
      isError: role === "error",
    }));
  }

  /** Forms that keep each multiple within the bits of its format. */
  formatLimits(): Form[] {
    const { free, formats } = this.#target;
    return free.flatMap((j, k) => {
      const most = 2 ** formats[j].bits;
      return [1, -1].map((sign) => ({
        terms: Float64Array.from(this.#recipes, (recipe) => (sign * Number(recipe[k])) / most),
        constant: Number(BigInt(sign) * this.#origin[k] - BigInt(most)) / most,
        isError: false,
      }));
    });
  }
}

export const roundEach = (x: readonly Ball[], formats: readonly FloatFormat[]): Ball[] =>
  x.map(({ value }, j) => exactly(formats[j].round(value)));
