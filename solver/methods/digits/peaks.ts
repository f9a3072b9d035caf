/** The local maxima of the branches of a fit, in many digits. */
import { Tape } from "../../expression/digits/tape.ts";
import type { Branch } from "../../model/fit/fit.ts";
import type { Sites } from "../../model/fit/sites.ts";
import { isKnown, midpoint, negate, scale, ZERO, type Arithmetic, type Ball } from "../../numeric/digits/ball.ts";
import { simplestBetween } from "../../numeric/digits/points.ts";
import { samplesAround } from "./samples.ts";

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
const PARTS = 3;
/** Enough for bisection to close in on a corner. */
const MOST_STEPS = 120;

/** Newton's method on the slope, kept within a bracket, until less than `gain` is left to win. */
function climb(on: Arithmetic, tape: Tape, start: Peak, bracket: [Ball, Ball], gain: number, size: number): Peak {
  let best = start;
  for (let steps = 0, at = start.at; steps < MOST_STEPS; steps++) {
    const terms = tape.seriesAt(at, 3)[0].map((term) => (start.sign < 0 ? negate(term) : term));
    const [value, slope, bend] = terms;
    if (!isKnown(value)) break;
    const isBest = on.difference(value, best.value) >= 0;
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

function peaksOf(sites: Sites, branch: Branch, x: readonly Ball[], knots: readonly Ball[], accuracy: number): Peak[] {
  const { on } = sites;
  const tape = new Tape(on, [branch.formula], sites.spread(x));
  const samples = samplesAround(on, sites.spanOf(branch).inner, knots, PARTS)
    .map((at) => ({ at, value: tape.valuesAt(at)[0] }))
    .filter(({ value }) => isKnown(value));
  const size = samples.reduce((most, { value }) => Math.max(most, Math.abs(value.value)), 0);
  return (branch.isTwoSided ? ([1, -1] as const) : ([1] as const)).flatMap((sign) =>
    samples.flatMap(({ at, value }, k) => {
      const [before, after] = [samples[k - 1] ?? samples[k], samples[k + 1] ?? samples[k]];
      const [rise, fall] = [before, after].map((other) => sign * (value.value - other.value.value));
      const isTop = (k === 0 || rise > 0) && fall >= 0 && !(branch.isTwoSided && sign * value.value < 0);
      if (!isTop) return [];
      const peak = { branch, at, sign, value: sign < 0 ? negate(value) : value };
      const gain = accuracy * (branch.role === "error" ? size : Math.min(size, Math.abs(value.value) + accuracy));
      return samples.length === 1 ? peak : climb(on, tape, peak, [before.at, after.at], gain, size);
    }),
  );
}

/** Finds each peak's height to about the share `accuracy`. `knots` are where peaks were before. */
export function survey(sites: Sites, x: readonly Ball[], knots: readonly Ball[], accuracy: number): Survey {
  const { on, fit } = sites;
  const peaks = fit.branches.flatMap((branch) => peaksOf(sites, branch, x, knots, accuracy));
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
