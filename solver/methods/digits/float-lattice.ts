/** With their exponents fixed, floating-point coefficients are a lattice (Brisebarre and Chevillard 2007). */
import { formsOf, type Site, type Sites } from "../../model/fit/sites.ts";
import { ball, exactly, negate, ONE, toFixed, topBit, ZERO, type Ball } from "../../numeric/digits/ball.ts";
import { reduceLattice } from "../../numeric/digits/lattice.ts";
import { Midpoints } from "../../numeric/digits/midpoints.ts";
import type { FloatFormat } from "../../numeric/float-formats.ts";
import type { Forms } from "./closest.ts";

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
  /** For each probe, its slope in each free variable. */
  readonly slopes: readonly (readonly Ball[])[];
}

/** The lattice's entries are whole numbers of this many bits for each unit of error. */
const RESOLUTION = 100;
/** An equality counts this many bits more than an error, so that the short vectors keep it. */
const EQUALITY_BITS = 6;

/** A site's slope in each variable, at x. */
export function slopesAt(plain: Midpoints, { numerator, denominator }: Site, x: readonly Ball[]): readonly Ball[] {
  if (denominator === null) return numerator;
  const z = [...x, ONE];
  const inverse = plain.divide(ONE, plain.dot(denominator, z));
  const value = plain.multiply(plain.dot(numerator, z), inverse);
  return plain.addScaled(numerator, negate(value), denominator).map((slope) => plain.multiply(slope, inverse));
}

export class FloatLattice {
  readonly #target: Target;
  /** Free variable k is a whole multiple of 2^places[k]. */
  readonly #places: readonly number[];
  readonly #recipes: readonly (readonly bigint[])[];
  /** The multiples at Babai's point, from which steps are counted. */
  readonly #origin: readonly bigint[];
  /** What a site's form is multiplied by to give its change at each step, and then its value at the origin. */
  #moves: readonly (readonly Ball[])[] | null = null;

  constructor(target: Target, places: readonly number[], mustStop: () => boolean) {
    const { sites, x, free, formats, unit, probes, slopes } = target;
    const plain = new Midpoints(sites.on);
    const scales = probes.map(
      ({ branch }) => RESOLUTION - topBit(unit) + (branch.role === "equality" ? EQUALITY_BITS : 0),
    );
    let bits = RESOLUTION;
    // A further entry for each variable makes leaving its binade cost a unit, and keeps the vectors independent.
    const vectors = free.map((j, k) => {
      const entries = slopes.map((row, i) => {
        bits = Math.max(bits, topBit(row[k].value) + scales[i] + places[k]);
        return toFixed(row[k], scales[i] + places[k]);
      });
      return entries.concat(free.map((_, i) => (i === k ? 1n << BigInt(RESOLUTION - formats[j].bits) : 0n)));
    });
    const below = free.map((j, k) => toFixed(x[j], -places[k]));
    const shortfalls = free.map((j, k) => sites.on.subtract(ball(below[k], places[k], 0), x[j]));
    const offset = [...slopes.map((row, i) => toFixed(plain.dot(row, shortfalls), scales[i])), ...free.map(() => 0n)];
    const { recipes, cancelling } = reduceLattice(vectors, offset, bits + topBit(free.length), mustStop);
    this.#target = target;
    this.#places = places;
    this.#recipes = recipes;
    this.#origin = cancelling.map((count, k) => below[k] + count);
  }

  /** The variables, after t[k] steps along each reduced vector k. They may be too long for their format. */
  pointAt(t: readonly number[] = []): Ball[] {
    const multiples = this.#origin.map((origin, k) =>
      t.reduce((sum, count, i) => sum + BigInt(count) * this.#recipes[i][k], origin),
    );
    return this.#withMultiples(this.#target.x, multiples);
  }

  /** The sides of the sites, in units of `unit`. An equality may be off by `slack`. A ratio is linearised at the origin. */
  formsAt(sites: readonly Site[], unit: number, slack: number): Forms {
    const { x } = this.#target;
    const still = x.map(() => ZERO);
    const moves = (this.#moves ??= [
      ...this.#recipes.map((recipe) => [...this.#withMultiples(still, recipe), ZERO]),
      [...this.pointAt(), ONE],
    ]);
    const products = this.#target.sites.packing.products(formsOf(sites), moves);
    const last = moves.length - 1;
    const forms: Forms = [];
    let top = 0;
    for (const { branch, denominator } of sites) {
      const isEquality = branch.role === "equality";
      const size = isEquality ? Math.min(unit, slack) : unit;
      const bottom = top + moves.length;
      const divisor = denominator ? products[bottom + last] : 1;
      const value = products[top + last] / divisor;
      for (let sign = 1; sign >= (branch.isTwoSided ? -1 : 1); sign -= 2) {
        for (let k = 0; k < last; k++)
          forms.push((sign * (products[top + k] - (denominator ? value * products[bottom + k] : 0))) / divisor / size);
        forms.push((sign * value - (isEquality ? slack : 0)) / size, Number(branch.role === "error"));
      }
      top = denominator ? bottom + moves.length : bottom;
    }
    return forms;
  }

  /** Forms that keep each multiple within the bits of its format. */
  formatLimits(): Forms {
    const { free, formats } = this.#target;
    return free.flatMap((j, k) => {
      const most = 2 ** formats[j].bits;
      return [1, -1].flatMap((sign) => [
        ...this.#recipes.map((recipe) => (sign * Number(recipe[k])) / most),
        Number(BigInt(sign) * this.#origin[k] - BigInt(most)) / most,
        0,
      ]);
    });
  }

  #withMultiples(given: readonly Ball[], multiples: readonly bigint[]): Ball[] {
    const x = [...given];
    this.#target.free.forEach((j, k) => (x[j] = ball(multiples[k], this.#places[k], 0)));
    return x;
  }
}

export const roundEach = (x: readonly Ball[], formats: readonly FloatFormat[]): Ball[] =>
  x.map(({ value }, j) => exactly(formats[j].round(value)));
