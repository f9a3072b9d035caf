/** The centres of the stand-ins. Where those are only models, a step must be shown to gain before it is taken. */
import { middle } from "../../numeric/intervals/interval.ts";
import type { Reduced } from "./reduced.ts";

/** A step is cut by this factor until it gains, at most so many times. */
const BACKTRACKING = { factor: 0.3, most: 12 };
/** Marquardt's share of the diagonal: the first, and the factor by which it rises after a cut step and falls after a whole one. */
const DAMPING = { least: 1e-6, factor: 10 };

export class Descent {
  centre: Float64Array;
  damping = 0;
  readonly #reduced: Reduced;

  constructor(reduced: Reduced, start: Float64Array) {
    this.#reduced = reduced;
    this.centre = start;
  }

  leapTo(target: Float64Array): void {
    this.damping = this.damping > DAMPING.least ? this.damping / DAMPING.factor : 0;
    this.centre = target;
  }

  /** Goes as far towards the target as makes the objective better. */
  searchTowards(target: Float64Array): void {
    const { centre } = this;
    const merit = this.meritAt(centre);
    if (this.meritAt(target) <= merit) return this.leapTo(target);
    this.damping = Math.max(DAMPING.least, DAMPING.factor * this.damping);
    for (let cuts = 1; cuts <= BACKTRACKING.most && this.centre === centre; cuts++) {
      const x = centre.map((value, j) => value + BACKTRACKING.factor ** cuts * (target[j] - value));
      if (this.meritAt(x) < merit) this.centre = x;
    }
  }

  meritAt(x: Float64Array): number {
    const reduced = this.#reduced;
    const { objective, sense } = reduced.problem;
    return (sense === "minimize" ? 1 : -1) * middle(reduced.rangeOf(objective, x, reduced.estimate(x)));
  }
}
