import type { NewtonModel } from "./newton-model.ts";
import type { PenaltyPoint } from "./penalty.ts";

/** Wolfe's conditions. Asking for a small slope lands a step in the valley that it crosses, where G shows its curvature. */
const DECREASE = 1e-4;
const FLATNESS = 0.8;
const MOST_TRIALS = 30;
/** Once some trial is good enough, the search for the floor of the valley is given this many in all. */
const PATIENCE = 10;

export interface Trial {
  readonly length: number;
  /** Null where G or its gradient is not finite. */
  readonly point: PenaltyPoint | null;
  readonly value: number;
  readonly slope: number;
}

/** The next length to try between a trial that is too short and one that is too long. */
function interpolate(short: Trial, long: Trial): number {
  const width = long.length - short.length;
  if (!long.point) return short.length + width / 4;
  const rise = (long.value - short.value) / width;
  // Where the tangents cross is the floor of a V, but only the middle of a parabola.
  const crossing = (long.slope - rise) / (long.slope - short.slope);
  let share = Math.abs(crossing - 0.5) < 0.1 ? short.slope / (short.slope - long.slope) : crossing;
  if (!(share > 0 && share < 1)) share = 0.3;
  if (short.length === 0 && rise > -1e3 * short.slope) share = Math.min(share, 0.1);
  return short.length + Math.max(share, 1e-6) * width;
}

/**
 * Searches along the Newton step, or, if that fails whole, along the arc that `correct` bends it into.
 * G may seem to rise by `allowance` and still count as having fallen. Returns null where no trial is lower.
 */
export function searchLine(
  model: NewtonModel,
  allowance: number,
  correct: () => Float64Array | null,
  interrupted: () => boolean,
): Trial | null {
  const { point: from, step, decrement } = model;
  let bend: Float64Array | null = null;
  const tryLength = (length: number): Trial => {
    const arc = bend;
    const point = from.penalty.along(from.x, length, arc ? step.map((entry, i) => entry + length * arc[i]) : step);
    if (!point?.differentiable) return { length, point: null, value: Infinity, slope: NaN };
    const chord = -point.slopeTo(from.x) / length;
    const slope = arc ? arc.reduce((sum, entry, i) => sum + length * entry * point.gradient[i], chord) : chord;
    return { length, point, value: point.value, slope };
  };
  const falls = ({ length, value }: Trial): boolean => value <= from.value - DECREASE * length * decrement + allowance;
  const overshoots = (trial: Trial): boolean => !falls(trial) || trial.slope > FLATNESS * decrement;

  let long = tryLength(1);
  if (long.point && overshoots(long)) {
    bend = correct();
    const bent = bend && tryLength(1);
    if (bent && bent.value < long.value) long = bent;
    else bend = null;
  }
  if (!overshoots(long)) return long;
  let short: Trial = { length: 0, point: from, value: from.value, slope: -decrement };
  let best = falls(long) && long.value < from.value ? long : null;
  const widths = [1];
  while (widths.length < (best ? PATIENCE : MOST_TRIALS) && !interrupted()) {
    const slow = long.length - short.length > (widths.at(-3) ?? Infinity) / 2;
    const trial = tryLength(slow ? (short.length + long.length) / 2 : interpolate(short, long));
    if (!overshoots(trial) && trial.slope >= -FLATNESS * decrement) return trial;
    if (falls(trial) && trial.value < (best ?? from).value) best = trial;
    if (overshoots(trial)) long = trial;
    else short = trial;
    widths.push(long.length - short.length);
  }
  return best;
}
