/** The linear programs of a rational fit, in the homogeneous variables z of one orientation. */
import type { RatioReference } from "../../certify/fit/bound.ts";
import {
  denominatorAt,
  homogeneousForm,
  scaleForm,
  type Cut,
  type Orientation,
  type Site,
} from "../../model/fit/sites.ts";
import { exactly, negate, ONE, scale, ZERO, type Ball } from "../../numeric/digits/ball.ts";
import { Midpoints } from "../../numeric/digits/midpoints.ts";
import { bothSides } from "./cuts.ts";
import type { Search } from "./search.ts";
import { Simplex, type Row } from "./simplex.ts";

type Origin = (Cut & { readonly weight: Ball }) | "scale" | "normalisation";

export class RatioPrograms {
  /** Where the last iterate peaks. */
  peaks: ReadonlySet<Ball> = new Set();
  readonly #search: Search;
  readonly #orientation: Orientation;
  readonly #plain: Midpoints;

  constructor(search: Search, orientation: Orientation) {
    this.#search = search;
    this.#orientation = orientation;
    this.#plain = new Midpoints(search.sites.on);
  }

  /** The denominator is at least 1. */
  floors(pool: readonly Site[]): Row<Origin>[] {
    return pool
      .filter(({ branch }) => branch.role === "error")
      .map((site) => ({
        form: [...denominatorAt(site, this.#orientation).map(negate), ZERO, ONE],
        origin: "normalisation",
      }));
  }

  /** The least linearised error, among denominators that are at least 1. */
  begin(pool: readonly Site[]): Simplex<Origin> | null {
    return this.solve([...this.floors(pool), ...this.rows(pool, ZERO, () => ONE, false)], ZERO);
  }

  /** The least δ with |N| − level × D ≤ δ × |the denominator at z|. With `isRelaxed`, limits give way to δ too. */
  correct(
    pool: readonly Site[],
    z: readonly Ball[],
    level: Ball,
    isRelaxed: boolean,
  ): { simplex: Simplex<Origin>; normalisation: RatioReference["normalisation"] } | null {
    const plain = this.#plain;
    const weights = new Map(pool.map((site) => [site, exactly(Math.abs(this.denominator(site, z).value) || 1)]));
    const errors = pool.filter(({ branch }) => branch.role === "error");
    const normalisation = errors.map((site) => ({
      site,
      factor: exactly(1 / (errors.length * (weights.get(site) ?? ONE).value)),
    }));
    const mean = normalisation.reduce(
      (sum: readonly Ball[], { site, factor }) => plain.addScaled(sum, factor, denominatorAt(site, this.#orientation)),
      z.map(() => ZERO),
    );
    const rows: Row<Origin>[] = [
      { form: [...mean.map(negate), ZERO, ONE], origin: "normalisation" },
      { form: [...mean, ZERO, negate(ONE)], origin: "normalisation" },
      ...this.rows(pool, level, (site) => weights.get(site) ?? ONE, isRelaxed),
    ];
    const simplex = this.solve(rows, negate(scale(level, 1)));
    return simplex && { simplex, normalisation };
  }

  rows(pool: readonly Site[], level: Ball, weightOf: (site: Site) => Ball, isRelaxed: boolean): Row<Origin>[] {
    const { on, fit } = this.#search.sites;
    const rows = pool.flatMap(bothSides).map((cut): Row<Origin> => {
      const { role } = cut.site.branch;
      const weight = role === "error" || (isRelaxed && role === "limit") ? weightOf(cut.site) : ZERO;
      const form = [...homogeneousForm(on, cut, this.#orientation, level), negate(weight), ZERO];
      return { form, origin: { ...cut, weight } };
    });
    if (this.#orientation.scale === 0) return rows;
    const form = [...scaleForm(fit, this.#orientation), isRelaxed ? negate(ONE) : ZERO, ZERO];
    return [...rows, { form, origin: "scale" }];
  }

  solve(rows: readonly Row<Origin>[], floor: Ball): Simplex<Origin> | null {
    const { sites, mustStop } = this.#search;
    const start = [...sites.fit.variables.map(() => ZERO), this.#orientation.scale < 0 ? negate(ONE) : ONE];
    const simplex = new Simplex<Origin>(sites.packing, start, floor);
    // The last peaks are nearly the reference, and starting from them spares most of the pivots.
    const leading = rows.filter(({ origin }) => typeof origin !== "object" || this.peaks.has(origin.site.at));
    if (this.peaks.size > 0) simplex.solve(leading, mustStop);
    return simplex.solve(rows, mustStop) === "optimal" ? simplex : null;
  }

  denominator(site: Site, z: readonly Ball[]): Ball {
    return site.denominator === null ? ONE : this.#plain.dot(denominatorAt(site, this.#orientation), z);
  }
}
