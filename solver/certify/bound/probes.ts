/** Tangents at one point leave a curved function free to fall in most directions. Those at points around it hold it. */
import { addScaled, clamp, largest } from "../../numeric/dense.ts";
import { slopeAlong, type Cut } from "./cut.ts";
import type { Relaxation, Source } from "./relaxation.ts";

/** How often the length of a probe is adjusted, and by how much at most each time. */
const MOST_ADJUSTMENTS = 10;
const LARGEST_ADJUSTMENT = 1e3;
/** The first probe's length, as a share of the size of the centre. */
const FIRST_LENGTH = 1e-4;
/** A slope below this share of its terms may be rounding. */
const FAINT = 1e-10;

export class Probes {
  readonly #relaxation: Relaxation;
  /** The curved sources that have a weight, with their values at the centre. */
  readonly #curved: { readonly source: Source; readonly value: number }[];
  readonly #loss: number;
  #length: number;

  /** `loss` is how far the weighted tangents may lie below the functions at the centre. */
  constructor(relaxation: Relaxation, loss: number) {
    const { sources, cuts, centre } = relaxation;
    this.#relaxation = relaxation;
    this.#curved = sources.flatMap((source, k) =>
      source.isCurved && source.multiplier > 0 ? { source, value: cuts[k].value.low } : [],
    );
    this.#loss = loss;
    this.#length = FIRST_LENGTH * (1 + largest(centre));
  }

  get isNeeded(): boolean {
    return this.#curved.length > 0;
  }

  /** Adds the tangents a little way along a direction, as far out as the loss allows. Returns them. */
  along(direction: Float64Array): Cut[] {
    const { centre, problem } = this.#relaxation;
    const size = largest(direction, 0, centre.length);
    let [short, long] = [0, Infinity];
    let best: (Cut | null)[] = [];
    for (let tries = 0, length = this.#length; tries < MOST_ADJUSTMENTS && size > 0 && this.isNeeded; tries++) {
      const x = centre.map((value, j) =>
        clamp(value + (length * direction[j]) / size, problem.lower[j], problem.upper[j]),
      );
      const cuts = this.#curved.map(({ source }) => source.cutAt(x));
      const loss = this.#curved.reduce(
        (sum, { source, value }, k) => sum + source.multiplier * (value - (cuts[k]?.value.low ?? -Infinity)),
        0,
      );
      if (loss <= this.#loss) best = cuts;
      if (loss <= this.#loss && loss >= this.#loss / 100) {
        this.#length = length;
        break;
      }
      if (loss <= this.#loss) short = length;
      else long = length;
      // The loss grows with the square of the length as a rule, but not at a flat minimum or at a corner.
      const factor = clamp(Math.sqrt(this.#loss / 4 / Math.max(0, loss)), 1 / LARGEST_ADJUSTMENT, LARGEST_ADJUSTMENT);
      length = short > 0 && long < Infinity ? Math.sqrt(short * long) : length * factor;
    }
    best.forEach((cut, k) => this.#relaxation.add(this.#curved[k].source, cut));
    return best.filter((cut) => cut !== null);
  }

  /**
   * Probes both ways along directions in which all the cuts are level. The others are kept level on each new cut, which
   * makes them conjugate, so that weak curvature is not lost beside strong.
   */
  across(directions: Float64Array[], mustStop: () => boolean): void {
    for (let direction = directions.shift(); direction && !mustStop(); direction = directions.shift()) {
      const cuts = this.along(direction);
      this.along(direction.map((entry) => -entry));
      let unspent: Float64Array | null = direction;
      for (const cut of cuts) {
        const isSteep = (each: Float64Array): boolean => {
          const { slope, terms } = slopeAlong(cut, each);
          return Math.abs(slope) > FAINT * terms;
        };
        const pivot: Float64Array | undefined =
          unspent && isSteep(unspent) ? unspent : unspent ? undefined : directions.find(isSteep);
        if (!pivot) continue;
        if (pivot === unspent) unspent = null;
        else directions.splice(directions.indexOf(pivot), 1);
        const { slope } = slopeAlong(cut, pivot);
        for (const other of directions)
          addScaled(other, 0, -slopeAlong(cut, other).slope / slope, pivot, 0, other.length);
      }
    }
  }
}
