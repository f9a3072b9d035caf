import { landscapeAt } from "../evaluate/resident.ts";
import { begin, kernels, NULL, put, take, type Address } from "../numeric/workspace/memory.ts";
import { NO_INDEX, type Piece } from "../evaluate/model.ts";
import { joinPoints, pointAt } from "../evaluate/points.ts";
import { MOST_CUTS, ROW_ENTRIES } from "../numeric/kernels/codes.ts";
import { byHeight, takePeaks, type Peak, type PeakSearch } from "./peak.ts";
import { putRegion } from "./region.ts";
import { coarseSample } from "./samples.ts";

/** A function is costly if one value takes this many milliseconds. */
const COSTLY = 0.05;

/** Samples an index set for the points from which to climb. */
export interface Scout {
  /** Returns the kernels' `Survey`, or NULL where it has made its samples denser and must be asked anew. */
  survey(g: Address, region: Address, lastPeaks: readonly Peak[]): Address;
  deepen(): void;
}

/** The peak search for several indices. The climbs are in `kernels/space.ts`. */
export class SpaceSearch implements PeakSearch {
  readonly #piece: Piece;
  readonly #scout: Scout;
  readonly #remembered: { point: Float64Array }[] = [];
  readonly #mustStop: (() => boolean) | undefined;
  #mostClimbs: number;
  #lastPeaks: readonly Peak[] = [];
  #relief = 0;
  /** The tangent planes of a `where` set in which a simplex search would be lost. */
  #cuts: Float64Array | null;

  constructor(piece: Piece, scout: Scout, mustStop?: () => boolean) {
    this.#mustStop = mustStop;
    this.#piece = piece;
    this.#scout = scout;
    this.#mostClimbs = 3 * piece.g.support.length + 24;
    this.#cuts = piece.where.length > 0 && piece.g.dimension > 3 ? NO_INDEX : null;
  }

  find(x: Float64Array, floor = -Infinity): Peak[] {
    const glimpse = this.#mustStop?.() ? this.#glimpse(x) : null;
    if (glimpse) return glimpse;
    for (;;) {
      begin(this.#mustStop);
      const g = landscapeAt(this.#piece.g, put(x));
      const region = putRegion(this.#piece);
      const survey = this.#scout.survey(g, region, this.#lastPeaks);
      if (survey === NULL) continue;
      this.#relief = kernels.reliefOfSurvey(survey);
      const peaks = this.#climbAll(g, region, survey, this.#remembered, floor);
      if (peaks[0]?.value < Infinity) this.#lastPeaks = peaks;
      return peaks;
    }
  }

  climb(x: Float64Array, point: Float64Array): Peak {
    begin(this.#mustStop);
    const g = landscapeAt(this.#piece.g, put(x));
    return this.#climbAll(g, putRegion(this.#piece), kernels.emptySurvey(this.#relief), [{ point }], 0)[0];
  }

  remember(point: Float64Array): void {
    if (this.#remembered.push({ point }) > this.#mostClimbs) this.#remembered.shift();
  }

  deepen(): void {
    this.#scout.deepen();
    this.#mostClimbs = Math.min(4 * this.#mostClimbs, 50 * this.#piece.g.support.length + 400);
  }

  /** For a costly function once the run must stop: the last peaks and a few samples, unrefined. Its slopes may not even be compiled yet. */
  #glimpse(x: Float64Array): Peak[] | null {
    const { g } = this.#piece;
    const samples = coarseSample(this.#piece);
    const points = [
      ...this.#lastPeaks.map(({ point }) => point),
      ...Array.from({ length: samples.count }, (_, k) => pointAt(samples, k)),
    ];
    let quickest = Infinity;
    const peaks = points.map((point) => {
      const began = performance.now();
      const value = g.value(x, point);
      quickest = Math.min(quickest, performance.now() - began);
      return { point, value };
    });
    return peaks.length > 0 && quickest > COSTLY ? peaks.sort(byHeight) : null;
  }

  #climbAll(
    g: Address,
    region: Address,
    survey: Address,
    known: readonly Pick<Peak, "point">[],
    floor: number,
  ): Peak[] {
    const { dimension } = this.#piece.g;
    const stride = ROW_ENTRIES + dimension;
    const rows = this.#cuts ? put(this.#cuts, this.#cuts.length, MOST_CUTS * stride) : NULL;
    const cuts = this.#cuts ? kernels.createCuts(dimension, rows, this.#cuts.length / stride) : NULL;
    const starts = known.length > 0 ? put(joinPoints(known).points) : NULL;
    const report = kernels.climbSurvey(g, region, cuts, survey, starts, known.length, floor, this.#mostClimbs);
    if (this.#cuts) this.#cuts = take(rows, new Float64Array(kernels.countCuts(cuts) * stride));
    return takePeaks(report, dimension);
  }
}
