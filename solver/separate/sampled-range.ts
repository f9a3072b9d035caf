import { landscapeAt } from "../evaluate/resident.ts";
import { begin, kernels, numberAt, put, putList, reserve, take, takeList } from "../numeric/workspace/memory.ts";
import type { ModelFunction } from "../evaluate/model.ts";
import { MOST_LINE_SAMPLES } from "../numeric/kernels/codes.ts";
import type { Range } from "../numeric/intervals/boxes.ts";
import { sampleRange } from "./axis.ts";
import { takePeaks, type Peak } from "./peak.ts";

const THREE_PLACES = [0, 0, 0];

/** The samples of one range of a single index. `kernels/peaks/line.ts` makes them denser wherever g turns quickly. */
export class SampledRange {
  readonly range: Range;
  readonly #g: ModelFunction;
  readonly #isEndless: boolean;
  #count: number;
  /** The breakpoints of splines, and the points that a proof has found. */
  readonly #remembered: number[];
  #positions: Float64Array;
  /** How often g turned in the last search, and how much it varied. */
  #turns = 0;
  #relief = 0;

  constructor(g: ModelFunction, range: Range, count: number, isEndless = false) {
    this.#isEndless = isEndless;
    this.#g = g;
    this.range = range;
    this.#count = count;
    this.#remembered = g.breakpoints(0, range);
    this.#positions = this.#freshPositions();
  }

  remember(position: number): void {
    this.#remembered.push(position);
    this.#positions = merge(this.#positions, [position]);
  }

  deepen(): void {
    this.#count = Math.min(MOST_LINE_SAMPLES, 16 * this.#positions.length);
    this.#positions = this.#freshPositions();
  }

  /** As `PeakSearch.find`. */
  find(x: Float64Array, floor: number, mustStop?: () => boolean): Peak[] {
    // A trial point far away may have needed many more samples than g has needed since.
    if (this.#positions.length > 10 * (this.#count + this.#remembered.length) + 50 * this.#turns + 1000)
      this.#positions = this.#freshPositions();
    const positions = this.#positions;
    begin(mustStop);
    const g = landscapeAt(this.#g, put(x));
    const refinedAt = putList(THREE_PLACES);
    const relief = reserve(1);
    const peaks = takePeaks(
      kernels.searchLine(g, put(positions), positions.length, floor, this.#isEndless, refinedAt, relief),
      1,
    );
    const refined = takeList(refinedAt);
    if (refined[1] > positions.length) this.#positions = take(refined[0], new Float64Array(refined[1]));
    this.#turns = refined[2];
    this.#relief = numberAt(relief);
    return peaks;
  }

  /** Walks uphill along the samples from `start`, and then refines. */
  climb(x: Float64Array, start: number): Peak {
    const positions = this.#positions;
    begin();
    const g = landscapeAt(this.#g, put(x));
    return takePeaks(kernels.climbLine(g, put(positions), positions.length, start, this.#relief), 1)[0];
  }

  #freshPositions(): Float64Array {
    const positions = new Float64Array(sampleRange(this.range, this.#count));
    return this.#remembered.length > 0 ? merge(positions, this.#remembered) : positions;
  }
}

function merge(positions: Float64Array, more: readonly number[]): Float64Array {
  const all = new Float64Array(positions.length + more.length);
  all.set(positions);
  all.set(more, positions.length);
  return all.sort().filter((position, k) => k === 0 || position !== all[k - 1]);
}
