/** The local maxima of the branches of a fit, in many digits. */
import { Tape } from "../../expression/digits/tape.ts";
import type { Branch } from "../../model/fit/fit.ts";
import { formsOf, type Sites } from "../../model/fit/sites.ts";
import {
  exactly,
  isKnown,
  midpoint,
  negate,
  ONE,
  scale,
  widen,
  ZERO,
  type Arithmetic,
  type Ball,
} from "../../numeric/digits/ball.ts";
import { simplestBetween } from "../../numeric/digits/points.ts";
import { samplesAround } from "./samples.ts";
import { summitNear } from "./summit.ts";

export interface Peak {
  readonly branch: Branch;
  readonly at: Ball;
  readonly sign: 1 | -1;
  /** Of the formula times the sign. */
  readonly value: Ball;
}

export interface Survey {
  readonly peaks: readonly Peak[];
  /** The highest error. */
  readonly error: Ball;
  /** The highest value of a limit or an equality, or 0. */
  readonly violation: number;
  /** The largest radius of an error at a peak. */
  readonly radius: number;
}

/** Samples in each gap between the last peaks. */
const PARTS = 5;
/** A sample within this share of the accuracy of its peak stands for it. */
const AS_GOOD = 2 ** -12;
/** Enough for bisection to close in on a corner. */
const MOST_STEPS = 120;

/** Newton's method on the slope, kept within a bracket, until less than `gain` is left to win. */
function climb(on: Arithmetic, tape: Tape, start: Peak, bracket: [Ball, Ball], gain: number, size: number): Peak {
  let best = start;
  for (let steps = 0, at = start.at; steps < MOST_STEPS; steps++) {
    const terms = tape.seriesAt(at, 3)[0].map((term) => (start.sign < 0 ? negate(term) : term));
    const [value, slope, bend] = terms;
    if (!isKnown(value)) break;
    const isBest = steps === 0 || on.difference(value, best.value) >= 0;
    if (isBest) best = { ...start, at, value };
    const isSmooth = terms.length === 3 && isKnown(bend);
    if (!isSmooth && isBest) break;
    // A lower point closes the bracket on its side of the best one, whatever its slope.
    bracket[(isBest ? slope.value > 0 : on.difference(best.at, at) > 0) ? 0 : 1] = at;
    const width = on.difference(bracket[1], bracket[0]);
    if (width <= 0 || (isSmooth && isBest && Math.abs(slope.value) * width <= gain)) break;
    const isConcave = isSmooth && bend.value < 0;
    const rise = isConcave && isBest ? slope.value * (slope.value / (-4 * bend.value)) : Infinity;
    if (rise <= gain) break;
    const next = isConcave ? midpoint(on.subtract(at, scale(on.divide(midpoint(slope), midpoint(bend)), -1))) : at;
    const isInside = on.difference(next, bracket[0]) > 0 && on.difference(bracket[1], next) > 0;
    // The parabola's top is off by the cube of the step, so a short step need not be looked at.
    if (isInside && rise * Math.sqrt(rise / size) <= gain)
      return { ...start, at: next, value: on.add(value, scale(on.multiply(slope, on.subtract(next, at)), -1)) };
    at = isInside ? next : middleOf(on, ...bracket);
  }
  return best;
}

/** A round number near the middle, since corners tend to lie at those. */
function middleOf(on: Arithmetic, low: Ball, high: Ball): Ball {
  const third = midpoint(on.over(on.subtract(high, low), 3));
  return simplestBetween(on, midpoint(on.add(low, third)), midpoint(on.subtract(high, third)));
}

/** A branch at one point x. Its formula is made ready only where the sites do not tell enough. */
class Curve {
  readonly #sites: Sites;
  readonly #branch: Branch;
  readonly #z: readonly Ball[];
  #tape: Tape | null = null;
  /** The samples at which the branch is defined, and its values there. */
  readonly #samples: Ball[] = [];
  readonly #points: number[] = [];
  readonly #values: number[] = [];

  constructor(sites: Sites, branch: Branch, z: readonly Ball[], knots: readonly Ball[]) {
    this.#sites = sites;
    this.#branch = branch;
    this.#z = z;
    const samples = samplesAround(sites.on, sites.spanOf(branch).inner, knots, PARTS);
    const found = samples.map((at) => sites.at(branch, at));
    const products = sites.packing.products(formsOf(found.filter((site) => site !== null)), [z]);
    for (let k = 0, row = 0; k < samples.length; k++) {
      // Where a term has a pole, the sum may still have a limit.
      const value = found[k] ? products[row++] / (branch.denominator ? products[row++] : 1) : this.#valueAt(samples[k]);
      if (!Number.isFinite(value)) continue;
      this.#samples.push(samples[k]);
      this.#points.push(samples[k].value);
      this.#values.push(value);
    }
  }

  peaks(accuracy: number): Peak[] {
    const { role, isTwoSided } = this.#branch;
    const values = this.#values;
    const size = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const peaks: Peak[] = [];
    for (const sign of isTwoSided ? ([1, -1] as const) : ([1] as const)) {
      values.forEach((value, k) => {
        const isTop = !(sign * values[k - 1] >= sign * value) && !(sign * values[k + 1] > sign * value);
        if (!isTop || (isTwoSided && sign * value < 0)) return;
        const gain = accuracy * (role === "error" ? size : Math.min(size, Math.abs(value) + accuracy));
        peaks.push(this.#peakNear(k, sign, gain, size));
      });
    }
    return peaks;
  }

  get #formula(): Tape {
    const sites = this.#sites;
    return (this.#tape ??= new Tape(sites.on, [this.#branch.formula], sites.spread(this.#z.slice(0, -1))));
  }

  #valueAt(at: Ball): number {
    const [value] = this.#formula.valuesAt(at);
    return isKnown(value) ? value.value : NaN;
  }

  /** Interpolation finds most peaks. Corners, and heights that are wanted to more digits than doubles have, are climbed. */
  #peakNear(top: number, sign: 1 | -1, gain: number, size: number): Peak {
    const [branch, samples] = [this.#branch, this.#samples];
    const at = samples[top];
    const [before, after] = [samples[top - 1] ?? at, samples[top + 1] ?? at];
    const summit = summitNear(this.#points, this.#values, top, sign, gain);
    const height = sign * this.#values[top];
    // A sample that is as good as the top is kept, since its site is known.
    const isAtTop = summit.height - height <= AS_GOOD * gain;
    if (summit.doubt <= gain && (isAtTop || (summit.at > before.value && summit.at < after.value))) {
      const value = widen(exactly(isAtTop ? height : summit.height), this.#radiusAt(at));
      return { branch, at: isAtTop ? at : exactly(summit.at), sign, value };
    }
    const start = { branch, at, sign, value: exactly(height) };
    return climb(this.#sites.on, this.#formula, start, [before, after], gain, size);
  }

  /** What the radii of a site's terms leave open of its value. */
  #radiusAt(at: Ball): number {
    const site = this.#sites.at(this.#branch, at);
    if (site === null) return 0;
    const spread = this.#z.reduce((sum, { value }, j) => sum + Math.abs(value) * site.numerator[j].radius, 0);
    return site.denominator ? spread / Math.abs(this.#sites.on.dot(site.denominator, this.#z).value) : spread;
  }
}

/** Finds each peak's height to about the share `accuracy`. `knots` are where peaks were before. */
export function survey(sites: Sites, x: readonly Ball[], knots: readonly Ball[], accuracy: number): Survey {
  const { on, fit } = sites;
  const z = [...x, ONE];
  const peaks = fit.branches.flatMap((branch) => new Curve(sites, branch, z, knots).peaks(accuracy));
  let [error, violation]: [Ball | null, number] = [null, 0];
  for (const { branch, value } of peaks) {
    if (branch.role !== "error") violation = Math.max(violation, value.value);
    else if (error === null || on.difference(value, error) > 0) error = value;
  }
  const radius = Math.max(0, ...peaks.map(({ branch, value }) => (branch.role === "error" ? value.radius : 0)));
  return { peaks, error: error === null ? ZERO : midpoint(error), violation, radius };
}

/** The points of the peaks that lie in intervals. */
export const knotsOf = ({ peaks }: Survey): Ball[] =>
  peaks.filter(({ branch }) => branch.formula.usesIndex).map(({ at }) => at);
