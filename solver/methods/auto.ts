import { attempt, type Attempt, type Strategy } from "../run/attempt.ts";
import type { Run } from "../run/run.ts";
import { createStarts, heedlessStart } from "../run/starts.ts";
import { exchange } from "./exchange/exchange.ts";
import { isDefined } from "./heights.ts";
import { smoothing } from "./smoothing.ts";

/** How many other starts are tried before a nonconvex problem is given up as infeasible or stalled. */
const RESCUE_STARTS = 8;
const FURTHER_STARTS = 5;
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

/** Tries other starts, and some more if these show that there are several local optima. */
function lookAround(run: Run, start: Float64Array, first: Attempt): Attempt {
  const nextStart = createStarts(run, start, SEED);
  let best = first;
  // A start that is stationary already, as 0 often is, says nothing about what lies around it.
  let wanted = first.iterations.length === 0 ? FURTHER_STARTS : 1;
  for (let tries = 0; tries < wanted && !run.interruption(); tries++) {
    const other = (tries === 0 ? heedlessStart(run, start) : null) ?? nextStart();
    const tried = other && attempt(run, exchange, other);
    if (tried?.outcome.ending !== "converged" || !tried.isFeasible) continue;
    if (!tried.isLevelWith(first)) wanted = FURTHER_STARTS;
    if (tried.beats(best) && tried.isOptimal) best = tried;
  }
  return best;
}

/**
 * The default. It starts with the exchange method, and where that fails falls back on other starts and on
 * smoothing. A nonconvex problem gets a second opinion.
 */
export const auto: Strategy = (run, start) => {
  const best = persist(run, start);
  if (!isFinal(best)) return rescue(run, start, best);
  return run.structure === "nonconvex" && best.isOptimal ? lookAround(run, start, best) : best;
};
