/** Puts a form on the tape. Each long series in it becomes one step, and so do the powers of one base. */
import * as codes from "../../../numeric/kernels/codes.ts";
import { List, newList } from "../../../numeric/kernels/memory.ts";
import { Items } from "../arena.ts";
import { add, areEqual, Interval, magnitude, ONE, ZERO } from "../interval.ts";
import { Waves } from "../models/waves.ts";
import { Form, groupBy } from "./form.ts";
import { CHEBYSHEVS, one, POLYNOMIAL, SMOOTH, Step, SUM, WAVES } from "./step.ts";
import { Writer } from "./writer.ts";

/** Fewer terms of one argument than this stay apart, where each has a range of its own. */
const FEWEST_TERMS = 6;
/** A Chebyshev series is sparse, and better left to the doubling formulas, past this many degrees for each term. */
const SPARSEST = 8;
/** No product of such numbers overflows. */
const LARGEST: f64 = 1e100;
/** Sums of this many powers of one base, up to this degree, become one polynomial step. */
const FEWEST_POWERS = 3;
const HIGHEST_POWER: f64 = 64;

export function stepOf(writer: Writer, whole: Form): Step {
  let form = whole;
  if (form.length >= FEWEST_TERMS) form = joinChebyshevs(writer, joinWaves(writer, form));
  if (form.length > 1) form = merge(form);
  if (form.length >= FEWEST_POWERS) form = joinPowers(writer, form);
  if (form.length === 1 && areEqual(form.weights[0], ONE) && areEqual(form.constant, ZERO)) return form.steps[0];
  return writer.sum(form);
}

/** `joined` and the terms of `form` that none of its series has taken. */
function withRest(joined: Form, form: Form, isTaken: List): Form {
  if (joined.length === 0) return form;
  for (let k = 0; k < form.length; k++) if (!isTaken[k]) joined.addTerm(form.steps[k], form.weights[k]);
  return joined;
}

function noneTaken(form: Form): List {
  return newList(form.length).fill(0, form.length);
}

function take(isTaken: List, positions: Items<i32>): void {
  for (let k = 0; k < positions.length; k++) isTaken[positions[k]] = 1;
}

function isAffine(step: Step): bool {
  return step.kind === SUM && step.inputs.length === 1;
}

/** The step of which a wave's angle is an affine function. */
function argumentOfWave(step: Step, weight: Interval): Step | null {
  if (step.kind !== SMOOTH || (step.code !== codes.COS && step.code !== codes.SIN)) return null;
  const angle = step.inputs[0];
  if (!(magnitude(weight) < LARGEST)) return null;
  if (!isAffine(angle)) return angle;
  return magnitude(angle.weights[0]) + magnitude(angle.constant) < LARGEST ? angle.inputs[0] : null;
}

function joinWaves(writer: Writer, form: Form): Form {
  const keys = new Items<Step | null>(form.length);
  for (let k = 0; k < form.length; k++) keys.push(argumentOfWave(form.steps[k], form.weights[k]));
  const groups = groupBy(keys);
  const joined = new Form(form.constant);
  const isTaken = noneTaken(form);
  for (let g = 0; g < groups.length; g++) {
    const positions = groups[g].positions;
    if (positions.length < FEWEST_TERMS) continue;
    const step = writer.write(WAVES, one(groups[g].key));
    step.waves = new Waves(positions.length);
    for (let k = 0; k < positions.length; k++) {
      const wave = form.steps[positions[k]];
      const angle = wave.inputs[0];
      const frequency = isAffine(angle) ? angle.weights[0] : ONE;
      step.waves.add(
        wave.code === codes.SIN,
        form.weights[positions[k]],
        frequency,
        isAffine(angle) ? angle.constant : ZERO,
      );
    }
    joined.addTerm(step, ONE);
    take(isTaken, positions);
  }
  return withRest(joined, form, isTaken);
}

/** Adds to the weight of one degree, after filling the list up to it. */
function addAt(weights: Items<Interval>, degree: i32, weight: Interval): void {
  while (weights.length <= degree) weights.push(ZERO);
  weights[degree] = add(weights[degree], weight);
}

function joinChebyshevs(writer: Writer, form: Form): Form {
  const keys = new Items<Step | null>(form.length);
  for (let k = 0; k < form.length; k++) keys.push(magnitude(form.weights[k]) < LARGEST ? form.steps[k].argument : null);
  const groups = groupBy(keys);
  const joined = new Form(form.constant);
  const isTaken = noneTaken(form);
  for (let g = 0; g < groups.length; g++) {
    const positions = groups[g].positions;
    let highest = 0;
    for (let k = 0; k < positions.length; k++) highest = max(highest, form.steps[positions[k]].degree);
    if (positions.length < FEWEST_TERMS || highest > SPARSEST * positions.length) continue;
    const weights = new Items<Interval>(highest + 1);
    for (let k = 0; k < positions.length; k++)
      addAt(weights, form.steps[positions[k]].degree, form.weights[positions[k]]);
    joined.addTerm(writer.write(CHEBYSHEVS, one(groups[g].key)).weighted(weights), ONE);
    take(isTaken, positions);
  }
  return withRest(joined, form, isTaken);
}

/** Each step once. */
function merge(form: Form): Form {
  const groups = groupBy(changetype<Items<Step | null>>(form.steps));
  if (groups.length === form.length) return form;
  const merged = new Form(form.constant);
  for (let g = 0; g < groups.length; g++) {
    const positions = groups[g].positions;
    let weight = ZERO;
    for (let k = 0; k < positions.length; k++) weight = add(weight, form.weights[positions[k]]);
    merged.addTerm(groups[g].key, weight);
  }
  return merged;
}

function joinPowers(writer: Writer, form: Form): Form {
  const keys = new Items<Step | null>(form.length);
  for (let k = 0; k < form.length; k++)
    keys.push(form.steps[k].power <= HIGHEST_POWER ? form.steps[k].ownBase : form.steps[k]);
  const groups = groupBy(keys);
  const joined = new Form(form.constant);
  const isTaken = noneTaken(form);
  for (let g = 0; g < groups.length; g++) {
    const positions = groups[g].positions;
    if (positions.length < FEWEST_POWERS) continue;
    const base = groups[g].key;
    const weights = new Items<Interval>(positions.length + 1).push(joined.constant);
    for (let k = 0; k < positions.length; k++) {
      const step = form.steps[positions[k]];
      addAt(weights, step === base ? 1 : i32(step.power), form.weights[positions[k]]);
    }
    joined.addTerm(writer.write(POLYNOMIAL, one(base)).weighted(weights), ONE);
    joined.constant = ZERO;
    take(isTaken, positions);
  }
  return withRest(joined, form, isTaken);
}
