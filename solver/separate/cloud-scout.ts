import { kernels, put, putList, putNumbers, type Address } from "../numeric/workspace/memory.ts";
import type { Piece } from "../evaluate/model.ts";
import { joinPoints, type Points } from "../evaluate/points.ts";
import { sampleRanges } from "./axis.ts";
import type { Peak } from "./peak.ts";
import { sampleCloud } from "./samples.ts";
import type { Scout } from "./space-search.ts";

interface Cloud extends Points {
  /** The positions at which each axis is scanned, one axis after another. A `where` set has none. */
  readonly scans: readonly number[];
  readonly scanLengths: readonly number[];
}

/** Surveys more indices than a grid can cover, from random points; see `kernels/cloud.ts`. */
export class CloudScout implements Scout {
  readonly #piece: Piece;
  #effort = 1;
  #cloud: Cloud;

  constructor(piece: Piece) {
    this.#piece = piece;
    this.#cloud = this.#sample();
  }

  deepen(): void {
    this.#effort = Math.min(16 * this.#effort, 256);
    this.#cloud = this.#sample();
  }

  survey(g: Address, _region: Address, lastPeaks: readonly Peak[]): Address {
    const { points, count, scans, scanLengths } = this.#cloud;
    const last = joinPoints(lastPeaks.slice(0, 2 * this.#piece.g.support.length + 2));
    return kernels.surveyCloud(
      g,
      put(points),
      count,
      3 * this.#effort,
      put(last.points),
      last.count,
      putNumbers(scans),
      putList(scanLengths),
    );
  }

  #sample(): Cloud {
    const { g, where, indexSet } = this.#piece;
    const isBox = where.length === 0;
    const axes = isBox ? indexSet.ranges.map((ranges) => sampleRanges(ranges, 12 * Math.sqrt(this.#effort))) : [];
    const cloud = sampleCloud(this.#piece, (isBox ? 24 : 6) * g.dimension * this.#effort);
    return { ...cloud, scans: axes.flat(), scanLengths: axes.map((axis) => axis.length) };
  }
}
