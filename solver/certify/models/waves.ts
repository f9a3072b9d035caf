/** One Taylor model for a whole sum of sines and cosines of one argument. */
import { BASIC_ERROR } from "../../expression/operators/outward.ts";
import { magnitude, middle, reach, type Interval } from "../../numeric/intervals/interval.ts";
import { padded, ROUNDOFF, UNDERFLOW } from "../../numeric/intervals/rounding.ts";
import { zeros } from "../../numeric/zeros.ts";
import type { Value } from "./functions.ts";
import type { Monomials } from "./monomials.ts";
import { compose, modelOf, type TaylorModel } from "./taylor.ts";

/** weight·cos(frequency·a + phase), or the same with the sine. Each of the three is bounded. */
export interface Wave {
  readonly isSine: boolean;
  readonly weight: Interval;
  readonly frequency: Interval;
  readonly phase: Interval;
}

/** A wave's series ends at a term below this share of its weight, which is lost in the rounding of the first. */
const NEGLIGIBLE = ROUNDOFF / 8;
/** For each wave: 1 for a sine, and the middle and the reach of its weight, its frequency and its phase. */
const ENTRIES = 7;

export class Waves {
  /** At least the size of the sum, anywhere. */
  readonly size: number;
  readonly #table: number[] = [];

  constructor(waves: readonly Wave[]) {
    let size = 0;
    for (const { isSine, weight, frequency, phase } of waves) {
      this.#table.push(Number(isSine));
      for (const range of [weight, frequency, phase]) this.#table.push(middle(range), reach(range, middle(range)));
      size += magnitude(weight);
    }
    this.size = padded(size, waves.length);
  }

  /** No derivative of a wave exceeds 1, so a shift of its angle moves it by no more, and the next term bounds the rest. */
  expand(basis: Monomials, a: Value): TaylorModel {
    const table = this.#table;
    const { order } = basis;
    const centre = a.model.terms[0];
    const scale = Math.max(reach(a.range, centre), 1e-140);
    const farthest = Math.abs(centre) + scale;
    const series = zeros(order + 1);
    let count = 1;
    let error = 0;
    let rounded = 0;
    let spread = 0;
    for (let at = 0; at < table.length; at += ENTRIES) {
      const weight = table[at + 1];
      const size = Math.abs(weight);
      const turn = table[at + 3] * scale;
      error += table[at + 2];
      // A wave that turns this far within the box is better bounded by its weight alone.
      if (!(Math.abs(turn) < 1 + order / Math.E)) {
        error += size;
        continue;
      }
      const swept = table[at + 3] * centre;
      const angle = swept + table[at + 5];
      let value = table[at] === 1 ? Math.sin(angle) : Math.cos(angle);
      let slope = table[at] === 1 ? Math.cos(angle) : -Math.sin(angle);
      const angleRounding = Math.abs(swept) + Math.abs(turn) + (table[at + 5] === 0 ? 0 : Math.abs(angle));
      const shift = ROUNDOFF * angleRounding + table[at + 4] * farthest + table[at + 6] + UNDERFLOW;
      // The slope within the box is at most that at the centre, plus its error, plus the angle from there.
      const steepness = Math.min(1, Math.abs(slope) + Math.abs(turn) + shift + 1e-15);
      const height = Math.abs(value);
      series[0] += weight * value;
      rounded += Math.abs(series[0]) + size * height;
      let term = turn;
      let k = 1;
      let own = 0;
      for (; k <= order && Math.abs(term) > NEGLIGIBLE; k++) {
        series[k] += weight * (term * slope);
        own += Math.abs(term);
        const next = -value;
        value = slope;
        slope = next;
        term *= turn / (k + 1);
      }
      count = Math.max(count, k);
      spread += size * own;
      error += size * (Math.abs(term) + steepness * shift + BASIC_ERROR * (height + own));
    }
    // A term of degree k took 2k roundings, and then one for each wave that was added to it.
    const steps = 2 * order + table.length / ENTRIES + 2;
    error = padded(error + ROUNDOFF * (rounded + steps * spread), 2 * steps + 16);
    const kept = series.slice(0, count);
    return count === 1 ? modelOf(kept, error) : compose(basis, kept, error, a.model, scale);
  }
}
