import * as codes from "../../../numeric/kernels/codes.ts";
import { mark, Vector } from "../../../numeric/kernels/memory.ts";
import { Items } from "../arena.ts";
import * as host from "../host.ts";
import { between, Box, exactly, high, Interval, low, middle, ONE, ZERO } from "../interval.ts";
import { nodeOf } from "../nodes/node.ts";
import { busiestVariable, culprit, vagueness } from "../tape/blame.ts";
import { Crossing, Evaluation } from "../tape/evaluation.ts";
import { Program } from "../tape/program.ts";
import { Query, Reader } from "../tape/query.ts";
import { one, Step, SWITCH } from "../tape/step.ts";
import { Part, Queue } from "./parts.ts";

const MOST_CASES = 12;
/** No more cases of a query are made once they take this much memory. */
const MOST_BYTES: usize = 200_000_000;
/** Blame can be wrong, so every so often the widest side is cut instead. */
const FAIR_CUT_PERIOD = 8;

/** For each axis, sorted and disjoint ranges. */
export type Ranges = Items<Items<Interval>>;

function width(side: Interval): f64 {
  return high(side) / 2 - low(side) / 2;
}

function isInside(cut: f64, side: Interval): bool {
  return low(side) < cut && cut < high(side);
}

/**
 * How a part is to be divided: into two boxes, or into the two cases of a switch. That is chosen while the part's
 * models are at hand, and carried out once their memory is free.
 */
@unmanaged
export class Division {
  /** The axis that is cut, and what is left out between the two sides. */
  private axis: i32 = -1;
  private gap: Interval = ZERO;
  private error: f64 = Infinity;
  /** Or else the node of the switch. */
  private choice: i32 = -1;
  private bytes: usize = 0;

  constructor(
    private ranges: Ranges,
    private whole: Box,
  ) {}

  /** Chooses a gap between ranges, if the box spans one. */
  atGap(box: Box): bool {
    for (let axis = 0; axis < box.length; axis++) {
      const parts = this.ranges[axis];
      let first = 0;
      let end = parts.length;
      while (first < end && high(parts[first]) < low(box[axis])) first++;
      while (first < end && low(parts[end - 1]) > high(box[axis])) end--;
      const k = (first + end) >> 1;
      if (k > first) return this.cut(axis, between(high(parts[k - 1]), low(parts[k])), Infinity);
    }
    return false;
  }

  /** Chooses what does most against the error of the models. False if nothing can be divided. */
  against(on: Evaluation, part: Part, piece: Step, isUnbounded: bool): bool {
    const program = part.program;
    const open = one(piece);
    let vaguest = piece;
    for (let k = 0; k < program.conditions.length; k++) {
      const condition = program.conditions[k];
      if (high(on.at(condition).range) <= 0) continue;
      open.push(condition);
      if (vagueness(on.at(condition)) > vagueness(on.at(vaguest))) vaguest = condition;
    }
    const guilty = culprit(on, vaguest);
    for (let k = 0; k < on.crossings.length; k++)
      if (on.crossings[k].spline === guilty && this.atBreakpoint(part, on.crossings[k])) return true;
    // Cases double the work for each switch, so cutting comes first while it still tells the switches apart.
    const areFew = on.undecided.length <= program.basis.dimension + 1 + part.depth / 8;
    if (guilty.kind === SWITCH && on.isUndecided(guilty) && areFew && this.intoCases(program, guilty.node)) return true;
    // If the models are as good as exact, it was their polynomials that took too many cells.
    const movers = vagueness(on.at(vaguest)) > 1e-8 ? guilty.inputs : open;
    const blamed = program.basis.dimension === 1 ? 0 : busiestVariable(on, movers);
    const isFair = blamed < 0 || (part.depth % FAIR_CUT_PERIOD === FAIR_CUT_PERIOD - 1 && !isUnbounded);
    const error = on.at(piece).model.error;
    return (
      (!isFair && this.bisect(part.box, program.axes[blamed], isUnbounded, error)) || this.bisectWidest(part.box, error)
    );
  }

  carryOut(part: Part, bound: f64, waiting: Queue): void {
    const program = part.program;
    if (this.choice >= 0) {
      const first = this.casesOf(part);
      for (let k = first; k < first + 2; k++) waiting.add(part, program.cases[k], bound, Infinity);
    } else {
      const side = part.box[this.axis];
      waiting.add(part, program, bound, this.error)[this.axis] = between(low(side), low(this.gap));
      waiting.add(part, program, bound, this.error)[this.axis] = between(high(this.gap), high(side));
    }
  }

  private cut(axis: i32, gap: Interval, error: f64): bool {
    this.choice = -1;
    this.axis = axis;
    this.gap = gap;
    this.error = error;
    return true;
  }

  /** Unless no double lies between the ends. With `atZero` the cut is at 0 if that is inside. */
  private bisect(box: Box, axis: i32, atZero: bool, error: f64): bool {
    const cut = atZero && isInside(0, box[axis]) ? 0 : middle(box[axis]);
    return isInside(cut, box[axis]) && this.cut(axis, exactly(cut), error);
  }

  /** Halves the side that has the largest share of the whole, among those that can be halved. */
  private bisectWidest(box: Box, error: f64): bool {
    let most: f64 = -1;
    for (let axis = 0; axis < box.length; axis++) {
      const share = width(box[axis]) > 0 ? width(box[axis]) / width(this.whole[axis]) : 0;
      if (share > most && this.bisect(box, axis, false, error)) most = share;
    }
    return most >= 0;
  }

  /** Parts two pieces of a spline: by a cut where its argument is an index, and otherwise by cases. */
  private atBreakpoint(part: Part, crossing: Crossing): bool {
    const argument = nodeOf(crossing.spline.node).args[0];
    const breakpoint = exactly(crossing.breakpoint);
    const axis = i32(argument.number);
    if (argument.code === codes.INDEX && isInside(crossing.breakpoint, part.box[axis]))
      return this.cut(axis, breakpoint, Infinity);
    if (!crossing.isAlone) return false;
    return this.intoCases(part.program, host.switchAt(argument.id, part.program.ask(part.box, breakpoint, ZERO)));
  }

  /** Unless too many have been made. */
  private intoCases(program: Program, choice: i32): bool {
    this.choice = choice;
    return program.query.decided.length < MOST_CASES && (this.bytes < MOST_BYTES || findCases(program, choice) >= 0);
  }

  /** Where the two cases stand among those of the part's program. */
  private casesOf(part: Part): i32 {
    const program = part.program;
    const known = findCases(program, this.choice);
    if (known >= 0) return known;
    const start = mark();
    for (let k = 0; k < 2; k++) {
      const query = host.assume(this.choice, program.ask(part.box, k === 0 ? ONE : ZERO, ZERO));
      const each = new Program(new Query(new Reader(changetype<Vector>(query))), program.axes, program.basis);
      each.decided = this.choice;
      program.cases.push(each);
    }
    this.bytes += mark() - start;
    return program.cases.length - 2;
  }
}

function findCases(program: Program, choice: i32): i32 {
  for (let k = 0; k < program.cases.length; k += 2) if (program.cases[k].decided === choice) return k;
  return -1;
}
