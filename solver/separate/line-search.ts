import type { Piece } from "../evaluate/model.ts";
import { programOf } from "../evaluate/resident.ts";
import { clamp } from "../numeric/dense.ts";
import type { Range } from "../numeric/intervals/boxes.ts";
import { begin, kernels, put, putList } from "../numeric/workspace/memory.ts";
import { rangeAt, sampleRange, totalLength } from "./axis.ts";
import { takePeaks, type Peak, type PeakSearch, type ResidentSearch } from "./peak.ts";
import { isInside } from "./region.ts";
import { SampledRange } from "./sampled-range.ts";

/** How finely a `where` condition on one index is scanned for the ranges in which it holds. */
const WHERE_SAMPLES = 2000;

/** An endless range has about this many times the features of a finite one. */
const STRETCHED_DENSITY = 6;

/** The peak search for one index. */
export class LineSearch implements PeakSearch {
  readonly #piece: Piece;
  readonly #mustStop: (() => boolean) | undefined;
  readonly #ranges: SampledRange[];

  constructor(piece: Piece, mustStop?: () => boolean) {
    this.#mustStop = mustStop;
    this.#piece = piece;
    const ranges = rangesOf(piece);
    const length = totalLength(ranges) || 1;
    // A function with n free coefficients can ripple about n/2 times.
    const isEndless = piece.indexSet.stretched?.includes(0);
    const count = (22 + 3 * piece.g.support.length) * (isEndless ? STRETCHED_DENSITY : 1);
    this.#ranges = ranges.map(
      (range) => new SampledRange(piece.g, range, Math.max(16, Math.ceil((count * (range[1] - range[0])) / length))),
    );
  }

  find(x: Float64Array, floor = -Infinity): Peak[] {
    begin(this.#mustStop);
    const search = this.put();
    const peaks = takePeaks(kernels.findPeaks(search.address, put(x), floor), 1);
    search.takeBack();
    return peaks;
  }

  put(): ResidentSearch {
    const { g, indexSet } = this.#piece;
    const ranges = this.#ranges;
    const values = programOf(g, "values");
    const slopes = programOf(g, "slopes");
    const copies = ranges.map((range) => range.put());
    return {
      address: kernels.createSearch(values, slopes, putList(copies), indexSet.stretched?.includes(0) === true),
      takeBack: () => copies.forEach((copy, k) => ranges[k].learnFrom(copy)),
    };
  }

  climb(x: Float64Array, point: Float64Array): Peak {
    const nearest = rangeAt(
      this.#ranges.map(({ range }) => range),
      point[0],
    );
    const [sampled] = this.#ranges.filter(({ range }) => range === nearest);
    return sampled.climb(x, clamp(point[0], ...nearest));
  }

  remember(point: Float64Array): void {
    const [position] = point;
    const holder = this.#ranges.find(({ range }) => range[0] <= position && position <= range[1]);
    if (holder) return holder.remember(position);
    // The scan of the `where` conditions missed this sliver.
    const [low, high] = rangeAt(this.#piece.indexSet.ranges[0], position);
    const inside = membership(this.#piece);
    const edge = (end: number): number => {
      let reach = 1e-15 * (end - position);
      while (Math.abs(reach) < Math.abs(end - position) && inside(position + reach)) reach *= 2;
      return findEdge(inside, position, clamp(position + reach, low, high));
    };
    this.#ranges.push(new SampledRange(this.#piece.g, [edge(low), edge(high)], 16));
  }

  deepen(): void {
    for (const range of this.#ranges) range.deepen();
  }
}

function membership(piece: Piece): (position: number) => boolean {
  const point = new Float64Array(1);
  return (position) => isInside(piece, point.fill(position));
}

/** The last position inside, on the way from one that is to one that is not. */
function findEdge(inside: (position: number) => boolean, within: number, beyond: number): number {
  for (let round = 0; round < 80; round++) {
    const middle = (within + beyond) / 2;
    if (inside(middle)) within = middle;
    else beyond = middle;
  }
  return inside(beyond) ? beyond : within;
}

/** The ranges of a single index, cut down by the `where` conditions. */
export function rangesOf(piece: Piece): readonly Range[] {
  if (piece.where.length === 0) return piece.indexSet.ranges[0];
  const inside = membership(piece);
  return piece.indexSet.ranges[0].flatMap((range) => {
    const samples = sampleRange(range, WHERE_SAMPLES);
    const holds = samples.map(inside);
    const ends = samples.flatMap((position, k) =>
      [k - 1, k + 1]
        .filter((other) => holds[k] && !holds[other])
        .map((other) => findEdge(inside, position, samples[other] ?? position)),
    );
    return ends.flatMap((low, k): Range[] => (k % 2 === 0 ? [[low, ends[k + 1]]] : []));
  });
}
