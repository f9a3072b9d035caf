import type { Piece } from "../compile/model.ts";
import { Climber } from "./climber.ts";
import { byHeight, type Peak, type PeakSearch } from "./peak.ts";
import type { Region } from "./region.ts";

/** A point from which to climb, with the most that the climb can be expected to reach. */
export interface Foothill extends Peak {
  readonly hope: number;
}

export interface Survey {
  readonly foothills: Foothill[];
  /** How much g varies over the index set. */
  readonly relief: number;
  /** How far apart the samples lie, in units of the box. */
  readonly spacing: number;
}

/** Samples an index set for the points from which to climb. */
export interface Scout {
  survey(x: Float64Array, lastPeaks: readonly Peak[]): Survey;
  deepen(): void;
}

/** The peak search for several indices. */
export class SpaceSearch implements PeakSearch {
  readonly #piece: Piece;
  readonly #region: Region;
  readonly #scout: Scout;
  readonly #climber: Climber;
  readonly #remembered: Float64Array[] = [];
  #mostClimbs: number;
  #lastPeaks: readonly Peak[] = [];
  #relief = 0;

  constructor(piece: Piece, region: Region, scout: Scout) {
    this.#piece = piece;
    this.#region = region;
    this.#scout = scout;
    this.#climber = new Climber(piece.g, region);
    this.#mostClimbs = 3 * piece.g.support.length + 24;
  }

  find(x: Float64Array, floor = -Infinity): Peak[] {
    const { foothills, relief, spacing } = this.#scout.survey(x, this.#lastPeaks);
    this.#relief = Number.isFinite(relief) ? relief : 0;
    const level = Math.min(floor, foothills.sort(byHeight)[0]?.value ?? floor);
    const peaks = this.#remembered.map((point) => this.climb(x, point));
    let climbs = this.#mostClimbs;
    for (const foothill of foothills) {
      if (foothill.hope < level) peaks.push(foothill);
      else if (climbs-- > 0) peaks.push(this.#climber.climb(x, foothill.point, spacing, this.#relief));
    }
    const distinct = this.#withoutRepeats(peaks.sort(byHeight).slice(0, 2 * this.#mostClimbs));
    if (distinct[0]?.value < Infinity) this.#lastPeaks = distinct;
    return distinct;
  }

  climb(x: Float64Array, point: Float64Array): Peak {
    return this.#climber.climb(x, point, 0.02, this.#relief);
  }

  remember(point: Float64Array): void {
    if (this.#remembered.push(point) > this.#mostClimbs) this.#remembered.shift();
  }

  deepen(): void {
    this.#scout.deepen();
    this.#mostClimbs = Math.min(4 * this.#mostClimbs, 50 * this.#piece.g.support.length + 400);
  }

  #withoutRepeats(peaks: readonly Peak[]): Peak[] {
    const { dimension, width } = this.#region;
    const kept: Peak[] = [];
    for (const peak of peaks) {
      let repeated = false;
      for (let k = 0; k < kept.length && !repeated; k++) {
        const { point } = kept[k];
        repeated = true;
        for (let axis = 0; axis < dimension && repeated; axis++)
          repeated = Math.abs(point[axis] - peak.point[axis]) <= 1e-6 * width[axis];
      }
      if (!repeated) kept.push(peak);
    }
    return kept;
  }
}
