import { largest } from "../../finite/dense.ts";
import type { Heights } from "../heights.ts";
import type { Surveyed } from "./reduced-program.ts";
import { unscaleRay, type Scaling } from "./scaling.ts";

/** Variables that have grown to this many times their typical size have run away. */
export const RUNAWAY = 1e14;
/** So has an objective that is about to overflow. */
const ABYSS = -1e150;

/** Watches iterates for signs that the problem has no finite optimum. */
export class Runaway {
  readonly #start: Float64Array;
  readonly #scaling: Scaling;
  #firstFeasible: Surveyed | undefined;

  constructor(start: Float64Array, scaling: Scaling) {
    this.#start = start;
    this.#scaling = scaling;
  }

  /** If `point` has run away, the direction, and a feasible point of moderate size where one has been seen. */
  watch(point: Surveyed, tolerance: number): { x: Float64Array; heights: Heights; ray: Float64Array } | null {
    const { variables } = this.#scaling;
    const start = this.#start;
    if (point.heights.violation <= tolerance) this.#firstFeasible ??= point;
    const far = point.unscaled.some((value, j) => Math.abs(value) > RUNAWAY * (variables[j] + Math.abs(start[j])));
    if (!(far || point.heights.objective < ABYSS) || point.violation > 1e-6 * largest(point.x)) return null;
    const { unscaled, heights } = this.#firstFeasible ?? point;
    return {
      x: unscaled,
      heights,
      ray: unscaleRay(
        point.unscaled.map((value, j) => (value - start[j]) / variables[j]),
        this.#scaling,
      ),
    };
  }
}
