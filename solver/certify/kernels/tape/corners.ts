/** Splits an outer `abs` or `max`, or a subtracted `min`, into smooth pieces. */
import * as codes from "../../../numeric/kernels/codes.ts";
import { Items } from "../arena.ts";
import { MOST_PIECES } from "../codes.ts";
import { high, Interval, low, multiply } from "../interval.ts";
import { Form } from "./form.ts";
import { one, Step, SUM, SWITCH } from "./step.ts";
import { stepOf } from "./sums.ts";
import { Writer } from "./writer.ts";

/** Corners deeper in an expression than this are left alone, which also bounds the recursion. */
const DEEPEST = 200;

function signOf(weight: Interval): i32 {
  return low(weight) >= 0 ? i32(high(weight) > 0) : -i32(high(weight) <= 0);
}

/** Items<Step> whose largest (for `side` 1) or least (for −1) is `step`. */
export function split(writer: Writer, step: Step, side: i32, depth: i32): Items<Step> {
  const known = side > 0 ? step.largestOf : step.leastOf;
  if (known !== null) return known;
  let pieces = one(step);
  if (side === 0 || depth > DEEPEST) return pieces;
  if (step.kind === SUM) pieces = splitSum(writer, step, side, depth);
  if (step.kind === SWITCH && step.code !== codes.SELECT && side > 0) {
    const both = split(writer, step.inputs[1], 1, depth + 1)
      .copy()
      .append(split(writer, step.inputs[2], 1, depth + 1));
    if (both.length <= MOST_PIECES) pieces = both;
  }
  if (side > 0) step.largestOf = pieces;
  else step.leastOf = pieces;
  return pieces;
}

function splitSum(writer: Writer, sum: Step, side: i32, depth: i32): Items<Step> {
  const choices = new Items<Items<Step>>(sum.inputs.length);
  let count = 1;
  for (let k = 0; k < sum.inputs.length && count <= MOST_PIECES; k++) {
    choices.push(split(writer, sum.inputs[k], side * signOf(sum.weights[k]), depth + 1));
    count *= choices[k].length;
  }
  if (count === 1 || count > MOST_PIECES) return one(sum);
  const pieces = new Items<Step>(count);
  for (let piece = 0; piece < count; piece++) {
    const form = new Form(sum.constant);
    for (let k = 0, stride = count; k < choices.length; k++) {
      stride /= choices[k].length;
      addOpened(form, choices[k][(piece / stride) % choices[k].length], sum.weights[k]);
    }
    pieces.push(stepOf(writer, form));
  }
  return pieces;
}

/** A short sum is opened, so that its term can cancel with another. */
function addOpened(form: Form, step: Step, weight: Interval): void {
  if (step.kind !== SUM || step.inputs.length > 1) form.addTerm(step, weight);
  else {
    form.add(new Form(step.constant), weight);
    if (step.inputs.length === 1) form.addTerm(step.inputs[0], multiply(step.weights[0], weight));
  }
}
