import { unscaleRay, type Scaling } from "../../evaluate/scaling.ts";
import { largest } from "../../numeric/dense.ts";
import type { Separation } from "../../separate/separation.ts";
import type { MethodInput } from "../method.ts";
import type { Iterate } from "./reduced-program.ts";
import { AIM, RUNAWAY } from "./tolerances.ts";

/** A direction in which the iterates run away, and a feasible point of moderate size where one has been seen. */
export interface Escape {
  readonly x: Float64Array;
  readonly separation: Separation;
  readonly ray: Float64Array;
}

/** Watches iterates for signs that the problem has no finite optimum. A variable cannot run towards a bound. */
export class Runaway {
  readonly #input: MethodInput;
  readonly #start: Float64Array;
  readonly #scaling: Scaling;
  #firstFeasible: Iterate | undefined;
  #last: { objective: number; size: number; growth: number; rate: number } | undefined;

  constructor(input: MethodInput, start: Float64Array, scaling: Scaling) {
    this.#input = input;
    this.#start = start;
    this.#scaling = scaling;
  }

  /** An escape, if `point` is far out and the objective falls ever faster, or if there is nothing more to be had. */
  watch(point: Iterate, hasEnded: boolean): Escape | null {
    const { objective, violation } = point.separation;
    if (violation <= this.#input.options.tolerance) this.#firstFeasible ??= point;
    const before = this.#last;
    const size = largest(this.#openMove(point));
    const growth = before ? Math.log(size / before.size) : 0;
    const rate = before ? (before.objective - objective) / growth : 0;
    const last = size === before?.size ? before : (this.#last = { objective, size, growth, rate });
    const speedsUp = before !== undefined && last.growth > 0 && last.rate > before.rate;
    const isLevel = last.rate < RUNAWAY.level * (Math.abs(objective) + AIM.objectiveFloor);
    const isOver = size > RUNAWAY.farthest || speedsUp || ((hasEnded || isLevel) && last.growth > RUNAWAY.stride);
    const hasEscaped = (size > RUNAWAY.far && isOver) || objective < RUNAWAY.abyss;
    if (!hasEscaped || point.violation > RUNAWAY.trailing * largest(point.x)) return null;
    const { unscaled, separation } = this.#firstFeasible ?? point;
    const { variables } = this.#scaling;
    const move = this.#openMove(point).map((share, j) => share * (1 + Math.abs(this.#start[j]) / variables[j]));
    return size > 0 ? { x: unscaled, separation, ray: unscaleRay(move, this.#scaling) } : null;
  }

  /** The move from the start, in multiples of each variable's size, with 0 for one that heads for a bound. */
  #openMove({ unscaled }: Iterate): Float64Array {
    const { lower, upper } = this.#input.model;
    const start = this.#start;
    return unscaled.map((value, j) =>
      Number.isFinite(value > start[j] ? upper[j] : lower[j])
        ? 0
        : (value - start[j]) / (this.#scaling.variables[j] + Math.abs(start[j])),
    );
  }
}
