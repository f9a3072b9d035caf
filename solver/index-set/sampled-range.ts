import { NO_INDEX, type ModelFunction } from "../compile/model.ts";
import { sampleRange } from "./axis.ts";
import { climbLine, peakAt } from "./line-climb.ts";
import { measureNoise } from "./noise.ts";
import type { Peak } from "./peak.ts";
import type { Range } from "../problem.ts";

const MOST_SAMPLES = 100_000;
/** Turns fewer than this many samples apart show that the samples do not resolve g. Once they have failed, more is asked. */
const FEWEST_BETWEEN_TURNS = 2;
const FEWEST_WHILE_REFINING = 3;

/** The samples of one range of a single index. They grow denser wherever g turns quickly. */
export class SampledRange {
  readonly range: Range;
  readonly #g: ModelFunction;
  #count: number;
  readonly #remembered: number[] = [];
  #positions = NO_INDEX;
  #values = NO_INDEX;
  /** The samples at which g turns, maxima and minima alternately, and whether the first is a maximum. */
  readonly #turns: number[] = [];
  #startsHigh = false;
  #relief = 0;
  #undefinedAt = -1;

  constructor(g: ModelFunction, range: Range, count: number) {
    this.#g = g;
    this.range = range;
    this.#count = count;
    this.#reset();
  }

  remember(position: number): void {
    this.#remembered.push(position);
    this.#insert([position]);
  }

  #reset(): void {
    this.#positions = new Float64Array(sampleRange(this.range, this.#count));
    this.#values = new Float64Array(this.#positions.length);
    if (this.#remembered.length > 0) this.#insert(this.#remembered);
  }

  #insert(positions: readonly number[]): void {
    const all = new Float64Array(this.#positions.length + positions.length);
    all.set(this.#positions);
    all.set(positions, this.#positions.length);
    this.#positions = all.sort().filter((position, k) => k === 0 || position !== all[k - 1]);
    this.#values = new Float64Array(this.#positions.length);
  }

  deepen(): void {
    this.#count = Math.min(MOST_SAMPLES, 16 * this.#positions.length);
    this.#reset();
  }

  /** Samples g at x until its turns are resolved, and returns the highest sample. */
  sample(x: Float64Array): number {
    // A trial point far away may have needed many more samples than g has needed since.
    if (this.#positions.length > 10 * this.#count + 50 * this.#turns.length + 1000) this.#reset();
    let noise: number | undefined;
    for (let round = 0; ; round++) {
      const highest = this.#evaluate(x);
      if (this.#undefinedAt >= 0) return Infinity;
      let crowded = this.#findTurns(noise ?? 0, round === 0 ? FEWEST_BETWEEN_TURNS : FEWEST_WHILE_REFINING);
      if (crowded.length > 0 && noise === undefined) {
        noise = measureNoise(this.#g, x, Float64Array.of(this.range[0]), Float64Array.of(this.range[1]));
        crowded = this.#findTurns(noise, FEWEST_BETWEEN_TURNS);
      }
      if (crowded.length === 0 || round === 16 || this.#positions.length > MOST_SAMPLES) return highest;
      this.#insert(crowded);
    }
  }

  /** Adds the peaks among the last samples to `peaks`. */
  collect(x: Float64Array, floor: number, peaks: Peak[]): void {
    const positions = this.#positions;
    const values = this.#values;
    const turns = this.#turns;
    const last = positions.length - 1;
    if (this.#undefinedAt >= 0) {
      peaks.push(peakAt(positions[this.#undefinedAt], values[this.#undefinedAt]));
      return;
    }
    // Where even the most samples do not resolve g, its thousands of peaks are not worth refining.
    let climbs = positions.length > MOST_SAMPLES ? 100 : Infinity;
    for (let turn = this.#startsHigh ? 0 : 1; turn < turns.length; turn += 2) {
      const k = turns[turn];
      const before = Math.max(0, k - 1);
      const after = Math.min(last, k + 1);
      const prominence = values[k] - Math.min(values[before], values[after]);
      if (!(values[k] + 3 * prominence >= floor && climbs-- > 0)) {
        peaks.push(peakAt(positions[k], values[k]));
        continue;
      }
      const start = k > 0 && k < last ? this.#vertexAt(k) : positions[k];
      const top = climbLine(this.#g, x, start, positions[before], positions[after], this.#relief);
      const fellShort = top.value < values[k] && start !== positions[k];
      peaks.push(
        fellShort ? climbLine(this.#g, x, positions[k], positions[before], positions[after], this.#relief) : top,
      );
    }
  }

  /** Walks uphill along the samples from `start`, and then refines. */
  climb(x: Float64Array, start: number): Peak {
    const positions = this.#positions;
    let after = positions.findIndex((position) => position > start);
    if (after < 0) after = positions.length - 1;
    let before = Math.max(0, after - 1);
    if (positions[before] === start) before = Math.max(0, before - 1);
    const height = (position: number): number => this.#g.value(x, Float64Array.of(position));
    let [position, value] = [start, height(start)];
    const direction = height(positions[after]) > value ? 1 : -1;
    for (let k = direction > 0 ? after : before; k >= 0 && k < positions.length; k += direction) {
      const next = height(positions[k]);
      if (!(next > value)) break;
      [position, value] = [positions[k], next];
      [before, after] = [Math.max(0, k - 1), Math.min(positions.length - 1, k + 1)];
    }
    return climbLine(this.#g, x, position, positions[before], positions[after], this.#relief);
  }

  /** The top of the parabola through a sample and its neighbours. */
  #vertexAt(k: number): number {
    const positions = this.#positions;
    const values = this.#values;
    const back = positions[k] - positions[k - 1];
    const ahead = positions[k + 1] - positions[k];
    const rise = (values[k] - values[k - 1]) * ahead;
    const fall = (values[k] - values[k + 1]) * back;
    const shift = (rise * ahead - fall * back) / (2 * (rise + fall));
    return shift > -back && shift < ahead ? positions[k] + shift : positions[k];
  }

  #evaluate(x: Float64Array): number {
    const values = this.#values;
    this.#g.values(x, this.#positions, values.length, values);
    let highest = -Infinity;
    let lowest = Infinity;
    this.#undefinedAt = -1;
    for (let k = 0; k < values.length; k++) {
      const value = values[k];
      if (!(value < Infinity)) this.#undefinedAt = k;
      if (value > highest) highest = value;
      if (value < lowest && value > -Infinity) lowest = value;
    }
    this.#relief = highest - lowest;
    return highest;
  }

  /** Lists the turns that stand out from `noise`, and returns new samples for where they crowd. */
  #findTurns(noise: number, fewest: number): number[] {
    const values = this.#values;
    const turns = this.#turns;
    turns.length = 0;
    let extreme = 0;
    let direction = 0;
    for (let k = 1; k < values.length; k++) {
      const change = values[k] - values[extreme];
      if (direction * change > 0) extreme = k;
      else if (Math.abs(change) > noise) {
        if (direction === 0) this.#startsHigh = change < 0;
        turns.push(extreme);
        direction = change > 0 ? 1 : -1;
        extreme = k;
      }
    }
    if (direction === 0) this.#startsHigh = true;
    turns.push(extreme);
    const positions = this.#positions;
    const crowded: number[] = [];
    for (let turn = 2; turn < turns.length - 1; turn++) {
      if (turns[turn] - turns[turn - 1] >= fewest) continue;
      const from = Math.max(0, turns[turn - 1] - 2);
      const to = Math.min(values.length - 1, turns[turn] + 2);
      // At a jump the turns stay neighbours however fine the samples are.
      if (positions[to] - positions[from] < 1e-6 * (this.range[1] - this.range[0])) continue;
      for (let k = from; k < to; k++) crowded.push(0.52 * positions[k] + 0.48 * positions[k + 1]);
    }
    return crowded;
  }
}
