/** The whole numbers t that make the largest of some linear forms least, by branch and bound in a reduced basis. */
import { OPTIMAL, PIN, ROW_ENTRIES } from "../../numeric/kernels/codes.ts";
import { dot, setIdentity } from "../../numeric/kernels/dense.ts";
import { mustStop } from "../../numeric/kernels/host.ts";
import { List, mark, newList, newVector, release, Vector } from "../../numeric/kernels/memory.ts";
import { HISTORY_LENGTH, MOVED, NEED } from "../../subsolve/kernels/history.ts";
import { solveLp } from "../../subsolve/kernels/lp.ts";
import { Polyhedron } from "../../subsolve/kernels/polyhedron.ts";

/** A coordinate whose rounding moves no form by more than this is not branched on. */
const NEGLIGIBLE: f64 = 1e-9;
/** What rounding those may add to a limit. */
const LIMIT_TOLERANCE: f64 = 1e-5;
/** No step is sought that moves a form by more than this. */
const REACH: f64 = 1e6;
/** A linear program that takes more pivots than this for each variable is cycling. */
const PIVOTS_PER_VARIABLE = 100;
const DIVES_BETWEEN_CHECKS = 16;

/** The linear program of a box of t. Its variables are each t[k] times the most it moves a form by, and then the level. */
@unmanaged
class Relaxation {
  readonly set: Polyhedron;
  readonly lengths: Vector;
  readonly x: Vector;
  private readonly cost: Vector;
  private readonly sides: List;
  private readonly edges: Vector;
  private readonly history: List;

  constructor(forms: Vector, count: i32, size: i32) {
    const all = size + 1;
    const lengths = newVector(size).clear(size);
    const set = new Polyhedron(all, newVector(all), newVector(all), newVector(count * (ROW_ENTRIES + all)), 0);
    const normal = newVector(all);
    for (let k = 0; k < size; k++) {
      for (let i = 0; i < count; i++) lengths[k] = max(lengths[k], abs(forms[i * (size + 2) + k]));
      lengths[k] = lengths[k] || 1;
    }
    for (let i = 0; i < count; i++) {
      const form = forms.from(i * (size + 2));
      for (let k = 0; k < size; k++) normal[k] = form[k] / lengths[k];
      normal[size] = -form[size + 1];
      set.add(normal, -form[size], NEGLIGIBLE);
    }
    for (let k = 0; k < all; k++) {
      set.lower[k] = k < size ? -REACH : 0;
      set.upper[k] = k < size ? REACH : Infinity;
    }
    this.set = set;
    this.lengths = lengths;
    this.x = newVector(all).clear(all);
    this.cost = newVector(all).clear(all);
    this.sides = newList(all).fill(PIN, all);
    this.edges = setIdentity(newVector(all * all), all);
    this.history = newList(HISTORY_LENGTH).fill(0, HISTORY_LENGTH);
    // The level begins on its lower bound.
    this.cost[size] = 1;
    this.sides[size] = -1 - 2 * size;
    this.edges[all * all - 1] = -1;
  }

  /** The least level within the present bounds, or Infinity where none is found. */
  solve(): f64 {
    const all = this.set.size;
    const before = mark();
    const most = PIVOTS_PER_VARIABLE * all;
    this.history[NEED] |= MOVED;
    const status = solveLp(
      this.set,
      this.cost,
      this.x,
      this.sides,
      this.edges,
      this.history,
      most,
      newVector(all),
      newVector(all),
    );
    release(before);
    return status === OPTIMAL ? this.x[all - 1] : Infinity;
  }
}

@unmanaged
class Tree {
  private solved: i32 = 0;
  private readonly relaxation: Relaxation;
  /** The boxes that wait, each as its lower ends, its upper ends, and a bound on its level. */
  private readonly boxes: Vector;
  private waiting: i32 = 0;
  private readonly whole: Vector;

  constructor(
    private readonly forms: Vector,
    private readonly count: i32,
    private readonly size: i32,
    private readonly budget: i32,
    private readonly worthwhile: f64,
    private readonly best: Vector,
    public level: f64,
  ) {
    this.relaxation = new Relaxation(forms, count, size);
    this.whole = newVector(size);
    this.boxes = newVector((2 * budget + 1) * (2 * size + 1));
  }

  search(): void {
    this.dive();
    for (let dives = 1; this.solved < this.budget && this.takeBest(); dives++) {
      if (dives % DIVES_BETWEEN_CHECKS === 0 && mustStop()) return;
      this.dive();
    }
  }

  private promises(bound: f64): bool {
    return bound < this.level * (1 - this.worthwhile);
  }

  private boxAt(position: i32): Vector {
    return this.boxes.from(position * (2 * this.size + 1));
  }

  /** Makes the waiting box of the least bound the present one. Returns false where none promises. */
  private takeBest(): bool {
    const size = this.size;
    let box = this.boxAt(0);
    for (let k = 1; k < this.waiting; k++) if (this.boxAt(k)[2 * size] < box[2 * size]) box = this.boxAt(k);
    if (this.waiting === 0 || !this.promises(box[2 * size])) return false;
    this.relaxation.set.lower.copy(box, size);
    this.relaxation.set.upper.copy(box.from(size), size);
    box.copy(this.boxAt(--this.waiting), 2 * size + 1);
    return true;
  }

  /** The last coordinates are the coarsest and are settled first, so this is Babai's rounding with the rest refitted at each step. */
  private dive(): void {
    const relaxation = this.relaxation;
    while (this.solved++ < 2 * this.budget) {
      const bound = relaxation.solve();
      if (!this.promises(bound)) return;
      let fractional = -1;
      for (let k = 0; k < this.size; k++) {
        this.whole[k] = nearest(relaxation.x[k] / relaxation.lengths[k]);
        if (abs(relaxation.x[k] - this.whole[k] * relaxation.lengths[k]) > 10 * NEGLIGIBLE) fractional = k;
      }
      if (fractional < 0) return this.offer(this.whole);
      this.split(fractional, bound);
    }
  }

  /** The side that is nearer to the solution stays the present box, and the other waits. */
  private split(k: i32, bound: f64): void {
    const size = this.size;
    const set = this.relaxation.set;
    const length = this.relaxation.lengths[k];
    const t = this.relaxation.x[k] / length;
    const other = this.boxAt(this.waiting++).copy(set.lower, size);
    other.from(size).copy(set.upper, size)[size] = bound;
    if (nearest(t) > t) {
      other[size + k] = floor(t) * length;
      set.lower[k] = ceil(t) * length;
    } else {
      other[k] = ceil(t) * length;
      set.upper[k] = floor(t) * length;
    }
  }

  private offer(t: Vector): void {
    const size = this.size;
    let level: f64 = 0;
    for (let i = 0; i < this.count; i++) {
      const form = this.forms.from(i * (size + 2));
      const value = dot(form, t, size) + form[size];
      if (form[size + 1] !== 0) level = max(level, value);
      else if (value > LIMIT_TOLERANCE) return;
    }
    if (!(level < this.level)) return;
    this.level = level;
    this.best.copy(t, size);
  }
}

/**
 * A form is its `size` terms, its constant, and then 1 if it is to be at most the level or 0 if at most 0. Errors are of
 * about 1. Returns the least level found from about `budget` linear programs, or else `cutoff`, and writes its point.
 * A box must promise the share `worthwhile` of the best level.
 */
export function findClosest(
  forms: Vector,
  count: i32,
  size: i32,
  cutoff: f64,
  budget: i32,
  worthwhile: f64,
  best: Vector,
): f64 {
  const tree = new Tree(forms, count, size, budget, worthwhile, best, cutoff);
  tree.search();
  return tree.level;
}
