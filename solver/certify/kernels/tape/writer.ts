import * as codes from "../../../numeric/kernels/codes.ts";
import { Items } from "../arena.ts";
import { MINUS_ONE, TWO, ZERO } from "../interval.ts";
import { Form } from "./form.ts";
import { CHEBYSHEVS, DAMPED, one, POWER, PRODUCT, ROOT, SMOOTH, Step, SUM, two } from "./step.ts";

/** A power of two. */
const BUCKETS = 64;

/** A power or a Chebyshev polynomial that has been written. */
@unmanaged
class Entry {
  constructor(
    public kind: i32,
    public source: Step,
    public exponent: f64,
    public step: Step,
    public next: Entry | null,
  ) {}
}

/** Appends steps to a tape, and shares the powers and Chebyshev polynomials of each. */
@unmanaged
export class Writer {
  steps: Items<Step> = new Items<Step>(16);
  private buckets: Items<Entry | null> = new Items<Entry | null>(BUCKETS);

  constructor() {
    for (let k = 0; k < BUCKETS; k++) this.buckets[k] = null;
  }

  write(kind: i32, inputs: Items<Step>): Step {
    const step = new Step(kind, inputs, this.steps.length);
    this.steps.push(step);
    return step;
  }

  /** The form just as it is. */
  sum(form: Form): Step {
    const step = this.write(SUM, form.steps.copy()).weighted(form.weights.copy());
    step.constant = form.constant;
    return step;
  }

  product(a: Step, b: Step): Step {
    if (a.ownBase === b.ownBase) return this.power(a.ownBase, a.power + b.power);
    let step = this.damped(a, b);
    if (step === null) step = this.damped(b, a);
    return step === null ? this.write(PRODUCT, two(a, b)) : step;
  }

  /** For a whole exponent from 1 on. */
  power(base: Step, exponent: f64): Step {
    const known = exponent === 1 ? base : this.find(POWER, base, exponent);
    if (known !== null) return known;
    const isEven = 2 * floor(exponent / 2) === exponent;
    const half = this.power(base, isEven ? exponent / 2 : exponent - 1);
    const step = this.write(PRODUCT, two(half, isEven ? half : base));
    step.base = base;
    step.power = exponent;
    return this.note(POWER, base, exponent, step);
  }

  root(base: Step, exponent: f64, node: i32): Step {
    const known = this.find(POWER, base, exponent);
    if (known !== null) return known;
    const step = this.write(ROOT, one(base)).madeOf(codes.POWER, node);
    step.exponent = exponent;
    return this.note(POWER, base, exponent, step);
  }

  /** For a degree from 1 on, by the doubling formulas. */
  chebyshev(argument: Step, degree: i32): Step {
    const known = degree === 1 ? argument : this.find(CHEBYSHEVS, argument, degree);
    if (known !== null) return known;
    const lower = this.chebyshev(argument, degree >> 1);
    const both = this.write(PRODUCT, two(lower, this.chebyshev(argument, (degree + 1) >> 1)));
    const form = new Form(degree & 1 ? ZERO : MINUS_ONE).addTerm(both, TWO);
    const step = this.sum(degree & 1 ? form.addTerm(argument, MINUS_ONE) : form);
    step.argument = argument;
    step.degree = degree;
    return this.note(CHEBYSHEVS, argument, degree, step);
  }

  private find(kind: i32, source: Step, exponent: f64): Step | null {
    let entry = this.buckets[bucketOf(source, exponent)];
    while (entry !== null && !(entry.kind === kind && entry.source === source && entry.exponent === exponent))
      entry = entry.next;
    return entry === null ? null : entry.step;
  }

  private note(kind: i32, source: Step, exponent: f64, step: Step): Step {
    const bucket = bucketOf(source, exponent);
    this.buckets[bucket] = new Entry(kind, source, exponent, step, this.buckets[bucket]);
    return step;
  }

  /** factor·logarithm, if that is a logarithm and the factor holds a positive power of its argument. */
  private damped(factor: Step, logarithm: Step): Step | null {
    if (logarithm.kind !== SMOOTH || (logarithm.code !== codes.LOG && logarithm.code !== codes.LOG10)) return null;
    const base = logarithm.inputs[0];
    const exponent = exponentIn(factor, base);
    if (exponent > 0) {
      const step = this.write(DAMPED, two(base, this.write(PRODUCT, two(factor, logarithm))));
      step.exponent = exponent;
      return step;
    }
    for (let k = 0; k < 2 && factor.kind === PRODUCT; k++) {
      if (exponentIn(factor.inputs[k], base) > 0)
        return this.product(this.product(factor.inputs[k], logarithm), factor.inputs[1 - k]);
    }
    return null;
  }
}

function bucketOf(source: Step, exponent: f64): i32 {
  return (source.number + i32(exponent)) & (BUCKETS - 1);
}

function exponentIn(step: Step, base: Step): f64 {
  if (step === base) return 1;
  if (step.ownBase === base) return step.power;
  return step.kind === ROOT && step.inputs[0] === base ? step.exponent : 0;
}
