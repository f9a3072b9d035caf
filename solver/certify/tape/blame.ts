import { isDefined, magnitude } from "../../numeric/intervals/interval.ts";
import type { Value } from "../models/functions.ts";
import type { Monomials } from "../models/monomials.ts";
import { influence } from "../models/polynomial.ts";
import { sizeOf } from "../models/taylor.ts";
import type { Evaluation } from "./evaluation.ts";
import type { Slot, Step, Tape } from "./tape.ts";

/** An error that is this share of a value is put down to rounding, which no cut removes. */
const ROUNDING = 1e-13;

/** The share of a value's variation that its model leaves open, and 2 if it has no model. */
export function vagueness({ range, model }: Value): number {
  if (!isDefined(range) || model.error === Infinity) return 2;
  const error = Math.max(0, model.error - ROUNDING * Math.abs(model.terms[0]));
  return error / (model.spread + error);
}

function largest<Item>(items: readonly Item[], measure: (item: Item, k: number) => number): [Item, number] {
  let best: [Item, number] = [items[0], -1];
  items.forEach((item, k) => {
    const size = measure(item, k);
    if (size > best[1]) best = [item, size];
  });
  return best;
}

/** The input that most of a step's error comes from, unless the step made most of it itself. */
function guiltyInput(
  { operation, inputs }: Step,
  own: Value,
  values: readonly Value[],
  isUndecided: boolean,
): Slot | undefined {
  if (operation.kind === "switch") {
    if (isUndecided) return vagueness(values[inputs[0]]) > 0.25 ? inputs[0] : undefined;
    if (!isDefined(values[inputs[0]].range)) return inputs[0];
    return inputs.slice(1).find((input) => values[input] === own);
  }
  if (inputs.length === 0) return undefined;
  if (operation.kind === "power" && values[inputs[2]] === own) return inputs[2];
  if (operation.kind === "damped" || operation.kind === "quotient") return inputs.at(-1);
  const broken = inputs.find((input) => vagueness(values[input]) > 1);
  if (broken !== undefined) return broken;
  if (operation.kind === "sum") {
    return largest(inputs, (input, k) => magnitude(operation.weights[k]) * values[input].model.error)[0];
  }
  if (operation.kind === "product") {
    const models = inputs.map((input) => values[input].model);
    const [input, share] = largest(inputs, (_, k) => models[k].error * (sizeOf(models[1 - k]) + models[1 - k].error));
    return share > own.model.error / 4 ? input : undefined;
  }
  if (operation.kind === "angle") return undefined;
  return vagueness(values[inputs[0]]) > Math.min(vagueness(own), 1) / 4 ? inputs[0] : undefined;
}

/** The step at which most of the error of `slot` arose, or at which it may have become undefined. */
export function culprit(tape: Tape, { values, undecided }: Evaluation, slot: Slot): Slot {
  for (let current = slot; ;) {
    const step = tape.steps[current];
    const next = step === null ? undefined : guiltyInput(step, values[current], values, undecided.includes(current));
    if (next === undefined) return current;
    current = next;
  }
}

/** The axis that moves some values most, each measured against its own variation. Nothing if none does. */
export function busiestAxis(basis: Monomials, values: readonly Value[]): number | undefined {
  const [axis, weight] = largest(
    basis.chains.map((_, j) => j),
    (j) => values.reduce((sum, { model }) => sum + influence(basis, model.terms, j) / model.spread, 0),
  );
  return weight > 0 ? axis : undefined;
}
