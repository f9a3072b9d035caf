import { List, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Items } from "../arena.ts";
import { FIRST, QUERY, SECOND, SIDES } from "../codes.ts";
import { Box, Interval, ZERO } from "../interval.ts";
import { countMonomials, Monomials } from "../models/monomials.ts";
import { split } from "./corners.ts";
import { Query } from "./query.ts";
import { Step } from "./step.ts";
import { Translation } from "./translate.ts";

/** The most coefficients that one evaluation may hold. */
const MOST_COEFFICIENTS: f64 = 2e7;

/** The order of the Taylor models by the number of axes. */
function orderFor(dimension: i32): i32 {
  if (dimension < 3) return dimension === 0 ? 1 : dimension === 1 ? 14 : 9;
  return dimension < 6 ? 9 - dimension : dimension === 6 ? 4 : dimension < 10 ? 3 : 2;
}

/** A query as straight-line steps, ready to be evaluated on boxes. */
@unmanaged
export class Program {
  steps: Items<Step>;
  /** g is the largest of these. */
  pieces: Items<Step>;
  conditions: Items<Step>;
  basis: Monomials;
  /** Of one evaluation. */
  work: f64;
  /** How many steps were written for it, needed or not. */
  written: i32;
  /** The programs in which one more switch is decided. The two for each switch follow each other. */
  cases: Items<Program>;
  /** The node of the switch that was decided last. */
  decided: i32 = -1;

  constructor(
    public query: Query,
    /** The axis of each variable of the models. Every box is a single point on the other axes. */
    public axes: List,
    /** Is shared if it has the right order. */
    basis: Monomials | null,
  ) {
    const translation = new Translation(query);
    const combinations = query.combinations;
    const pieces = split(translation.writer, translation.combine(combinations[0]), 1, 0);
    const conditions = new Items<Step>(combinations.length);
    for (let k = 1; k < combinations.length; k++) conditions.push(translation.combine(combinations[k]));
    const steps = keepNeeded(translation.writer.steps, pieces.copy().append(conditions));
    let order = orderFor(axes.length);
    while (order > 1 && f64(steps.length) * countMonomials(axes.length, order) > MOST_COEFFICIENTS) order--;
    this.steps = steps;
    this.pieces = pieces;
    this.conditions = conditions;
    this.basis = basis !== null && basis.order === order ? basis : new Monomials(axes.length, order);
    this.written = translation.writer.steps.length;
    this.work = f64(translation.writer.steps.length + 8) * (100 + 10 * countMonomials(axes.length, order));
    this.cases = new Items<Program>(0);
  }

  /** The data of a question to the host, about a box and two intervals. */
  ask(box: Box, first: Interval, second: Interval): Vector {
    const at = newVector(SIDES + 2 * box.length);
    at[QUERY] = this.query.number;
    at.setPair(FIRST, first);
    at.setPair(SECOND, second);
    for (let axis = 0; axis < box.length; axis++) at.setPair(SIDES + 2 * axis, box[axis]);
    return at;
  }

  about(box: Box): Vector {
    return this.ask(box, ZERO, ZERO);
  }
}

/** The steps that the outputs need, each with its slot. */
function keepNeeded(steps: Items<Step>, outputs: Items<Step>): Items<Step> {
  for (let k = 0; k < outputs.length; k++) outputs[k].slot = 0;
  for (let k = steps.length - 1; k >= 0; k--) {
    const inputs = steps[k].inputs;
    if (steps[k].slot === 0) for (let j = 0; j < inputs.length; j++) inputs[j].slot = 0;
  }
  const needed = new Items<Step>(steps.length);
  for (let k = 0; k < steps.length; k++) if (steps[k].slot === 0) steps[k].slot = needed.push(steps[k]).length - 1;
  return needed;
}
