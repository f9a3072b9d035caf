import type { MovingSet, Piece } from "../../evaluate/model.ts";
import { pointAt, type Points } from "../../evaluate/points.ts";
import { rangeAt } from "../axis.ts";
import { nearestPeak } from "../nearest.ts";
import { patience } from "../patience.ts";
import { byHeight, type Peak, type PeakSearch } from "../peak.ts";
import { sampleCloud, sampleLattice } from "../samples.ts";
import { climbRidge, leastOf, type Ascent } from "./ridge.ts";

/** Samples a side, by the number of indices. More indices get random points. */
const SIDES = [0, 48, 15, 8];
const CLOUD_SAMPLES_AN_AXIS = 60;
/** A climb that comes within this share of the ranges of a summit is taken to end there. */
const SAME_SUMMIT = 1e-4;
const FEWEST_CLIMBS = 4;

/** The piece that g alone would make over the ranges. */
export function hostPiece({ constraint }: Piece, { host, alternatives }: MovingSet): Piece {
  return { constraint, g: alternatives[0], equality: false, indexSet: host, where: [] };
}

/** The search for a set that is all of its ranges or else empty, as a moving interval is once it has been rescaled. */
export function searchWhole({ host, alternatives }: MovingSet, plain: PeakSearch): PeakSearch {
  const dimension = host.names.length;
  const weigh = (x: Float64Array, { point, value }: Peak): Peak => {
    const values = [value, ...alternatives.slice(1).map((wall) => wall.value(x, point))];
    const least = Number.isNaN(value) && leastOf(values) > 0 ? NaN : leastOf(values);
    const chosen = Math.max(0, values.indexOf(least));
    return { point: Float64Array.of(...point, ...values.map((_, k) => Number(k === chosen))), value: least };
  };
  return {
    find: (x, floor) => plain.find(x, floor).map((peak) => weigh(x, peak)),
    climb: (x, point) => weigh(x, plain.climb(x, point.subarray(0, dimension))),
    remember: (point) => plain.remember(point.subarray(0, dimension)),
    deepen: () => plain.deepen(),
    highestWithin(x) {
      const [top] = plain.find(x, Infinity);
      return alternatives.slice(1).every((wall) => wall.value(x, top.point) >= 0) ? top.value : -Infinity;
    },
  };
}

/** The peaks of min(g, −h) over the ranges. Outside the set it rises towards the set, so even a tiny one is found. */
export class MovingSearch implements PeakSearch {
  readonly #piece: Piece;
  #set: MovingSet;
  readonly #remembered: Float64Array[] = [];
  #samples: Points & { readonly sides?: readonly number[] };
  readonly #mustStop: (() => boolean) | undefined;
  #effort = 1;
  #relief = 1;
  #lastPeaks: readonly Peak[] = [];

  constructor(piece: Piece, set: MovingSet, mustStop?: () => boolean) {
    this.#mustStop = mustStop;
    this.#piece = piece;
    this.#set = set;
    this.#samples = this.#sample();
  }

  find(x: Float64Array): Peak[] {
    const mustStop = patience(this.#mustStop);
    this.#follow(x);
    const { heights, undefinedAt } = this.#survey(x);
    if (undefinedAt)
      return [
        {
          point: Float64Array.of(...undefinedAt, ...this.#set.alternatives.map((_, k) => Number(k === 0))),
          value: NaN,
        },
      ];
    const most = (FEWEST_CLIMBS + 2 * this.#set.alternatives[0].support.length) * this.#effort;
    const starts = [
      ...this.#lastPeaks.slice(0, most).map(({ point }) => point),
      ...this.#remembered,
      ...this.#foothills(heights).slice(0, most),
    ];
    const peaks: Peak[] = [];
    const isKnown = (point: Float64Array): boolean => nearestPeak(this.#set.host, peaks, point).distance <= SAME_SUMMIT;
    for (const start of starts) {
      if (peaks.length > 0 && mustStop?.()) break;
      const peak = this.#climb(x, start, isKnown);
      if (peak && peak.value !== -Infinity) peaks.push(peak);
    }
    return (this.#lastPeaks = peaks.sort(byHeight));
  }

  climb(x: Float64Array, point: Float64Array): Peak {
    this.#follow(x);
    return this.#climb(x, point) ?? { point, value: -Infinity };
  }

  highestWithin(x: Float64Array): number {
    const tops = this.find(x).map(
      ({ point }) => climbRidge({ ...this.#ascent(x, point), withinSet: true }, point)?.value ?? -Infinity,
    );
    return Math.max(...tops);
  }

  remember(point: Float64Array): void {
    if (this.#remembered.push(point) > 8 * FEWEST_CLIMBS) this.#remembered.shift();
  }

  deepen(): void {
    this.#effort = Math.min(4 * this.#effort, 16);
    this.#samples = this.#sample();
  }

  #follow(x: Float64Array): void {
    if (!this.#set.hostAt) return;
    this.#set = { ...this.#set, host: this.#set.hostAt(x) };
    this.#samples = this.#sample();
  }

  #ascent(x: Float64Array, from: Float64Array): Ascent {
    const { host, alternatives } = this.#set;
    return {
      functions: alternatives,
      x,
      ranges: host.ranges.map((union, axis) => rangeAt(union, from[axis])),
      relief: this.#relief,
    };
  }

  #climb(x: Float64Array, from: Float64Array, isKnown?: Ascent["isKnown"]): Peak | null {
    const summit = climbRidge({ ...this.#ascent(x, from), isKnown }, from);
    if (!summit) return null;
    const isUndefined = summit.value > 0 && Number.isNaN(this.#set.alternatives[0].value(x, summit.point));
    return { point: Float64Array.of(...summit.point, ...summit.weights), value: isUndefined ? NaN : summit.value };
  }

  #sample(): Points {
    const piece = hostPiece(this.#piece, this.#set);
    const { dimension, support } = piece.g;
    if (dimension >= SIDES.length) return sampleCloud(piece, CLOUD_SAMPLES_AN_AXIS * dimension * this.#effort);
    const side = SIDES[dimension] * ((1 + support.length / 8) * this.#effort ** 2) ** (1 / dimension);
    return sampleLattice(piece, new Array<number>(dimension).fill(Math.ceil(side)));
  }

  /** The least alternative at each sample, and a sample in the set at which g is undefined, if there is one. */
  #survey(x: Float64Array): { heights: Float64Array; undefinedAt?: Float64Array } {
    const { points, count } = this.#samples;
    const tables = this.#set.alternatives.map((each) => {
      const values = new Float64Array(count);
      each.values(x, points, count, values);
      return values;
    });
    const values = new Float64Array(tables.length);
    const heights = tables[0].map((_, k) => {
      for (let i = 0; i < tables.length; i++) values[i] = tables[i][k];
      return leastOf(values);
    });
    const sizes = heights.filter(Number.isFinite).map(Math.abs).sort();
    this.#relief = sizes[sizes.length >> 1] || 1;
    const fault = heights.findIndex((height, k) => height > 0 && !(tables[0][k] < Infinity));
    return { heights, undefinedAt: fault >= 0 ? pointAt(this.#samples, fault) : undefined };
  }

  /** The samples that no neighbour along an axis exceeds, highest first. Random points have no neighbours. */
  #foothills(heights: Float64Array): Float64Array[] {
    const { sides = [] } = this.#samples;
    const isTop = (k: number): boolean => {
      for (let axis = sides.length - 1, stride = 1; axis >= 0; stride *= sides[axis--]) {
        const place = Math.floor(k / stride) % sides[axis];
        if (
          (place > 0 && heights[k - stride] >= heights[k]) ||
          (place + 1 < sides[axis] && heights[k + stride] > heights[k])
        )
          return false;
      }
      return heights[k] > -Infinity;
    };
    return [...heights.keys()]
      .filter(isTop)
      .sort((a, b) => heights[b] - heights[a])
      .map((k) => pointAt(this.#samples, k));
  }
}
