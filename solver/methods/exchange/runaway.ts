import { largest } from "../../numeric/dense.ts";
import type { Separation } from "../../separate/separation.ts";
import type { Iterate } from "./reduced-program.ts";
import { unscaleRay, type Scaling } from "../../evaluate/scaling.ts";

/** Variables that have grown to this many times their typical size have run away. */
export const RUNAWAY = 1e14;
/** So has an objective that is about to overflow. */
const ABYSS = -1e150;

/** Watches iterates for signs that the problem has no finite optimum. */
export class Runaway {
  readonly #start: Float64Array;
  readonly #scaling: Scaling;
  #firstFeasible: Iterate | undefined;

  constructor(start: Float64Array, scaling: Scaling) {
    this.#start = start;
    this.#scaling = scaling;
  }

  /** If `point` has run away, the direction, and a feasible point of moderate size where one has been seen. */
  watch(point: Iterate, tolerance: number): { x: Float64Array; separation: Separation; ray: Float64Array } | null {
    const { variables } = this.#scaling;
    const start = this.#start;
    if (point.separation.violation <= tolerance) this.#firstFeasible ??= point;
    const far = point.unscaled.some((value, j) => Math.abs(value) > RUNAWAY * (variables[j] + Math.abs(start[j])));
    if (!(far || point.separation.objective < ABYSS) || point.violation > 1e-6 * largest(point.x)) return null;
    const { unscaled, separation } = this.#firstFeasible ?? point;
    return {
      x: unscaled,
      separation,
      ray: unscaleRay(
        point.unscaled.map((value, j) => (value - start[j]) / variables[j]),
        this.#scaling,
      ),
    };
  }
}
