import { newVector, Vector } from "../../numeric/kernels/memory.ts";
import { Landscape } from "./landscape.ts";
import { Peaks } from "./peaks.ts";

/** Climbs to local maxima of a function of one index. */
@unmanaged
export class LineClimber {
  /** Where the last climb ended. */
  readonly point: Vector = newVector(1);
  /** g with its first and second derivative. */
  private readonly slopes: Vector = newVector(3);

  /** `relief` is how much g varies. */
  constructor(
    private readonly g: Landscape,
    private readonly relief: f64,
  ) {}

  /**
   * Returns the height of a peak within [left, right]. Newton steps find a smooth one; bisection finds a corner,
   * a cusp or a jump, to the last bit.
   */
  climb(start: f64, left: f64, right: f64): f64 {
    const slopes = this.slopes;
    const width = right - left;
    let position = start;
    let value = this.measure(position);
    let slope = slopes[1];
    let curvature = slopes[2];
    let lastMove: f64 = Infinity;
    for (let round = 0; round < 120 && isFinite(value); round++) {
      let direction = slope > 0 ? 1 : slope < 0 ? -1 : 0;
      // At an end, a slope of 0 may be the foot of a hill, and an undefined one a cusp.
      if (direction === 0 && !(curvature <= 0)) direction = position === left ? 1 : position === right ? -1 : 0;
      const bound = direction > 0 ? right : left;
      if (direction === 0 || bound === position) break;
      const step = -slope / curvature;
      const newton = curvature < 0 && abs(step) > 0 && abs(step) < min(abs(bound - position), 0.7 * lastMove);
      if (newton && abs(step) <= 1e-7 * width && slope * step <= 1e-14 * this.relief) {
        position += step;
        value += (slope * step) / 2;
        break;
      }
      const trial = newton ? position + step : position * bound < 0 ? 0 : (position + bound) / 2;
      if (trial === position || trial === bound) break;
      const height = this.measure(trial);
      // So near the top, rounding can make the better point look lower.
      const nearer = newton && abs(slopes[1]) <= 0.01 * abs(slope) && value - height <= 1e-7 * this.relief;
      lastMove = newton ? abs(step) : Infinity;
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
    this.point[0] = position;
    return value;
  }

  private measure(position: f64): f64 {
    this.point[0] = position;
    this.g.slopes(this.point, this.slopes);
    return this.slopes[0];
  }
}

/** Walks uphill along the samples from `start`, and then refines. Reports the one peak. */
export function climbLine(g: Landscape, samples: Vector, count: i32, start: f64, relief: f64): Vector {
  const climber = new LineClimber(g, relief);
  let position = start;
  let after = 0;
  while (after < count - 1 && samples[after] <= position) after++;
  let before = max(0, after - 1);
  if (samples[before] === position) before = max(0, before - 1);
  climber.point[0] = start;
  let value = g.value(climber.point);
  const direction = g.value(samples.from(after)) > value ? 1 : -1;
  for (let k = direction > 0 ? after : before; k >= 0 && k < count; k += direction) {
    const next = g.value(samples.from(k));
    if (!(next > value)) break;
    position = samples[k];
    value = next;
    before = max(0, k - 1);
    after = min(count - 1, k + 1);
  }
  const peaks = new Peaks(1, 1);
  peaks.add(climber.point, climber.climb(position, samples[before], samples[after]));
  return peaks.report(peaks.order());
}
