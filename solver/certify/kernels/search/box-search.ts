import { List, mark, newList, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Items, rewind } from "../arena.ts";
import { FEW_AXES, FIRST, SIDES } from "../codes.ts";
import * as host from "../host.ts";
import { between, Box, high, Interval, isDefined, low, maximum, middle, reach, ZERO } from "../interval.ts";
import { highest } from "../models/polynomial.ts";
import { Model, Models, Value } from "../models/taylor.ts";
import { Evaluation } from "../tape/evaluation.ts";
import { Program } from "../tape/program.ts";
import { Query } from "../tape/query.ts";
import { Aim } from "./aim.ts";
import { Division, Ranges } from "./division.ts";
import { AS_AIMED, cellsFor, ModelSearch, TO_THE_ERROR } from "./model-search.ts";
import { Part, Queue } from "./parts.ts";

const MOST_WAITING = 200_000;
/** After this many boxes that can be neither settled nor cut, the proof is lost. */
const MOST_DEAD_ENDS = 32;
/** In the place of a bound: the work on a box is not over. */
const OPEN: f64 = NaN;

export function outline(ranges: Ranges): Box {
  const box = new Items<Interval>(ranges.length);
  for (let axis = 0; axis < ranges.length; axis++)
    box.push(between(low(ranges[axis][0]), high(ranges[axis][ranges[axis].length - 1])));
  return box;
}

/** Those on which a box is more than a point. */
export function axesOf(box: Box): List {
  const axes = newList(box.length);
  for (let axis = 0; axis < box.length; axis++) if (low(box[axis]) < high(box[axis])) axes.push(axis);
  return axes;
}

/** The point that stands at `scaled` in [−1, 1]ᵐ, as a box. */
function locate(part: Part, scaled: Vector): Box {
  const point = part.box.copy();
  const axes = part.program.axes;
  for (let k = 0; k < axes.length; k++) {
    const side = point[axes[k]];
    const t = scaled[k];
    const value = abs(t) === 1 ? t * Infinity : middle(side) + t * reach(side, middle(side));
    point[axes[k]] = f64x2.splat(min(high(side), max(low(side), value)));
  }
  return point;
}

function upperBound(part: Part, value: Value): f64 {
  if (!isDefined(value.range)) return part.bound;
  return min(part.bound, min(high(value.range), highest(part.program.basis, value.model, 1)));
}

/** Whether the error of a model is no more than rounding, where one point is known to within `width`. */
function isNoise(model: Model, width: f64): bool {
  return model.error <= 4 * width || model.error < 1e-13 * model.spread;
}

/** Branch and bound over the boxes of an index set, highest bound first. */
@unmanaged
export class BoxSearch {
  private program: Program;
  private whole: Box;
  private division: Division;
  private waiting: Queue = new Queue();
  /** Over all the boxes that are done with. */
  private bound: f64 = -Infinity;
  private deadEnds: i32 = 0;
  /** The highest point that the models of those boxes have shown, and the least that g is there. */
  private peak: Box;
  private height: f64 = -Infinity;

  constructor(
    query: Query,
    ranges: Ranges,
    private aim: Aim,
  ) {
    const whole = outline(ranges);
    this.whole = whole;
    this.peak = whole.copy();
    this.program = new Program(query, axesOf(whole), null);
    this.division = new Division(ranges, whole);
  }

  /** An upper bound on g, however far the search came. */
  run(): f64 {
    const aim = this.aim;
    const waiting = this.waiting;
    const hasManyAxes = this.program.axes.length > FEW_AXES;
    this.visit(new Part(this.program, this.whole.copy()));
    while (waiting.size > 0) {
      const part = waiting.pop();
      const excess = part.bound - aim.level;
      const isLost = aim.isExhausted || waiting.size > MOST_WAITING || this.deadEnds > MOST_DEAD_ENDS;
      if (!(excess > 0) || isLost || (hasManyAxes && aim.isHopeless(excess))) return max(this.bound, part.bound);
      if (hasManyAxes) moveToHighestFace(part);
      this.visit(part);
    }
    if (this.height > aim.record) this.show(this.peak);
    return this.bound;
  }

  private visit(part: Part): void {
    const start = mark();
    const isDivided = this.examine(part);
    rewind(start);
    if (isDivided) this.division.carryOut(part, part.bound, this.waiting);
    this.waiting.recycle(part);
  }

  /** Lowers the part's bound. True if it is to be divided, and otherwise the work on it is over. */
  private examine(part: Part): bool {
    const program = part.program;
    const pieces = program.pieces;
    if (program.query.hasStrictCondition && host.excludes(0, program.about(part.box))) return false;
    const on = this.evaluate(program, part.box);
    const conditions = openConditions(on);
    if (conditions === null) return false;
    let bound: f64 = -Infinity;
    for (let k = 0; k < pieces.length; k++) bound = max(bound, upperBound(part, on.at(pieces[k])));
    part.bound = bound;
    if (bound > this.aim.level && this.division.atGap(part.box)) return true;
    let reached: f64 = -Infinity;
    for (let k = 0; k < pieces.length; k++) {
      const rough = upperBound(part, on.at(pieces[k]));
      const settled = rough <= this.aim.level ? rough : this.settle(part, on.at(pieces[k]), conditions);
      if (!isNaN(settled)) reached = max(reached, min(settled, rough));
      else if (this.division.against(on, part, pieces[k], bound === Infinity)) return true;
      else {
        this.deadEnds++;
        reached = bound;
        break;
      }
    }
    this.bound = max(this.bound, reached);
    return false;
  }

  private evaluate(program: Program, box: Box): Evaluation {
    this.aim.spend(program.work);
    return new Evaluation(program, box);
  }

  /** A bound on one piece that ends the work on it in this box, if its model gives one. */
  private settle(part: Part, value: Value, conditions: Models): f64 {
    const aim = this.aim;
    const basis = part.program.basis;
    const g = value.model;
    if (!isDefined(value.range) || !g.isKnown) {
      const scaled = newVector(basis.dimension);
      for (let probe = 0; probe < 3; probe++) {
        for (let k = 0; k < basis.dimension; k++) scaled[k] = probe === 2 ? 1 : -probe;
        this.show(locate(part, scaled));
      }
      return OPEN;
    }
    const search = new ModelSearch(basis, aim, aim.level, AS_AIMED);
    const isSettled = search.run(g, conditions, cellsFor(basis, g, conditions));
    if (isSettled && search.bound <= aim.level) {
      if (search.value - g.error > this.height) this.notePeak(locate(part, search.point), search.value - g.error);
      return search.bound;
    }
    if (search.value === -Infinity) return OPEN;
    const point = locate(part, search.point);
    if (isSettled)
      return search.bound <= this.confirm(point) + 4 * aim.accuracy(search.value, g.error) ? search.bound : OPEN;
    const hasStalled = g.error > part.error / 2 && search.value + 2 * g.error > aim.level;
    if (hasStalled || search.value - g.error > aim.record || basis.dimension > FEW_AXES) this.show(point);
    return hasStalled ? this.settleForNoise(part.program, point, g, conditions) : OPEN;
  }

  /** If not even one point can be settled and rounding is all that is left, takes the bound as it is. */
  private settleForNoise(program: Program, point: Box, g: Model, conditions: Models): f64 {
    const range = this.encloseAt(program, point);
    const width = high(range) - low(range);
    if (!(high(range) > this.aim.level && isNoise(g, width))) return OPEN;
    for (let k = 0; k < conditions.length; k++) if (!isNoise(conditions[k], width)) return OPEN;
    this.confirm(point);
    const search = new ModelSearch(program.basis, this.aim, this.aim.level, TO_THE_ERROR);
    return search.run(g, conditions, cellsFor(program.basis, g, conditions)) ? search.bound : OPEN;
  }

  private notePeak(point: Box, height: f64): void {
    this.peak.length = 0;
    this.peak.append(point);
    this.height = height;
  }

  private show(point: Box): void {
    host.visit(0, this.program.about(point));
  }

  /** The point may lie just outside the case that found it, so it is judged by the query as a whole. */
  private confirm(point: Box): f64 {
    const at = this.program.ask(point, this.encloseAt(this.program, point), ZERO);
    host.visit(1, at);
    return at[FIRST];
  }

  private encloseAt(program: Program, point: Box): Interval {
    const on = this.evaluate(program, point);
    let range = on.at(program.pieces[0]).range;
    for (let k = 1; k < program.pieces.length; k++) range = maximum(range, on.at(program.pieces[k]).range);
    return range;
  }
}

/** The models of the conditions that may cut through the box. Null if one fails all over it. */
function openConditions(on: Evaluation): Models | null {
  const program = on.program;
  const models = new Items<Model>(program.conditions.length);
  let areDefined = true;
  for (let k = 0; k < program.conditions.length; k++) {
    const h = on.at(program.conditions[k]);
    if (!isDefined(h.range)) areDefined = false;
    else if (low(h.range) > 0 || highest(program.basis, h.model, -1) < 0) return null;
    else if (high(h.range) > 0 && h.model.isKnown) models.push(h.model);
  }
  return areDefined || !host.lacksCondition(0, program.about(on.box)) ? models : null;
}

function moveToHighestFace(part: Part): void {
  const start = mark();
  const at = part.program.about(part.box);
  host.highestFace(0, at);
  for (let axis = 0; axis < part.box.length; axis++) part.box[axis] = at.pair(SIDES + 2 * axis);
  rewind(start);
}
