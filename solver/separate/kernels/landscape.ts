import { Program } from "../../evaluate/kernels/program.ts";
import { EPSILON } from "../../numeric/kernels/dense.ts";
import { SEARCH_GRACE_MS } from "../../numeric/kernels/codes.ts";
import { mustStop, now } from "../../numeric/kernels/host.ts";
import { mark, newVector, release, Vector } from "../../numeric/kernels/memory.ts";

const PROBES = 12;
/** The caller is asked whether to stop after this many samples. */
const BATCH = 256;

/** g(x, ·) at one x. */
@unmanaged
export class Landscape {
  readonly dimension: i32;
  /** Once the caller wants to stop, no more samples are taken: they count as −∞. A climb that has begun is finished. */
  isStopped: bool = false;
  private deadline: f64 = Infinity;
  private readonly single: Vector = newVector(1);

  constructor(
    private readonly valueProgram: Program,
    private readonly slopeProgram: Program,
  ) {
    this.dimension = valueProgram.dimension;
  }

  value(point: Vector): f64 {
    this.valueProgram.run(point, 1, this.single, this.single);
    return this.single[0];
  }

  values(points: Vector, count: i32, out: Vector): Vector {
    for (let first = 0; first < count; first += BATCH) {
      const taken = min(BATCH, count - first);
      const into = out.from(first);
      if (first > 0 && this.mustStop()) for (let k = 0; k < taken; k++) into[k] = -Infinity;
      else this.valueProgram.run(points.from(first * this.dimension), taken, into, into);
    }
    return out;
  }

  mustStop(): bool {
    if (this.deadline < Infinity) this.isStopped = now() > this.deadline;
    else if (mustStop()) this.deadline = now() + SEARCH_GRACE_MS;
    return this.isStopped;
  }

  /** Writes g, its gradient and its Hessian in the indices. */
  slopes(point: Vector, out: Vector): void {
    this.slopeProgram.run(point, 1, out, out);
  }

  newSlopes(): Vector {
    return newVector(this.slopeProgram.width);
  }

  /**
   * How much rounding disturbs g between two index points, measured by third differences over a stretch too short
   * for any true ripple. It tells a flat g from one with many peaks.
   */
  noise(from: Vector, to: Vector): f64 {
    return 4 * max(this.noiseAt(from, to, 0.2713), this.noiseAt(from, to, 0.8147));
  }

  private noiseAt(from: Vector, to: Vector, middle: f64): f64 {
    const before = mark();
    const dimension = this.dimension;
    const points = newVector(PROBES * dimension);
    for (let k = 0; k < PROBES; k++) {
      for (let axis = 0; axis < dimension; axis++)
        points[k * dimension + axis] = from[axis] + (to[axis] - from[axis]) * (middle + 3e-10 * f64(k));
    }
    const values = this.values(points, PROBES, newVector(PROBES));
    let noise: f64 = 0;
    for (let k = 3; k < PROBES; k++) {
      const difference = abs(values[k] - values[k - 3] - 3 * (values[k - 1] - values[k - 2]));
      if (difference < Infinity) noise = max(noise, max(difference, EPSILON * abs(values[k])));
    }
    release(before);
    return noise;
  }
}

export function createLandscape(values: Program, slopes: Program, x: Vector): Landscape {
  return new Landscape(values.bind(x), slopes.bind(x));
}

/** How far the highest value is above the lowest that is not −∞. */
export function reliefOf(values: Vector, count: i32): f64 {
  let highest: f64 = -Infinity;
  let lowest: f64 = Infinity;
  for (let k = 0; k < count; k++) {
    const value = values[k];
    if (value > highest) highest = value;
    if (value < lowest && value > -Infinity) lowest = value;
  }
  return highest - lowest;
}
