import { axesOf } from "../expressions/combination.ts";
import type { Box } from "../../numeric/intervals/boxes.ts";
import { highestFace } from "../expressions/slopes.ts";
import { between, isDefined, maximum, type Interval } from "../../numeric/intervals/interval.ts";
import type { Value } from "../models/functions.ts";
import { highest } from "../models/polynomial.ts";
import type { TaylorModel } from "../models/taylor.ts";
import { busiestAxis, culprit, vagueness } from "../tape/blame.ts";
import type { Evaluation } from "../tape/evaluation.ts";
import { TapeProgram } from "../tape/program.ts";
import type { Slot } from "../tape/tape.ts";
import {
  bisect,
  bisectWidest,
  locate,
  outline,
  pointBox,
  splitAtGap,
  type Ranges,
} from "../../numeric/intervals/boxes.ts";
import type { Budget } from "./budget.ts";
import type { Findings } from "./findings.ts";
import { FEW_AXES, type Aim, type Subproblem } from "./subproblem.ts";
import { ModelSearch } from "./model-search.ts";
import { Queue } from "./queue.ts";
import { switchAt, type Crossing } from "../tape/pieces.ts";

interface Part {
  readonly program: TapeProgram;
  readonly box: Box;
  readonly depth: number;
  /** The bound, and the error of the model, on the box that this one was cut from. */
  readonly bound: number;
  readonly error: number;
}

const MOST_WAITING = 200_000;
const MOST_CASES = 12;
/** After this many boxes that can be neither settled nor cut, the proof is lost. */
const MOST_DEAD_ENDS = 32;
/** Blame can be wrong, so every so often the widest side is cut instead. */
const FAIR_CUT_PERIOD = 8;

/** Branch and bound over the boxes of an index set, highest bound first. */
export class BoxSearch {
  readonly #ranges: Ranges;
  readonly #whole: Box;
  readonly #program: TapeProgram;
  readonly #findings: Findings;
  readonly #aim: Aim;
  readonly #budget: Budget;
  readonly #waiting = new Queue<Part>((a, b) => a.bound > b.bound || (a.bound === b.bound && a.depth > b.depth));
  /** Over all the boxes that are done with. */
  #bound = -Infinity;
  #deadEnds = 0;

  constructor({ expressions, query, ranges, findings, aim, budget }: Subproblem) {
    this.#ranges = ranges;
    this.#whole = outline(ranges);
    this.#findings = findings;
    this.#aim = aim;
    this.#budget = budget;
    const axes = this.#whole.flatMap(({ low, high }, axis) => (low < high ? [axis] : []));
    this.#program = new TapeProgram(expressions, query, axes);
  }

  /** An upper bound on g, however far the search came. */
  run(): number {
    const isHopeless = this.#program.axes.length > FEW_AXES ? this.#budget.watchProgress() : () => false;
    this.#visit({ program: this.#program, box: this.#whole, depth: 0, bound: Infinity, error: Infinity });
    for (let part = this.#waiting.pop(); part !== undefined; part = this.#waiting.pop()) {
      const excess = part.bound - this.#aim.level();
      const isLost = this.#budget.exhausted || this.#waiting.size > MOST_WAITING || this.#deadEnds > MOST_DEAD_ENDS;
      if (!(excess > 0) || isLost || isHopeless(excess)) return Math.max(this.#bound, part.bound);
      this.#visit(part.program.axes.length > FEW_AXES ? onHighestFace(part) : part);
    }
    return this.#bound;
  }

  #visit(part: Part): void {
    const { program, box } = part;
    const { basis, tape } = program;
    if (program.domains.excludes(box)) return;
    const evaluation = program.evaluate(box, this.#budget);
    const { values } = evaluation;
    const known = tape.conditions.map((slot) => values[slot]).filter(({ range }) => isDefined(range));
    if (known.length < tape.conditions.length && program.lacksCondition(box)) return;
    if (known.some(({ range, model }) => range.low > 0 || highest(basis, model, -1) < 0)) return;
    const conditions = known.filter(({ range, model }) => range.high > 0 && model.error < Infinity);
    const bounds = tape.pieces.map((slot) => Math.min(part.bound, upperBound(program, values[slot])));
    const bound = Math.max(...bounds);
    const sides = bound > this.#aim.level() ? splitAtGap(this.#ranges, box) : undefined;
    if (sides !== undefined) return this.#defer(part, sides, bound, Infinity);
    let reached = -Infinity;
    for (const [k, slot] of tape.pieces.entries()) {
      const settled = bounds[k] <= this.#aim.level() ? bounds[k] : this.#settle(part, values[slot], conditions);
      if (settled === undefined) return this.#branch(part, evaluation, slot, bound);
      reached = Math.max(reached, Math.min(settled, bounds[k]));
    }
    this.#bound = Math.max(this.#bound, reached);
  }

  /** A bound on one piece that ends the work on it in this box, if its model gives one. */
  #settle(part: Part, { range, model }: Value, conditions: readonly Value[]): number | undefined {
    const { program, box } = part;
    if (!isDefined(range) || model.error === Infinity) {
      const probes = [0, -1, 1].map((t) => box.map(() => t));
      for (const scaled of probes) this.#findings.visit(locate(box, program.axes, scaled));
      return undefined;
    }
    const models = conditions.map((condition) => condition.model);
    const aim = this.#aim;
    const search = new ModelSearch(program.basis, aim, this.#budget);
    const settled = search.run(model, models);
    if (settled && search.bound <= aim.level()) return search.bound;
    if (search.point === undefined) return undefined;
    const point = locate(box, program.axes, search.point);
    if (settled) {
      const value = this.#confirm(point);
      return search.bound <= value + 4 * aim.accuracy(search.value, model.error) ? search.bound : undefined;
    }
    const hasStalled = model.error > part.error / 2 && search.value + 2 * model.error > aim.level();
    const isRecord = search.value - model.error > (this.#findings.best?.value ?? -Infinity);
    if (hasStalled || isRecord || program.axes.length > FEW_AXES) this.#findings.visit(point);
    return hasStalled ? this.#settleForNoise(program, point, model, models) : undefined;
  }

  /** If not even one point can be settled and rounding is all that is left, takes the bound as it is. */
  #settleForNoise(
    program: TapeProgram,
    point: readonly number[],
    g: TaylorModel,
    conditions: readonly TaylorModel[],
  ): number | undefined {
    const { level } = this.#aim;
    const { low, high } = this.#encloseAt(program, point);
    const isNoise = ({ error, spread }: TaylorModel): boolean => error <= 4 * (high - low) || error < 1e-13 * spread;
    if (!(high > level() && isNoise(g) && conditions.every(isNoise))) return undefined;
    this.#confirm(point);
    const search = new ModelSearch(program.basis, { level, accuracy: (_value, error) => error }, this.#budget);
    return search.run(g, conditions) ? search.bound : undefined;
  }

  /** The point may lie just outside the case that found it, so it is judged by the query as a whole. */
  #confirm(point: readonly number[]): number {
    return this.#findings.visit(point, () => this.#encloseAt(this.#program, point));
  }

  #encloseAt(program: TapeProgram, point: readonly number[]): Interval {
    const { values } = program.evaluate(pointBox(point), this.#budget);
    return program.tape.pieces.map((slot) => values[slot].range).reduce(maximum);
  }

  /** Divides a box, or its cases, where that does most against the error of the models. */
  #branch(part: Part, evaluation: Evaluation, piece: Slot, bound: number): void {
    const { values, undecided } = evaluation;
    const { program, box, depth } = part;
    const { tape, basis, query } = program;
    const open = [piece, ...tape.conditions.filter((slot) => !(values[slot].range.high <= 0))];
    const vaguest = open.reduce((a, b) => (vagueness(values[b]) > vagueness(values[a]) ? b : a));
    const guilty = culprit(tape, evaluation, vaguest);
    const step = tape.steps[guilty];
    const crossing = evaluation.crossings.get(guilty);
    if (crossing !== undefined && this.#partAt(crossing, part, bound)) return;
    // Cases double the work for each switch, so cutting comes first while it still tells the switches apart.
    const areFew = undecided.length <= basis.dimension + 1 + depth / 8;
    if (step?.operation.kind === "switch" && undecided.includes(guilty) && areFew && query.branches.size < MOST_CASES) {
      const cases = program.cases(step.operation.node) ?? [];
      for (const each of cases) this.#waiting.push({ program: each, box, depth: depth + 1, bound, error: Infinity });
      if (cases.length > 0) return;
    }
    // If the models are as good as exact, it was their polynomials that took too many cells.
    const sources = vagueness(values[vaguest]) > 1e-8 && step !== null ? step.inputs : open;
    const movers = sources.map((slot) => values[slot]);
    const blamed = basis.dimension === 1 ? 0 : busiestAxis(basis, movers);
    const atZero = bound === Infinity;
    const isFair = blamed === undefined || (depth % FAIR_CUT_PERIOD === FAIR_CUT_PERIOD - 1 && !atZero);
    const halves = (isFair ? undefined : bisect(box, program.axes[blamed], atZero)) ?? bisectWidest(box, this.#whole);
    if (halves !== undefined) return this.#defer(part, halves, bound, values[piece].model.error);
    this.#deadEnds++;
    this.#bound = Math.max(this.#bound, bound);
  }

  /** Parts two pieces of a spline: by a cut where its argument is an index, and otherwise by cases. */
  #partAt(crossing: Crossing, part: Part, bound: number): boolean {
    const { program, box, depth } = part;
    const { graph } = program.expressions;
    const { argument, breakpoint, isAlone } = crossing;
    const axis = graph.value[argument];
    if (graph.kind[argument] === "index" && box[axis].low < breakpoint && breakpoint < box[axis].high) {
      const sides = [between(box[axis].low, breakpoint), between(breakpoint, box[axis].high)];
      this.#defer(
        part,
        sides.map((side) => box.with(axis, side)),
        bound,
        Infinity,
      );
      return true;
    }
    const cases =
      isAlone && program.query.branches.size < MOST_CASES ? (program.cases(switchAt(graph, crossing)) ?? []) : [];
    for (const each of cases) this.#waiting.push({ program: each, box, depth: depth + 1, bound, error: Infinity });
    return cases.length > 0;
  }

  #defer({ program, depth }: Part, boxes: readonly Box[], bound: number, error: number): void {
    for (const box of boxes) this.#waiting.push({ program, box, depth: depth + 1, bound, error });
  }
}

function upperBound({ basis }: TapeProgram, { range, model }: Value): number {
  return isDefined(range) ? Math.min(range.high, highest(basis, model, 1)) : Infinity;
}

function onHighestFace(part: Part): Part {
  const { expressions, query } = part.program;
  return { ...part, box: highestFace(expressions, query.g, part.box, axesOf(expressions, query.conditions)) };
}
