import type { ModelFunction } from "../compile/model.ts";
import type { Peak } from "./peak.ts";

const here = new Float64Array(1);
/** g with its first and second derivative. */
const slopes = new Float64Array(3);

function measure(g: ModelFunction, x: Float64Array, position: number): number {
  here[0] = position;
  g.slopes(x, here, 1, slopes);
  return slopes[0];
}

export function peakAt(position: number, value: number): Peak {
  const point = new Float64Array(1);
  point[0] = position;
  return { point, value };
}

/**
 * Climbs from `start` to a local maximum of a function of one index within [left, right]. Newton steps find a
 * smooth peak; bisection finds a corner, a cusp or a jump, to the last bit. `relief` is how much g varies.
 */
export function climbLine(
  g: ModelFunction,
  x: Float64Array,
  start: number,
  left: number,
  right: number,
  relief: number,
): Peak {
  const width = right - left;
  let position = start;
  let value = measure(g, x, position);
  let slope = slopes[1];
  let curvature = slopes[2];
  let lastMove = Infinity;
  for (let round = 0; round < 120 && Number.isFinite(value); round++) {
    let direction = Math.sign(slope);
    // At an end, a slope of 0 may be the foot of a hill, and an undefined one a cusp.
    if (!direction && !(curvature <= 0)) direction = position === left ? 1 : position === right ? -1 : 0;
    const bound = direction > 0 ? right : left;
    if (!direction || bound === position) break;
    const step = -slope / curvature;
    const newton =
      curvature < 0 && Math.abs(step) > 0 && Math.abs(step) < Math.min(Math.abs(bound - position), 0.7 * lastMove);
    if (newton && Math.abs(step) <= 1e-7 * width && slope * step <= 1e-14 * relief)
      return peakAt(position + step, value + (slope * step) / 2);
    const trial = newton ? position + step : position * bound < 0 ? 0 : (position + bound) / 2;
    if (trial === position || trial === bound) break;
    const height = measure(g, x, trial);
    // So near the top, rounding can make the better point look lower.
    const nearer = newton && Math.abs(slopes[1]) <= 0.01 * Math.abs(slope) && value - height <= 1e-7 * relief;
    lastMove = newton ? Math.abs(step) : Infinity;
    if (height < value && !nearer) {
      if (direction > 0) right = trial;
      else left = trial;
    } else {
      if (direction > 0) left = position;
      else right = position;
      position = trial;
      value = height;
      slope = slopes[1];
      curvature = slopes[2];
    }
  }
  return peakAt(position, value);
}
