import { Scaling } from "../../../evaluate/kernels/scaling.ts";
import { largest } from "../../../numeric/kernels/dense.ts";
import { List, newList, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Separation } from "./separation.ts";
import { STILL_ON_RAY } from "./tolerances.ts";
import { WeightedPoints } from "./weighted-points.ts";

/** Where a loop ended. Its parts belong to that loop, and change when it runs again. */
@unmanaged
export class Outcome {
  /**
   * `direction` is the ray of an unbounded problem. At a saddle point it is a step along the constraints on which the
   * objective curves downward.
   */
  constructor(
    readonly ending: i32,
    readonly x: Vector,
    readonly active: WeightedPoints | null = null,
    readonly separation: Separation | null = null,
    readonly direction: Vector | null = null,
  ) {}

  /** For the caller: the ending, and then the address of each part, or 0. */
  report(): List {
    const active = this.active;
    const separation = this.separation;
    const report = newList(5);
    report.push(this.ending);
    report.push(changetype<i32>(this.x));
    report.push(active ? i32(active.report()) : 0);
    report.push(separation ? changetype<i32>(separation.record.numbers) : 0);
    report.push(changetype<i32>(this.direction));
    return report;
  }
}

/** A direction in the user's units, without the variables that hardly move. */
export function unscaleRay(ray: Vector, size: i32, scaling: Scaling): Vector {
  const length = largest(ray, size);
  const unscaled = newVector(size);
  for (let j = 0; j < size; j++)
    unscaled[j] = abs(ray[j]) > STILL_ON_RAY * length ? (ray[j] / length) * scaling.variables[j] : 0;
  return unscaled;
}
