/** Runs the peak searches and the local method for the global search, and counts that in the search's units of work. */
import { recordIteration } from "../../methods/exchange/aims.ts";
import { exchange } from "../../methods/exchange/exchange.ts";
import type { Method } from "../../methods/method.ts";
import { isDefined, separate, settleLevel, type Separation } from "../../separate/separation.ts";
import { Attempt, attempt, stay } from "../attempt.ts";
import type { Run } from "../run.ts";
import { holdKinds, roundToKinds, withBounds } from "./held.ts";

/** What a search for the peaks of a piece counts for, by its indices, and if its set moves. */
const PEAK_WORK = { byIndices: [300, 4000, 20_000], moving: 100_000 };
/** What a step of the local method counts for, beside its searches for peaks. */
export const STEP_WORK = 15_000;
/** The method's first steps can carry it out of a narrow well. It is then kept within these multiples of the box's size. */
const TRUSTED_REACHES = [8, 0.5];

/** The leap to the search's point counts as an iteration, so that the record leads all the way to the answer. */
function leapAndExchange(there: Separation): Method {
  return (input) => {
    recordIteration(input, input.start, there, 0);
    return exchange(input);
  };
}

export class Descent {
  work = 0;
  readonly separationWork: number;
  readonly #run: Run;
  readonly #variables: readonly number[];

  /** `variables` are those that the search's boxes cover. */
  constructor(run: Run, variables: readonly number[], iterationLimit: number) {
    this.#run = { ...run, options: { ...run.options, iterationLimit } };
    this.#variables = variables;
    this.separationWork = run.model.pieces.reduce(
      (sum, { g, moving }) => sum + (moving ? PEAK_WORK.moving : PEAK_WORK.byIndices[Math.min(g.dimension, 2)]),
      PEAK_WORK.byIndices[1],
    );
  }

  separate(x: Float64Array, floor?: number): Separation {
    this.work += this.separationWork;
    return separate(this.#run, x, floor);
  }

  /** The objective with a level at its worst case; Infinity where another constraint is violated. */
  valueOf({ objective, tops }: Separation): number {
    const { model, options } = this.#run;
    const { level, constraints } = model.problem;
    let rise = level === null ? 0 : -Infinity;
    for (const [p, { constraint, g }] of model.pieces.entries()) {
      if (level !== null && constraints[constraint].definesLevel && g.support.includes(level))
        rise = Math.max(rise, tops[p]);
      else if (!(tops[p] <= options.tolerance)) return Infinity;
    }
    return Number.isFinite(objective + rise) ? objective + rise : Infinity;
  }

  /**
   * Attempts from x, whose peaks are `known`, each made only if the last will not do. Where x itself is known to be better, `box` holds the
   * corners of its box, and the attempts keep ever closer to it. Their iterations follow those of `before`.
   */
  *attemptsFrom(
    x: Float64Array,
    known: Separation,
    before: Attempt,
    box?: readonly Float64Array[],
  ): Generator<Attempt> {
    const rounded = roundToKinds(this.#run, x);
    const run = holdKinds(this.#run, rounded);
    const start = settleLevel(run, rounded);
    const there = start === x ? known : this.separate(start);
    if (!isDefined(there)) return;
    const method = leapAndExchange(there);
    yield this.#solve(run, method, start, before);
    if (!box) return;
    for (const multiple of TRUSTED_REACHES) {
      const near = this.#solve(this.#around(run, start, box, multiple), method, start, before);
      const measured = new Attempt(run, { ...near.proposal, active: undefined }, near.iterations);
      if (measured.isOptimal) yield measured;
    }
    yield attempt(run, stay, start, before);
  }

  #solve(run: Run, method: Method, start: Float64Array, before: Attempt): Attempt {
    const made = attempt(run, method, start, before);
    this.work += (made.iterations.length - before.iterations.length + 1) * (STEP_WORK + this.separationWork);
    return made;
  }

  #around(run: Run, start: Float64Array, [low, high]: readonly Float64Array[], multiple: number): Run {
    const [lower, upper] = [run.model.lower.slice(), run.model.upper.slice()];
    for (const j of this.#variables) {
      const reach = multiple * Math.min(high[j] - low[j], 1 + Math.abs(start[j]));
      lower[j] = Math.max(lower[j], start[j] - reach);
      upper[j] = Math.min(upper[j], start[j] + reach);
    }
    return withBounds(run, lower, upper);
  }
}
