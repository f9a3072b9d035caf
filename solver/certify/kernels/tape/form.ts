import { Items } from "../arena.ts";
import { add, Interval, multiply, ONE, ZERO } from "../interval.ts";
import { Step } from "./step.ts";

/** constant + Σ weights[k]·steps[k], not yet on the tape. It has one owner, who may change it. */
@unmanaged
export class Form {
  steps: Items<Step> = new Items<Step>(1);
  weights: Items<Interval> = new Items<Interval>(1);

  constructor(public constant: Interval) {}

  @inline get length(): i32 {
    return this.steps.length;
  }

  /** Terms of weight 0 stay, since they may be undefined. */
  addTerm(step: Step, weight: Interval): Form {
    this.steps.push(step);
    this.weights.push(weight);
    return this;
  }

  add(other: Form, weight: Interval): Form {
    this.constant = add(this.constant, multiply(other.constant, weight));
    for (let k = 0; k < other.length; k++) this.addTerm(other.steps[k], multiply(other.weights[k], weight));
    return this;
  }

  scale(weight: Interval): Form {
    this.constant = multiply(this.constant, weight);
    for (let k = 0; k < this.length; k++) this.weights[k] = multiply(this.weights[k], weight);
    return this;
  }
}

export function multipleOf(step: Step, weight: Interval): Form {
  return new Form(ZERO).addTerm(step, weight);
}

export function formOf(step: Step): Form {
  return multipleOf(step, ONE);
}

/** The positions at which one step stands among some keys. */
@unmanaged
export class Group {
  positions: Items<i32> = new Items<i32>(1);

  constructor(public key: Step) {}
}

/** A key may be missing. */
export function groupBy(keys: Items<Step | null>): Items<Group> {
  const groups = new Items<Group>(4);
  for (let k = 0; k < keys.length; k++) {
    const key = keys[k];
    if (key === null) continue;
    if (key.group < 0) key.group = groups.push(new Group(key)).length - 1;
    groups[key.group].positions.push(k);
  }
  for (let g = 0; g < groups.length; g++) groups[g].key.group = -1;
  return groups;
}
