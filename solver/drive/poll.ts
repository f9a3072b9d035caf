import { NO_INDEX } from "../evaluate/model.ts";
import { separate } from "../separate/separation.ts";
import type { Attempt } from "./attempt.ts";
import { freeMinimum, scatterAround } from "./starts.ts";

/** How many random points are polled around each of the optimum and the start; more once a poll has succeeded. */
const RANDOM_POINTS = 12;
/** How many of the points may get a peak search. */
const MOST_SEARCHES = 6;
/** Violation is priced at this many times the sum of the multipliers, to leave room for curvature. */
const HIGH_MARKUP = 50;
/** Less where there are equalities, which no polled point can meet, or once a poll has succeeded. */
const MARKUP = 4;

function* candidates(
  { run: { model }, proposal: { x } }: Attempt,
  start: Float64Array,
  round: number,
): Generator<Float64Array> {
  const free = freeMinimum(model, x);
  if (free) {
    yield free;
    for (let j = 0; j < Math.min(x.length, RANDOM_POINTS); j++) yield x.with(j, free[j]);
  }
  const draws = [scatterAround(model, x, 2 * round), scatterAround(model, start, 2 * round + 1)];
  for (let k = 0; k < 2 * RANDOM_POINTS * (round === 0 ? 1 : 6); k++) yield draws[k % 2]();
}

/**
 * Looks for a sign that a local optimum is not global: a point at which f + penalty · violation is lower, for a
 * penalty above the multipliers. A convex problem has none. Most points fail on f and the active index points alone,
 * so the poll costs far less than another start.
 */
export function pollForBetter(optimum: Attempt, start: Float64Array, round: number): Float64Array | null {
  const { run, separation, stationarity } = optimum;
  const { objective, pieces, problem } = run.model;
  // A worst case is lower at a random point all but never.
  if (problem.level !== null) return null;
  const goal = separation.objective - 1e-6 * Math.abs(separation.objective) - 1e-8;
  const penalty =
    (round > 0 || pieces.some(({ equality }) => equality) ? MARKUP : HIGH_MARKUP) *
    stationarity.points.reduce((sum, { multiplier }) => sum + Math.abs(multiplier), 0);
  // With no multiplier to go by, only a feasible point is a sign.
  const price = (violation: number): number =>
    violation <= run.options.tolerance ? 0 : (penalty || Infinity) * violation;
  let searches = MOST_SEARCHES;
  for (const candidate of candidates(optimum, start, round)) {
    const room = goal - objective.value(candidate, NO_INDEX);
    const blocks = ({ piece, point }: { piece: number; point: Float64Array }): boolean => {
      const value = pieces[piece].g.value(candidate, point);
      return !(price(pieces[piece].equality ? Math.abs(value) : value) < room);
    };
    if (!(room > 0) || stationarity.points.some(blocks)) continue;
    if (price(separate(run, candidate, Infinity).violation) < room) return candidate;
    if (--searches === 0) break;
  }
  return null;
}
