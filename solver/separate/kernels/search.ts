import { Program } from "../../evaluate/kernels/program.ts";
import { Growing, List, newList, newVector, Vector } from "../../numeric/kernels/memory.ts";
import { createLandscape } from "./landscape.ts";
import { Line } from "./line.ts";
import { Peaks } from "./peaks.ts";

/** The samples of one range of a single index, and what the last search learnt of them. */
@unmanaged
export class SampledRange {
  relief: f64 = NaN;
  private readonly refined: Growing = new Growing(0);

  /** `turns` is how often g turned. The `fresh` samples are those that no search has refined. */
  constructor(
    public positions: Vector,
    public count: i32,
    public turns: i32,
    private readonly fresh: Vector,
    private readonly freshCount: i32,
  ) {}

  /** A trial point far away may have needed many more samples than g has needed since. */
  thinOut(): void {
    if (this.count <= 10 * this.freshCount + 50 * this.turns + 1000) return;
    this.positions = this.fresh;
    this.count = this.freshCount;
  }

  learn(line: Line): void {
    if (line.count > this.count) this.positions = this.refined.after(0, line.count).copy(line.positions, line.count);
    this.count = line.count;
    this.turns = line.turns.length;
    this.relief = line.relief;
  }
}

/** The peak search of a function of one index, or of none. The latter has no `slopes`. */
@unmanaged
export class Search {
  constructor(
    private readonly values: Program,
    private readonly slopes: Program | null,
    private readonly ranges: List,
    private readonly isEndless: bool,
  ) {}

  /** Reports the peaks, highest first. Those that are plainly below `floor` are not refined. */
  find(x: Vector, floor: f64): Vector {
    const slopes = this.slopes;
    if (!slopes) return this.reportValue(x);
    const g = createLandscape(this.values, slopes, x);
    const lines = newList(this.ranges.length);
    let most = 0;
    for (let k = 0; k < this.ranges.length; k++) {
      const range = changetype<SampledRange>(this.ranges[k]);
      range.thinOut();
      const line = new Line(g, range.positions, range.count, this.isEndless);
      line.resolve();
      range.learn(line);
      lines.push(changetype<i32>(line));
      most += 1 + line.turns.length / 2;
    }
    const peaks = new Peaks(1, most);
    for (let k = 0; k < lines.length; k++) changetype<Line>(lines[k]).addPeaks(floor, peaks);
    return peaks.report(peaks.order());
  }

  private reportValue(x: Vector): Vector {
    const report = newVector(2);
    report[0] = 1;
    this.values.bind(x).run(x, 1, report.from(1), report.from(1));
    return report;
  }
}

export function createRange(positions: Vector, count: i32, turns: i32, fresh: Vector, freshCount: i32): SampledRange {
  return new SampledRange(positions, count, turns, fresh, freshCount);
}

/** The address of the samples, their count, the turns and the relief, which is NaN if there was no search. */
export function describeRange(range: SampledRange): Vector {
  const report = newVector(4);
  report[0] = changetype<usize>(range.positions);
  report[1] = range.count;
  report[2] = range.turns;
  report[3] = range.relief;
  return report;
}

export function createSearch(values: Program, slopes: Program | null, ranges: List, isEndless: bool): Search {
  return new Search(values, slopes, ranges, isEndless);
}

export function findPeaks(search: Search, x: Vector, floor: f64): Vector {
  return search.find(x, floor);
}
