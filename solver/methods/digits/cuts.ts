/** Turns points into cuts, and copes with the points where a relative error divides by 0. */
import type { Branch } from "../../model/fit/fit.ts";
import type { Cut, Site, Sites } from "../../model/fit/sites.ts";
import { exactly, isKnown, midpoint, ONE, ZERO, type Ball } from "../../numeric/digits/ball.ts";
import type { Peak } from "./peaks.ts";
import { chebyshevPoints } from "./samples.ts";

/** How far, as a share of its interval, a point moves off a pole of a coefficient. */
const SIDESTEP = 2 ** -32;
/** A change in a term that is below this share of the level, that close to its pole, is meant to vanish. */
const VANISHING = 2 ** -16;

export const bothSides = (site: Site): Cut[] =>
  (site.branch.isTwoSided ? ([1, -1] as const) : ([1] as const)).map((sign) => ({ site, sign }));

export class Cuts {
  readonly #sites: Sites;
  /** Where coefficients are infinite, as that of c₀ is at 0 in a relative error of sin. */
  readonly #poles: { readonly branch: Branch; readonly at: Ball; readonly variables: readonly number[] }[];

  constructor(sites: Sites) {
    const { on, fit } = sites;
    this.#sites = sites;
    this.#poles = fit.branches.flatMap((branch) => {
      const [low, high] = sites.spanOf(branch).inner;
      const round = [ZERO, ONE].filter((at) => on.difference(at, low) > 0 && on.difference(high, at) > 0);
      return (branch.formula.usesIndex ? [low, high, ...round] : []).flatMap((at) => {
        const values = sites.valuesAt(branch, at);
        const variables = [...fit.variables.keys()].filter((j) => !isKnown(values[j]));
        return variables.length > 0 ? { branch, at, variables } : [];
      });
    });
  }

  /** The site at a point, or else just beside it. */
  siteNear(branch: Branch, at: Ball): Site | null {
    return this.#sites.at(branch, at) ?? this.#beside(branch, at, SIDESTEP);
  }

  atPeaks(peaks: readonly Peak[]): Cut[] {
    return peaks.flatMap(({ branch, at, sign }) => {
      const site = this.siteNear(branch, at);
      return site === null ? [] : { site, sign };
    });
  }

  /** The sites at the points that `pointsOf` gives for each branch. */
  sitesAt(pointsOf: (ends: readonly [Ball, Ball]) => readonly Ball[]): Site[] {
    return this.#sites.fit.branches.flatMap((branch) =>
      pointsOf(this.#sites.spanOf(branch).inner).flatMap((at) => this.siteNear(branch, at) ?? []),
    );
  }

  /** Enough Chebyshev points to hold every variable, and points so near each pole that its terms must cancel. */
  seeds(): Site[] {
    const { on, fit } = this.#sites;
    const spread = this.sitesAt((ends) => chebyshevPoints(on, ends, fit.variables.length + 1));
    const pinning = this.#poles.flatMap(({ branch, at, variables }) =>
      variables.slice(0, 4).flatMap((_, k) => this.#beside(branch, at, (k + 1) * SIDESTEP ** 2) ?? []),
    );
    return [...spread, ...pinning];
  }

  /**
   * The variables whose term has a pole, and that are all but a round number in x, with that number. Only at it exactly
   * can the poles of the terms cancel, so that the error has a limit.
   */
  pinned(x: readonly Ball[], level: number): Map<number, Ball> {
    const { on } = this.#sites;
    const pins = new Map<number, Ball>();
    for (const { branch, at, variables } of this.#poles) {
      const site = this.#beside(branch, at, SIDESTEP);
      if (site === null) continue;
      for (const j of variables) {
        const reach = (VANISHING * level) / Math.abs(site.numerator[j].value);
        const round = Math.abs(x[j].value) <= reach ? ZERO : exactly(Math.fround(x[j].value));
        if (Math.abs(on.difference(x[j], round)) <= reach) pins.set(j, round);
      }
    }
    return pins;
  }

  snap(x: readonly Ball[], level: number): readonly Ball[] {
    const pins = this.pinned(x, level);
    return x.map((value, j) => pins.get(j) ?? value);
  }

  #beside(branch: Branch, at: Ball, share: number): Site | null {
    const { on } = this.#sites;
    const [low, high] = this.#sites.spanOf(branch).inner;
    const step = share * on.difference(high, low);
    return this.#sites.at(branch, midpoint(on.add(at, exactly(on.difference(high, at) > step ? step : -step))));
  }
}
