import { landscapeAt } from "../evaluate/resident.ts";
import { begin, kernels, numberAt, put, takeVector, type Address } from "../numeric/workspace/memory.ts";
import type { ModelFunction } from "../evaluate/model.ts";
import { MOST_LINE_SAMPLES } from "../numeric/kernels/codes.ts";
import type { Range } from "../numeric/intervals/boxes.ts";
import { sampleRange } from "./axis.ts";
import { takePeaks, type Peak } from "./peak.ts";

/** The samples of one range of a single index. `kernels/line.ts` makes them denser wherever g turns quickly. */
export class SampledRange {
  readonly range: Range;
  readonly #g: ModelFunction;
  /** The breakpoints of splines, and the points that a proof has found. */
  readonly #remembered: number[];
  /** The samples before any search had refined them. */
  #fresh: Float64Array;
  #positions: Float64Array;
  /** How often g turned in the last search, and how much it varied. */
  #turns = 0;
  #relief = 0;

  constructor(g: ModelFunction, range: Range, count: number) {
    this.#g = g;
    this.range = range;
    this.#remembered = g.breakpoints(0, range);
    this.#positions = this.#fresh = this.#sample(count);
  }

  remember(position: number): void {
    this.#remembered.push(position);
    this.#fresh = merge(this.#fresh, [position]);
    this.#positions = merge(this.#positions, [position]);
  }

  deepen(): void {
    this.#positions = this.#fresh = this.#sample(Math.min(MOST_LINE_SAMPLES, 16 * this.#positions.length));
  }

  /** A copy in the kernels' memory. */
  put(): Address {
    const positions = put(this.#positions);
    const fresh = this.#fresh === this.#positions ? positions : put(this.#fresh);
    return kernels.createRange(positions, this.#positions.length, this.#turns, fresh, this.#fresh.length);
  }

  /** Keeps what searches have learnt in such a copy. */
  learnFrom(copy: Address): void {
    const report = kernels.describeRange(copy);
    if (Number.isNaN(numberAt(report, 3))) return;
    const count = numberAt(report, 1);
    if (count !== this.#positions.length) this.#positions = takeVector(numberAt(report, 0), count);
    this.#turns = numberAt(report, 2);
    this.#relief = numberAt(report, 3);
  }

  /** Walks uphill along the samples from `start`, and then refines. */
  climb(x: Float64Array, start: number): Peak {
    const positions = this.#positions;
    begin();
    const g = landscapeAt(this.#g, put(x));
    return takePeaks(kernels.climbLine(g, put(positions), positions.length, start, this.#relief), 1)[0];
  }

  #sample(count: number): Float64Array {
    const positions = new Float64Array(sampleRange(this.range, count));
    return this.#remembered.length > 0 ? merge(positions, this.#remembered) : positions;
  }
}

function merge(positions: Float64Array, more: readonly number[]): Float64Array {
  const all = new Float64Array(positions.length + more.length);
  all.set(positions);
  all.set(more, positions.length);
  return all.sort().filter((position, k) => k === 0 || position !== all[k - 1]);
}
