import { attempt, type Attempt, type Strategy } from "../run/attempt.ts";
import type { Run } from "../run/run.ts";
import { pollForBetter } from "../run/poll.ts";
import { createStarts, freeMinimum } from "../run/starts.ts";
import { exchange } from "./exchange/exchange.ts";
import { recordIteration } from "./exchange/setting.ts";
import { isDefined, measureHeights } from "./heights.ts";
import type { Method } from "./method.ts";
import { smoothing } from "./smoothing.ts";

/** How many other starts are tried before a nonconvex problem is given up as infeasible or stalled. */
const RESCUE_STARTS = 8;
const MOST_MOVES = 5;
const SEED = 20_130;

/** Whether an attempt needs no second opinion. */
function isFinal(tried: Attempt): boolean {
  const { ending } = tried.outcome;
  const conclusive = ending === "unbounded" || (ending === "infeasible" && tried.run.structure !== "nonconvex");
  return conclusive || tried.run.interruption() !== null || tried.isOptimal;
}

function better(best: Attempt, other: Attempt): Attempt {
  return other.beats(best) ? other : best;
}

/** The exchange method, once more from where it stopped if need be: it then scales the problem afresh. */
function persist(run: Run, start: Float64Array, before?: Attempt): Attempt {
  const first = attempt(run, exchange, start, before);
  if (
    isFinal(first) ||
    first.outcome.ending === "infeasible" ||
    first.outcome.ending === "limit" ||
    !isDefined(first.heights)
  )
    return first;
  return better(first, attempt(run, exchange, first.outcome.x, first));
}

function rescue(run: Run, start: Float64Array, failed: Attempt): Attempt {
  let best = failed;
  const nextStart = createStarts(run, start, SEED);
  for (let tries = 0; run.structure === "nonconvex" && tries < RESCUE_STARTS && !isFinal(best); tries++) {
    const other = nextStart();
    if (other) best = better(best, persist(run, other));
  }
  if (isFinal(best) || best.outcome.ending === "infeasible" || best.outcome.ending === "limit") return best;
  const smoothed = attempt(
    run,
    (task) => ({ ...smoothing(task), smoothing: undefined }),
    best.isFeasible ? best.outcome.x : start,
  );
  best = better(best, smoothed);
  return isFinal(best) || !isDefined(smoothed.heights)
    ? best
    : better(best, persist(run, smoothed.outcome.x, smoothed));
}

/** A nonconvex feasible set may wall the start off from a point where no constraint matters at all. */
function feasibleFreeMinimum(run: Run, start: Float64Array): Float64Array | null {
  const point = run.model.objective.degree === 2 ? freeMinimum(run.model, start) : null;
  return point && measureHeights(run, point, Infinity).violation === 0 ? point : null;
}

/** The leap to a point that the poll found counts as an iteration, so that the record leads all the way to the answer. */
const leapAndExchange: Method = (task) => {
  recordIteration(task, task.start, measureHeights(task, task.start), 0);
  return exchange(task);
};

/** Moves on to better local optima for as long as a poll finds signs of them. */
function lookAround(run: Run, start: Float64Array, first: Attempt): Attempt {
  let best = first;
  for (let move = 0; move < MOST_MOVES && !run.interruption(); move++) {
    const sign = pollForBetter(best, start, move);
    const tried = sign && attempt(run, leapAndExchange, sign, best);
    if (!tried?.beats(best) || !(tried.isOptimal || tried.outcome.ending === "unbounded")) break;
    best = tried;
    if (!best.isOptimal) break;
  }
  return best;
}

/**
 * The default. It starts with the exchange method, and where that fails falls back on other starts and on
 * smoothing. The optimum of a nonconvex problem is challenged by a poll.
 */
export const auto: Strategy = (run, start) => {
  const first = persist(run, (run.structure === "nonconvex" ? feasibleFreeMinimum(run, start) : null) ?? start);
  const best = isFinal(first) || !isDefined(first.heights) ? first : rescue(run, start, first);
  return run.structure === "nonconvex" && best.isOptimal ? lookAround(run, start, best) : best;
};
