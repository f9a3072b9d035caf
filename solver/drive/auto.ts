import { attempt, type Attempt, type Strategy } from "./attempt.ts";
import type { Run } from "./run.ts";
import { pollForBetter } from "./poll.ts";
import { createStarts, freeMinimum } from "./starts.ts";
import { exchange } from "../methods/exchange/exchange.ts";
import { recordIteration } from "../methods/exchange/aims.ts";
import { isDefined, separate } from "../separate/separation.ts";
import type { Method } from "../methods/method.ts";
import { smoothing } from "../methods/paper/smoothing.ts";

/** How many other starts are tried before a nonconvex problem is given up as infeasible or stalled. */
const RESCUE_STARTS = 8;
const MOST_MOVES = 5;
const SEED = 20_130;

/** Whether an attempt needs no second opinion. */
function isFinal(tried: Attempt): boolean {
  const { ending } = tried.proposal;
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
    first.proposal.ending === "infeasible" ||
    first.proposal.ending === "limit" ||
    !isDefined(first.separation)
  )
    return first;
  return better(first, attempt(run, exchange, first.proposal.x, first));
}

function rescue(run: Run, start: Float64Array, failed: Attempt): Attempt {
  let best = failed;
  const nextStart = createStarts(run, start, SEED);
  for (let tries = 0; run.structure === "nonconvex" && tries < RESCUE_STARTS && !isFinal(best); tries++) {
    const other = nextStart();
    if (other) best = better(best, persist(run, other));
  }
  if (isFinal(best) || best.proposal.ending === "infeasible" || best.proposal.ending === "limit") return best;
  const smoothed = attempt(
    run,
    (input) => ({ ...smoothing(input), smoothing: undefined }),
    best.isFeasible ? best.proposal.x : start,
  );
  best = better(best, smoothed);
  return isFinal(best) || !isDefined(smoothed.separation)
    ? best
    : better(best, persist(run, smoothed.proposal.x, smoothed));
}

/** A nonconvex feasible set may wall the start off from a point where no constraint matters at all. */
function feasibleFreeMinimum(run: Run, start: Float64Array): Float64Array | null {
  const point = run.model.objective.degree === 2 ? freeMinimum(run.model, start) : null;
  return point && separate(run, point, Infinity).violation === 0 ? point : null;
}

/** The leap to a point that the poll found counts as an iteration, so that the record leads all the way to the answer. */
const leapAndExchange: Method = (input) => {
  recordIteration(input, input.start, separate(input, input.start), 0);
  return exchange(input);
};

/** Moves on to better local optima for as long as a poll finds signs of them. */
function lookAround(run: Run, start: Float64Array, first: Attempt): Attempt {
  let best = first;
  for (let move = 0; move < MOST_MOVES && !run.interruption(); move++) {
    const sign = pollForBetter(best, start, move);
    const tried = sign && attempt(run, leapAndExchange, sign, best);
    if (!tried?.beats(best) || !(tried.isOptimal || tried.proposal.ending === "unbounded")) break;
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
  const best = isFinal(first) || !isDefined(first.separation) ? first : rescue(run, start, first);
  return run.structure === "nonconvex" && best.isOptimal ? lookAround(run, start, best) : best;
};
