import { MOST_LINE_SAMPLES } from "../../numeric/kernels/codes.ts";
import { List, newList, newVector, Vector } from "../../numeric/kernels/memory.ts";
import { Landscape, reliefOf } from "./landscape.ts";
import { LineClimber } from "./line-climb.ts";
import { Peaks } from "./peaks.ts";

/** Turns fewer than this many samples apart show that the samples do not resolve g. Once they have failed, more is asked. */
const FEWEST_BETWEEN_TURNS = 2;
const FEWEST_WHILE_REFINING = 3;
/** No number of samples resolves a wave on an endless range, and far out it looks like noise, which it is not. */
const MOST_ENDLESS_SAMPLES = 1500;
const MOST_TAIL_NOISE: f64 = 1e-9;

/** The samples of one range of a single index. They grow denser wherever g turns quickly. */
@unmanaged
export class Line {
  relief: f64 = 0;
  /** The samples at which g turns, maxima and minima alternately, and whether the first is a maximum. */
  turns: List;
  private startsHigh: bool = false;
  /** A sample at which g is undefined, or −1. */
  private undefinedAt: i32 = -1;
  private values: Vector;

  constructor(
    private readonly g: Landscape,
    public positions: Vector,
    public count: i32,
    private readonly isEndless: bool,
  ) {
    this.values = newVector(count);
    this.turns = newList(count + 1);
  }

  /** Samples g until its turns are resolved, or it is found to be undefined. */
  resolve(): void {
    let noise: f64 = -1;
    for (let round = 0; ; round++) {
      const values = this.g.values(this.positions, this.count, this.values);
      let last = this.count - 1;
      while (last >= 0 && values[last] < Infinity) last--;
      if ((this.undefinedAt = last) >= 0) return;
      this.relief = reliefOf(values, this.count);
      this.findTurns(max(noise, 0));
      let crowded = this.listCrowded(round === 0 ? FEWEST_BETWEEN_TURNS : FEWEST_WHILE_REFINING);
      if (crowded.length > 0 && noise < 0) {
        noise = this.g.noise(this.positions, this.positions.from(this.count - 1));
        if (this.isEndless) noise = min(noise, MOST_TAIL_NOISE * this.relief);
        this.findTurns(noise);
        crowded = this.listCrowded(FEWEST_BETWEEN_TURNS);
      }
      const most = this.isEndless ? MOST_ENDLESS_SAMPLES : MOST_LINE_SAMPLES;
      if (crowded.length === 0 || round === 16 || this.count > most || this.g.mustStop()) break;
      this.split(crowded);
    }
  }

  private addSample(k: i32, peaks: Peaks): void {
    peaks.add(this.positions.from(k), this.values[k]);
  }

  /** Those that are plainly below both `floor` and the highest sample are not refined. */
  addPeaks(floor: f64, peaks: Peaks): void {
    if (this.undefinedAt >= 0) return this.addSample(this.undefinedAt, peaks);
    const positions = this.positions;
    const values = this.values;
    const last = this.count - 1;
    const climber = new LineClimber(this.g, this.relief);
    let highest: f64 = -Infinity;
    for (let k = 0; k <= last; k++) if (values[k] > highest) highest = values[k];
    // Where even the most samples do not resolve g, its thousands of peaks are not worth refining.
    let climbs = this.count > MOST_LINE_SAMPLES ? 100 : this.count;
    for (let turn = this.startsHigh ? 0 : 1; turn < this.turns.length; turn += 2) {
      const k = this.turns[turn];
      const before = max(0, k - 1);
      const after = min(last, k + 1);
      if (
        !(values[k] + 3 * this.prominenceOf(k) >= min(floor, highest) && climbs-- > 0) ||
        ((turn & 30) === 30 && this.g.mustStop()) ||
        this.g.isStopped
      ) {
        this.addSample(k, peaks);
        continue;
      }
      const start = k > 0 && k < last ? this.vertexAt(k) : positions[k];
      let top = climber.climb(start, positions[before], positions[after]);
      if (top < values[k] && start !== positions[k])
        top = climber.climb(positions[k], positions[before], positions[after]);
      peaks.add(climber.point, top);
    }
  }

  /**
   * How far a sample stands above the lower of its neighbours, were both as far from it as the further one. A close
   * neighbour on one side, and an equal one beyond the peak, would else make a high peak look flat.
   */
  private prominenceOf(k: i32): f64 {
    const values = this.values;
    if (k === 0 || k === this.count - 1) return values[k] - values[k === 0 ? min(1, this.count - 1) : k - 1];
    const back = this.positions[k] - this.positions[k - 1];
    const ahead = this.positions[k + 1] - this.positions[k];
    const span = max(back, ahead);
    return max((values[k] - values[k - 1]) * (span / back), (values[k] - values[k + 1]) * (span / ahead));
  }

  /** The top of the parabola through a sample and its neighbours. */
  private vertexAt(k: i32): f64 {
    const positions = this.positions;
    const values = this.values;
    const back = positions[k] - positions[k - 1];
    const ahead = positions[k + 1] - positions[k];
    const rise = (values[k] - values[k - 1]) * ahead;
    const fall = (values[k] - values[k + 1]) * back;
    const shift = (rise * ahead - fall * back) / (2 * (rise + fall));
    return shift > -back && shift < ahead ? positions[k] + shift : positions[k];
  }

  /** Lists the turns that stand out from `noise`. */
  private findTurns(noise: f64): void {
    const values = this.values;
    const turns = this.turns;
    turns.length = 0;
    let extreme = 0;
    let direction: f64 = 0;
    for (let k = 1; k < this.count; k++) {
      const change = values[k] - values[extreme];
      if (direction * change > 0) extreme = k;
      else if (abs(change) > noise) {
        if (direction === 0) this.startsHigh = change < 0;
        turns.push(extreme);
        direction = change > 0 ? 1 : -1;
        extreme = k;
      }
    }
    if (direction === 0) this.startsHigh = true;
    turns.push(extreme);
  }

  /** The samples, ascending, after which another is needed because the turns crowd. */
  private listCrowded(fewest: i32): List {
    const turns = this.turns;
    const positions = this.positions;
    const last = this.count - 1;
    const crowded = newList(last);
    const values = this.values;
    let floor: f64 = -Infinity;
    for (let k = 0; this.isEndless && k <= last; k++) floor = max(floor, values[k]);
    for (let turn = 2, next = 0; turn < turns.length - 1; turn++) {
      if (turns[turn] - turns[turn - 1] >= fewest) continue;
      // A wave that has died down far below the top need not be followed to the end of an endless range.
      const before = values[turns[turn - 1]];
      if (max(before, values[turns[turn]]) + 3 * abs(values[turns[turn]] - before) < floor) continue;
      const from = max(0, turns[turn - 1] - 2);
      const to = min(last, turns[turn] + 2);
      // At a jump the turns stay neighbours however fine the samples are.
      if (positions[to] - positions[from] < 1e-6 * (positions[last] - positions[0])) continue;
      for (next = max(next, from); next < to; next++) crowded.push(next);
    }
    return crowded;
  }

  private split(crowded: List): void {
    const old = this.positions;
    const positions = newVector(this.count + crowded.length);
    let count = 0;
    for (let k = 0, next = 0; k < this.count; k++) {
      positions[count++] = old[k];
      if (next === crowded.length || crowded[next] !== k) continue;
      next++;
      const between = 0.52 * old[k] + 0.48 * old[k + 1];
      if (between > old[k] && between < old[k + 1]) positions[count++] = between;
    }
    this.positions = positions;
    this.count = count;
    this.values = newVector(count);
    this.turns = newList(count + 1);
  }
}
