/** Where the error of a model comes from. */
import { Items } from "../arena.ts";
import { isDefined, magnitude } from "../interval.ts";
import { influence } from "../models/polynomial.ts";
import { Value } from "../models/taylor.ts";
import { Evaluation } from "./evaluation.ts";
import { ANGLE, DAMPED, POWER, PRODUCT, QUOTIENT, Step, SUM, SWITCH } from "./step.ts";

/** An error that is this share of a value is put down to rounding, which no cut removes. */
const ROUNDING: f64 = 1e-13;

/** The share of a value's variation that its model leaves open, and 2 if it has no model. */
export function vagueness(value: Value): f64 {
  const model = value.model;
  if (!isDefined(value.range) || !model.isKnown) return 2;
  const error = max(0, model.error - ROUNDING * abs(model.terms[0]));
  return error / (model.spread + error);
}

/** How much of the error of a sum or a product comes from one input. */
function shareOf(on: Evaluation, step: Step, position: i32): f64 {
  const error = on.input(step, position).model.error;
  if (step.kind === SUM) return magnitude(step.weights[position]) * error;
  const other = on.input(step, 1 - position).model;
  return error * (other.size + other.error);
}

/** The input that most of a step's error comes from, unless the step made most of it itself. */
function guiltyInput(on: Evaluation, step: Step): Step | null {
  const inputs = step.inputs;
  const own = on.at(step);
  if (inputs.length === 0) return null;
  const first = on.input(step, 0);
  if (step.kind === SWITCH) {
    if (on.isUndecided(step)) return vagueness(first) > 0.25 ? inputs[0] : null;
    if (!isDefined(first.range)) return inputs[0];
    return on.input(step, 1) === own ? inputs[1] : inputs[2];
  }
  if (step.kind === POWER && on.input(step, 2) === own) return inputs[2];
  if (step.kind === DAMPED || step.kind === QUOTIENT) return inputs[inputs.length - 1];
  for (let k = 0; k < inputs.length; k++) if (vagueness(on.input(step, k)) > 1) return inputs[k];
  if (step.kind === SUM || step.kind === PRODUCT) {
    let largest = 0;
    for (let k = 1; k < inputs.length; k++) if (shareOf(on, step, k) > shareOf(on, step, largest)) largest = k;
    return step.kind === SUM || shareOf(on, step, largest) > own.model.error / 4 ? inputs[largest] : null;
  }
  return step.kind !== ANGLE && vagueness(first) > min(vagueness(own), 1) / 4 ? inputs[0] : null;
}

/** The step at which most of the error of `step` arose, or at which it may have become undefined. */
export function culprit(on: Evaluation, step: Step): Step {
  let current = step;
  for (let next = guiltyInput(on, step); next !== null; next = guiltyInput(on, current)) current = next;
  return current;
}

/** The variable that moves some steps most, each measured against its own variation. −1 if none does. */
export function busiestVariable(on: Evaluation, steps: Items<Step>): i32 {
  const basis = on.program.basis;
  let busiest = -1;
  let most: f64 = 0;
  for (let variable = 0; variable < basis.dimension; variable++) {
    let weight: f64 = 0;
    for (let k = 0; k < steps.length; k++) {
      const model = on.at(steps[k]).model;
      weight += influence(basis, model, variable, 1) / model.spread;
    }
    if (!(weight > most)) continue;
    most = weight;
    busiest = variable;
  }
  return busiest;
}
