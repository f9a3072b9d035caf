/**
 * A local search among the multiples, on the rows of a linear problem. It proves nothing, and only proposes points.
 * With the goal held at the cutoff, it takes the single step that most lowers the weighted violation of the rows. Where
 * none does, the violated rows gain weight, which leads out of the hollow (Morris's breakout method, 1993).
 */
import { dot } from "../../../numeric/kernels/dense.ts";
import { newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { nextMultiple, Space } from "./box.ts";
import { greater, lesser, UNDERFLOW, within } from "./outward.ts";
import { Rows } from "./rows.ts";

/** After this many moves without a find, it starts again from elsewhere. */
const MOST_MOVES = 3000;
/** A row counts as met up to this share of what one step changes it by. */
const MET: f64 = 1e-9;
/** At each hollow, every weight falls back by this share of its distance from 1. */
const FADING: f64 = 0.02;

@unmanaged
export class Walk {
  readonly x: Vector;
  /** For each row, its excess at x, the most that one step changes it by, and its weight. */
  private readonly excesses: Vector;
  private readonly reaches: Vector;
  private readonly weights: Vector;
  /** For each variable, what a step down and a step up would add to the weighted violation. */
  private readonly downs: Vector;
  private readonly ups: Vector;
  private moves: i32 = MOST_MOVES;

  constructor(
    private readonly space: Space,
    private readonly rows: Rows,
  ) {
    this.x = newVector(space.size);
    this.excesses = newVector(rows.capacity);
    this.reaches = newVector(rows.capacity);
    this.weights = newVector(rows.capacity);
    this.downs = newVector(space.size + 1);
    this.ups = newVector(space.size + 1);
  }

  /** Walks until x meets every row, and then returns true, or until the work reaches `until`. It restarts from `elsewhere`. */
  run(elsewhere: Vector, cutoff: f64, until: f64): bool {
    if (this.moves >= MOST_MOVES) this.restart(elsewhere);
    this.x[this.space.goal] = cutoff;
    this.measure();
    for (; this.space.work < until && this.moves < MOST_MOVES; this.moves++) {
      if (this.rateSteps()) {
        this.moves = 0;
        return true;
      }
      if (!this.step()) this.reweigh();
    }
    return false;
  }

  private restart(from: Vector): void {
    const space = this.space;
    this.moves = 0;
    for (let j = 0; j < space.size; j++) {
      const step = space.steps[j];
      this.x[j] = within(
        step > 0 ? nextMultiple(from[j] - 0.5 * step, step) : from[j],
        space.root.low[j],
        space.root.high[j],
      );
    }
    for (let place = 0; place < this.rows.capacity; place++) this.weights[place] = 1;
  }

  private measure(): void {
    const space = this.space;
    const rows = this.rows;
    for (let place = rows.localCapacity; place < rows.end; place++) {
      const row = rows.at(place);
      let reach = UNDERFLOW;
      for (let j = 0; j < space.size; j++) reach = greater(reach, abs(row[j]) * space.steps[j]);
      this.reaches[place] = reach;
      this.excesses[place] = dot(row, this.x, space.size) - rows.limits[place];
    }
    space.work += 0.5 * f64((rows.end - rows.localCapacity) * space.size);
  }

  /** Fills `downs` and `ups`. Returns whether every row is met. */
  private rateSteps(): bool {
    const space = this.space;
    const rows = this.rows;
    const zero = f64x2.splat(0);
    this.downs.clear(space.size + 1);
    this.ups.clear(space.size + 1);
    let isMet = true;
    for (let place = rows.localCapacity; place < rows.end; place++) {
      const reach = this.reaches[place];
      if (this.excesses[place] <= -reach) continue;
      if (this.excesses[place] > MET * reach) isMet = false;
      const row = rows.at(place);
      const excess = f64x2.splat(this.excesses[place]);
      const now = f64x2.pmax(excess, zero);
      const weight = f64x2.splat(this.weights[place] / reach);
      // The goal is last and never steps, so an odd one out may be passed over.
      for (let j = 0; j + 1 < space.size; j += 2) {
        const change = f64x2.mul(row.pair(j), space.steps.pair(j));
        const up = f64x2.sub(f64x2.pmax(f64x2.add(excess, change), zero), now);
        const down = f64x2.sub(f64x2.pmax(f64x2.sub(excess, change), zero), now);
        this.ups.setPair(j, f64x2.add(this.ups.pair(j), f64x2.mul(weight, up)));
        this.downs.setPair(j, f64x2.add(this.downs.pair(j), f64x2.mul(weight, down)));
      }
      space.work += 0.3 * f64(space.size);
    }
    space.work += f64(20 + rows.end - rows.localCapacity);
    return isMet;
  }

  /** Takes the best step, if any gains. */
  private step(): bool {
    const space = this.space;
    let best = -MET;
    let variable = -1;
    let change: f64 = 0;
    for (let j = 0; j < space.goal; j++) {
      const step = space.steps[j];
      const down = this.x[j] - 0.5 * step > space.root.low[j] ? this.downs[j] : 0;
      const up = this.x[j] + 0.5 * step < space.root.high[j] ? this.ups[j] : 0;
      if (!(lesser(down, up) < best)) continue;
      best = lesser(down, up);
      variable = j;
      change = down < up ? -step : step;
    }
    if (variable < 0) return false;
    this.x[variable] = nextMultiple(this.x[variable] + change - 0.5 * abs(change), abs(change));
    for (let place = this.rows.localCapacity; place < this.rows.end; place++)
      this.excesses[place] += change * this.rows.at(place)[variable];
    return true;
  }

  private reweigh(): void {
    for (let place = this.rows.localCapacity; place < this.rows.end; place++)
      this.weights[place] += this.excesses[place] > 0 ? 1 : FADING * (1 - this.weights[place]);
  }
}
