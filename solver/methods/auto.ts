import { attempt, type Attempt, type Strategy } from "../run/attempt.ts";
import type { Run } from "../run/run.ts";
import { createStarts } from "../run/starts.ts";
import { exchange } from "./exchange/exchange.ts";
import { isDefined } from "./heights.ts";
import { smoothing } from "./smoothing.ts";

/** How many other starts are tried before a nonconvex problem is given up as infeasible or stalled. */
const RESCUE_STARTS = 8;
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
  const nextStart = createStarts(run, start, SEED + 1);
  for (let tries = 0; run.structure === "nonconvex" && tries < RESCUE_STARTS && !isFinal(best); tries++) {
    const other = nextStart();
    if (other) best = better(best, persist(run, other));
  }
  if (isFinal(best) || best.outcome.ending === "infeasible" || best.outcome.ending === "limit") return best;
  const smoothed = attempt(run, smoothing, best.isFeasible ? best.outcome.x : start);
  best = better(best, smoothed);
  return isFinal(best) || !isDefined(smoothed.heights)
    ? best
    : better(best, persist(run, smoothed.outcome.x, smoothed));
}

/**
 * The default. It starts with the exchange method, and where that fails falls back on other starts and on smoothing.
 */
export const auto: Strategy = (run, start) => {
  const best = persist(run, start);
  return isFinal(best) ? best : rescue(run, start, best);
};
