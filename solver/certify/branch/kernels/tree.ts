import { List, newList, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Bounding } from "./bounding.ts";
import { Box, Space } from "./box.ts";
import { ASKING, EXHAUSTED, MOST_RULED_OUT, PAUSED } from "./codes.ts";
import { confine } from "./confine.ts";
import { Growth } from "./growth.ts";
import { lesser } from "./outward.ts";
import { Pool } from "./pool.ts";
import { Queue } from "./queue.ts";
import { Splitting } from "./splitting.ts";
import { Walk } from "./walk.ts";

/** How often one box is examined again because the host's answer changed the cuts or the cutoff. */
const MOST_RETRIES = 40;
/** How many boxes with an endless range are split, before the rest of them are given up. */
const MOST_ENDLESS = 4000;
/** Among many close index points, most pivots go to the last digits of a bound. This share of its gap is spared. */
const LEEWAY: f64 = 0.03;
const ROOT_CONTRACTIONS = 3;

/**
 * Branch and bound. Every feasible point whose goal is at most the cutoff lies in a box that waits, in the box in hand,
 * or in one that was given up. So the least of their bounds and the cutoff is a bound for the problem.
 */
@unmanaged
export class Tree {
  readonly bounding: Bounding;
  readonly walk: Walk;
  readonly box: Box;
  boxes: f64 = 0;
  /** For each variable, 1 where a box was given up in which its range had no end. */
  readonly isUnconfined: List;
  /** For a picture: the ranges of the first two variables in boxes that were ruled out, after their count. */
  readonly ruledOut: Vector = newVector(1 + 4 * MOST_RULED_OUT);
  /** Whether the host is asked about the next box that survives, however little it promises. */
  isCurious: bool = true;
  /** Whether the point that the host is asked about seems to beat the cutoff. */
  isPromising: bool = false;
  isAtLeaf: bool = false;
  private cutoff: f64 = Infinity;
  private givenUp: f64 = Infinity;
  private endless: i32 = 0;
  private readonly queue: Queue;
  private readonly splitting: Splitting;
  private readonly cuts: List;
  private readonly part: Box;
  private isInHand: bool = false;
  private isFractional: bool = false;
  private retries: i32 = 0;
  private additions: i32 = 0;

  constructor(
    readonly space: Space,
    readonly pool: Pool,
    mostCuts: i32,
    mostBytes: f64,
  ) {
    const bounding = new Bounding(space, pool, mostCuts);
    this.bounding = bounding;
    this.splitting = new Splitting(space, pool.simplex, bounding);
    this.queue = new Queue(space, mostCuts, mostBytes);
    this.walk = new Walk(space, pool.rows);
    this.cuts = newList(mostCuts);
    this.box = space.newBox();
    this.part = space.newBox();
    this.isUnconfined = newList(space.size);
  }

  get bound(): f64 {
    const inHand = this.isInHand ? this.box.low[this.space.goal] : Infinity;
    return lesser(lesser(this.cutoff, this.givenUp), lesser(inHand, this.queue.bound));
  }

  /** Starts afresh from a box, with the cuts so far. `near` is a good point. `confine` may do `mostWork`, and `Growth` may evaluate `growthSteps`. */
  plant(ends: Vector, cutoff: f64, near: Vector, mostWork: f64, growthSteps: f64): void {
    const space = this.space;
    const root = space.root;
    while (this.queue.count > 0) this.queue.pop(this.box, this.cuts);
    this.cutoff = cutoff;
    this.givenUp = Infinity;
    this.endless = 0;
    this.isInHand = false;
    this.isCurious = true;
    this.ruledOut[0] = 0;
    this.cuts.length = 0;
    this.isUnconfined.fill(0, space.size);
    for (let j = 0; j < space.size; j++) {
      root.low[j] = -Infinity;
      root.high[j] = Infinity;
    }
    for (let j = 0; j < space.size; j++) {
      if (!root.narrow(j, ends[j], j === space.goal ? lesser(ends[space.size + j], cutoff) : ends[space.size + j]))
        return;
    }
    if (!this.narrowRoot(near, mostWork)) return;
    const isGrown = root.isEndless(space.goal) && new Growth(space, this.pool, growthSteps).confine(near);
    if (isGrown && !this.narrowRoot(near, mostWork)) return;
    this.noteTrimmed(this.part, root);
    this.pool.writeLastingRows();
    this.queue.push(root, this.cuts, true);
  }

  /** Returns whether any of it is left. */
  private narrowRoot(near: Vector, mostWork: f64): bool {
    const space = this.space;
    const root = space.root;
    this.part.copy(root);
    for (let round = 0; round < ROOT_CONTRACTIONS && (round === 0 || root.isEndless(space.goal)); round++) {
      if (this.pool.contractByAll(root)) continue;
      this.noteRuledOut(this.part);
      return false;
    }
    if (root.isEndless(space.goal)) confine(space, this.pool, near, -1, mostWork);
    if (root.isEndless(space.goal) && root.width(space.goal) === Infinity)
      confine(space, this.pool, near, space.goal, mostWork);
    return root.low[space.goal] > -Infinity || this.pool.contractByAll(root);
  }

  /** Searches until the work done reaches `until`. Promising points are brought to the host only after `quietUntil`. */
  advance(cutoff: f64, until: f64, quietUntil: f64): i32 {
    const space = this.space;
    const box = this.box;
    const hasLearnt = cutoff < this.cutoff || this.pool.additions !== this.additions;
    this.cutoff = lesser(cutoff, this.cutoff);
    this.pool.simplex.leeway = this.cutoff < Infinity && !this.pool.isCurved ? LEEWAY : 0;
    if (this.isInHand && !(hasLearnt && this.retries++ < MOST_RETRIES)) this.split();
    while (space.work < until) {
      if (!this.isInHand) {
        if (this.queue.count === 0) return EXHAUSTED;
        this.queue.pop(box, this.cuts);
        this.retries = 0;
      }
      this.isInHand = this.examine();
      if (!this.isInHand) continue;
      this.isFractional = this.splitting.betweenMultiples(box);
      this.isPromising = !this.isFractional && this.bounding.estimate < this.cutoff;
      // With linear rows alone, no split can change a point that lies on the multiples.
      this.isAtLeaf = !this.isFractional && (!this.pool.isCurved || !this.splitting.byBlame(box));
      if (this.isCurious || this.isAtLeaf || (this.isPromising && space.work >= quietUntil)) {
        this.isCurious = false;
        this.additions = this.pool.additions;
        return ASKING;
      }
      this.split();
    }
    if (this.isInHand && !this.queue.push(box, this.cuts, true)) this.giveUp(box);
    this.isInHand = false;
    return PAUSED;
  }

  private examine(): bool {
    const box = this.box;
    this.part.copy(box);
    this.space.work += 50;
    let isLeft = box.narrow(this.space.goal, -Infinity, this.cutoff);
    if (isLeft) {
      this.boxes++;
      isLeft = this.bounding.run(box, this.cuts);
      const reached = isLeft ? box.low[this.space.goal] : this.cutoff;
      this.splitting.costs.learn(box.origin, reached - this.part.low[this.space.goal]);
      box.origin[0] = -1;
    }
    if (isLeft) this.noteTrimmed(this.part, box);
    else this.noteRuledOut(this.part);
    return isLeft;
  }

  /** Between multiples the search dives into the better part, which finds good points and keeps the basis warm. */
  private split(): void {
    const box = this.box;
    const splitting = this.splitting;
    this.isInHand = false;
    const isHopeless = box.isEndless(this.space.goal) && ++this.endless > MOST_ENDLESS;
    if (isHopeless || !(this.isFractional || splitting.byBlame(box))) return this.giveUp(box);
    const j = splitting.variable;
    for (let k = 0; k < 2; k++) {
      const part = this.part.copy(box);
      const isLower = (k === 1) === splitting.prefersLower;
      if (isLower) part.high[j] = splitting.lowerEnd;
      else part.low[j] = splitting.upperEnd;
      if (this.isFractional) {
        part.origin[0] = f64(2 * j + i32(!isLower));
        part.origin[1] = abs(this.bounding.point[j] - (isLower ? part.high[j] : part.low[j])) / this.space.steps[j];
      }
      if (!this.queue.push(part, this.cuts, k === 1 && this.isFractional)) this.giveUp(part);
    }
  }

  private giveUp(box: Box): void {
    this.givenUp = lesser(this.givenUp, box.low[this.space.goal]);
    for (let j = 0; j < this.space.goal; j++) if (box.magnitude(j) === Infinity) this.isUnconfined[j] = 1;
  }

  private noteRuledOut(box: Box): void {
    this.note(box.low[0], box.high[0], box.low[1], box.high[1]);
  }

  /** The four strips between a box and what contraction left of it. */
  private noteTrimmed(outer: Box, inner: Box): void {
    this.note(outer.low[0], inner.low[0], outer.low[1], outer.high[1]);
    this.note(inner.high[0], outer.high[0], outer.low[1], outer.high[1]);
    this.note(inner.low[0], inner.high[0], outer.low[1], inner.low[1]);
    this.note(inner.low[0], inner.high[0], inner.high[1], outer.high[1]);
  }

  /** Keeps the first rectangles that are large enough to be seen. */
  private note(left: f64, right: f64, bottom: f64, top: f64): void {
    const count = i32(this.ruledOut[0]);
    const root = this.space.root;
    if (count === MOST_RULED_OUT || !(right - left > 0.002 * root.width(0) && top - bottom > 0.002 * root.width(1)))
      return;
    const entry = this.ruledOut.from(1 + 4 * count);
    entry[0] = left;
    entry[1] = right;
    entry[2] = bottom;
    entry[3] = top;
    this.ruledOut[0] = count + 1;
  }
}
