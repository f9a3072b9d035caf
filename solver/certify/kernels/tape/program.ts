import { List, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Items } from "../arena.ts";
import { FIRST, QUERY, SECOND, SIDES } from "../codes.ts";
import { Box, Interval, ZERO } from "../interval.ts";
import { countMonomials, Monomials } from "../models/monomials.ts";
import { split } from "./corners.ts";
import { Query } from "./query.ts";
import { CHEBYSHEVS, Step, WAVES } from "./step.ts";
import { Translation } from "./translate.ts";

/** The most coefficients that one evaluation may hold. */
const MOST_COEFFICIENTS: f64 = 2e7;

/** The order of the Taylor models by the number of axes; 2 beyond these. */
const ORDERS = memory.data<u8>([1, 14, 9, 6, 5, 4, 4, 3, 3, 3]);
/** On one axis, a series of this many terms costs more than the models do, so it pays to expand it on fewer boxes. */
const LONG_SERIES = 32;
const ORDER_FOR_LONG_SERIES = 23;

function orderFor(dimension: i32, steps: Items<Step>): i32 {
  let order: i32 = dimension < 10 ? load<u8>(ORDERS + dimension) : 2;
  for (let k = 0; k < steps.length && dimension === 1; k++) {
    const step = steps[k];
    const terms = step.kind === WAVES ? step.waves.count : step.kind === CHEBYSHEVS ? step.weights.length : 0;
    if (terms >= max(LONG_SERIES, steps.length)) order = ORDER_FOR_LONG_SERIES;
  }
  while (order > 1 && f64(steps.length) * countMonomials(dimension, order) > MOST_COEFFICIENTS) order--;
  return order;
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
    const order = orderFor(axes.length, steps);
    this.steps = steps;
    this.pieces = pieces;
    this.conditions = conditions;
    this.basis = basis !== null && basis.order === order ? basis : new Monomials(axes.length, order);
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
