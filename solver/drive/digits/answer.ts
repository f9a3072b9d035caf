/** From the real optimum of a fit to the numbers that are returned, and what is proved of them. */
import { checkFit, type FitCheck } from "../../certify/fit/check.ts";
import { knotsOf, survey } from "../../methods/digits/peaks.ts";
import { roundToFormats } from "../../methods/digits/rounding.ts";
import type { Optimum, Search } from "../../methods/digits/search.ts";
import type { Fit } from "../../model/fit/fit.ts";
import type { Sites } from "../../model/fit/sites.ts";
import { MOST_DIGITS, type Options } from "../../model/options.ts";
import { exactly, type Ball } from "../../numeric/digits/ball.ts";
import { readDecimal, writeDecimal, writeExactly } from "../../numeric/digits/decimal.ts";
import { FLOAT_FORMATS, type FloatFormat } from "../../numeric/float-formats.ts";
import { widthOfWorstCase } from "../gap.ts";
import { bitsFor, boundBelow, checkingSites, findOptimum, type SearchSettings } from "./optimum.ts";

/** Values of a fit's variables. */
export interface Coefficients {
  readonly doubles: readonly number[];
  /** Decimals, where those are the answer. */
  readonly decimals: readonly string[] | null;
  /** About the largest error of the answer, and that of the doubles where they were sought apart from it. */
  readonly error: number;
  readonly errorOfDoubles?: number;
}

export interface Answer extends Coefficients {
  readonly check: FitCheck;
  /** No real point has a lower error. */
  readonly bound: number;
  /** Whether the search ran its course, and found nothing better. */
  readonly isConverged: boolean;
  /** Whether the real optimum has no error, as far as the precision tells. */
  readonly isExact: boolean;
  readonly bits: number;
  /** What the precision resolves of an error. */
  readonly resolution: number;
}

export interface FitJob extends Pick<SearchSettings, "mustStop" | "record"> {
  readonly options: Options;
  /** Runs a proof on the budget of all proofs. */
  readonly prove: <Value>(proof: (mustStop: () => boolean) => Value) => Value;
  /** A point from elsewhere, to be checked in place of the optimum. */
  readonly given?: Pick<Coefficients, "doubles" | "decimals">;
}

/** The exchange's accuracy where no digits are asked for, and where a format is; and the range of the proof's. */
const ACCURACY = { exchange: 1e-11, beforeRounding: 1e-7, loosestProof: 5e-8, closestProof: 1e-12 };
/** An exchange that stalls within this share of its bound has converged for all purposes. */
const CLOSE_ENOUGH = 1e-6;
/** With `strict`, limits are kept this share of the error below 0. */
const STRICT_MARGIN = 1e-9;
/** How often the exchange is repeated with a peak that only the proof saw. */
const MOST_LESSONS = 3;

const formatsOf = ({ problem, variables }: Fit): FloatFormat[] =>
  variables.map((j) => FLOAT_FORMATS[problem.kinds.get(j)?.name === "float32" ? "float32" : "float64"]);

const ballsOf = ({ on }: Sites, { doubles, decimals }: Pick<Coefficients, "doubles" | "decimals">): Ball[] =>
  decimals?.map((decimal) => readDecimal(on, decimal)) ?? doubles.map(exactly);

/** The optimum to `digits` digits. A variable on a bound has all the digits of that bound. */
function inDecimals({ sites, witnesses }: Search, optimum: Optimum, digits: number): Coefficients {
  const { on, fit } = sites;
  const decimals = optimum.x.map((value, j) => {
    const decimal = writeDecimal(value, digits);
    const [lower, upper] = [fit.problem.lower[fit.variables[j]], fit.problem.upper[fit.variables[j]]];
    const isPast = (bound: number, sign: number): boolean =>
      Number.isFinite(bound) && sign * on.difference(readDecimal(on, decimal), exactly(bound)) > 0;
    return isPast(lower, -1) ? writeExactly(lower) : isPast(upper, 1) ? writeExactly(upper) : decimal;
  });
  const x = decimals.map((decimal) => readDecimal(on, decimal));
  const { error } = survey(sites, x, [...knotsOf(optimum.survey), ...witnesses], ACCURACY.exchange);
  return { doubles: decimals.map(Number), decimals, error: error.value };
}

function coefficientsFor(search: Search, optimum: Optimum, options: Options): Coefficients {
  const { fit } = search.sites;
  const hasFormats = fit.problem.kinds.size > 0;
  if (options.digits > 0 && !hasFormats) return inDecimals(search, optimum, options.digits);
  const best = optimum.survey.error.value;
  const allowed = widthOfWorstCase(fit.problem, best, options.gap) / 2;
  const rounded = roundToFormats(search, optimum, formatsOf(fit), options.tolerance, best + (hasFormats ? 0 : allowed));
  const doubles = rounded.x.map(({ value }) => value);
  const error = rounded.survey.error.value;
  const suffices = rounded.grade === 0 && (error <= best + allowed || optimum.ending !== "converged");
  if (hasFormats || suffices)
    return { doubles, decimals: options.digits > 0 ? doubles.map(writeExactly) : null, error };
  for (let digits = 30; ; digits += 10) {
    const longer = inDecimals(search, optimum, digits);
    if (longer.error <= best * (1 + ACCURACY.loosestProof) || digits >= MOST_DIGITS)
      return { ...longer, doubles, errorOfDoubles: error };
  }
}

/** Null where the exchange finds no point, as when the constraints conflict. */
export function answerFit(fit: Fit, { options, mustStop, record, prove, given }: FitJob): Answer | null {
  const accuracy = Math.min(
    fit.problem.kinds.size > 0 ? ACCURACY.beforeRounding : ACCURACY.exchange,
    options.gap / 16,
    10 ** -(given ? 0 : options.digits),
  );
  const margin = options.strict ? STRICT_MARGIN : 0;
  let witnesses: readonly Ball[] = [];
  for (let lessons = 0, bits = bitsFor(fit, accuracy); ; lessons++) {
    const found = findOptimum(fit, bits, { accuracy, margin, witnesses, mustStop, record });
    if (found === null) return null;
    const { search, optimum } = found;
    const sites = checkingSites(search.sites);
    const own = coefficientsFor(search, optimum, options);
    const errorOf = (x: readonly Ball[]): number => survey(sites, x, knotsOf(optimum.survey), accuracy).error.value;
    const coefficients = given ? { ...given, error: errorOf(ballsOf(sites, given)) } : own;
    const { error } = coefficients;
    const resolution = optimum.resolution;
    const size = Math.abs(error);
    const wanted = Math.min(ACCURACY.loosestProof * size, widthOfWorstCase(fit.problem, size, options.gap) / 16);
    const slack = Math.max(wanted, ACCURACY.closestProof * size, resolution);
    const goal = {
      estimate: error,
      slack,
      tolerance: options.tolerance,
      ceiling: options.strict ? 0 : options.tolerance,
    };
    const check = prove((isLate) => checkFit(sites, ballsOf(sites, coefficients), { ...goal, mustStop: isLate }));
    const wasMissed = check.seen > error + 16 * slack || check.proof.feasibility.verdict === "violated";
    bits = search.sites.on.bits;
    if (!given && (wasMissed || check.bound === Infinity) && lessons < MOST_LESSONS && !mustStop()) {
      const fresh = check.witnesses.filter((at) => !witnesses.some(({ value }) => value === at.value));
      witnesses = [...witnesses, ...fresh];
      if (fresh.length > 0) continue;
    }
    const bound = prove(() => boundBelow(search, optimum));
    const isOptimal = optimum.ending !== "stalled" || optimum.survey.error.value <= bound * (1 + CLOSE_ENOUGH);
    const isConverged =
      isOptimal && !mustStop() && check.seen <= own.error + Math.max(16 * slack, CLOSE_ENOUGH * own.error);
    return { ...coefficients, check, bound, isConverged, isExact: optimum.ending === "exact", bits, resolution };
  }
}
