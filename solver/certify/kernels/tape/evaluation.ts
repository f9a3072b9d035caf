import { padded } from "../../../numeric/intervals/rounding.ts";
import * as codes from "../../../numeric/kernels/codes.ts";
import { Items } from "../arena.ts";
import { add, areEqual, between, Box, clamp, EVERYTHING, high, Interval, isDefined, low } from "../interval.ts";
import { magnitude, middle, multiply, reach, square, UNDEFINED, ZERO } from "../interval.ts";
import { expandChebyshevs, sizeOfChebyshevs } from "../models/chebyshev.ts";
import { angle, polynomial } from "../models/functions.ts";
import { product } from "../models/products.ts";
import { axisModel, constantModel, Model, roughRange, Sum, unknown, Value } from "../models/taylor.ts";
import { encloseOperator } from "../nodes/functions.ts";
import { choose, damped, power, quotient, root, ruleError, smooth, spline } from "./edges.ts";
import { Program } from "./program.ts";
import * as kinds from "./step.ts";
import { Step } from "./step.ts";

export function noValue(): Value {
  return new Value(UNDEFINED, unknown());
}

/** Lets each of two enclosures improve the other. */
export function valueOf(range: Interval, model: Model): Value {
  if (!isDefined(range)) return noValue();
  if (!(model.error < high(range) / 2 - low(range) / 2)) return new Value(range, constantModel(range));
  return new Value(clamp(range, roughRange(model)), model);
}

/** A breakpoint that the argument of a spline may pass within a box. */
@unmanaged
export class Crossing {
  constructor(
    public spline: Step,
    public breakpoint: f64,
    /** Whether it is the only one. */
    public isAlone: bool,
  ) {}
}

/** Ranges and Taylor models of all the steps of a program on one box. */
@unmanaged
export class Evaluation {
  private values: Items<Value>;
  /** The switches that may go either way in this box. */
  undecided: Items<Step> = new Items<Step>(0);
  crossings: Items<Crossing> = new Items<Crossing>(0);

  constructor(
    public program: Program,
    public box: Box,
  ) {
    this.values = new Items<Value>(program.steps.length);
    for (let slot = 0; slot < program.steps.length; slot++) this.values.push(this.evaluate(program.steps[slot]));
  }

  at(step: Step): Value {
    return this.values[step.slot];
  }

  input(step: Step, position: i32): Value {
    return this.at(step.inputs[position]);
  }

  isUndecided(step: Step): bool {
    for (let k = 0; k < this.undecided.length; k++) if (this.undecided[k] === step) return true;
    return false;
  }

  private evaluate(step: Step): Value {
    const basis = this.program.basis;
    if (step.kind === kinds.AXIS) return this.axis(step.node);
    if (step.kind === kinds.SUM) return this.sum(step);
    if (step.kind === kinds.RULE_ERROR) return ruleError(this, step);
    const a = this.input(step, 0);
    if (!isDefined(a.range)) return noValue();
    const b = step.inputs.length > 1 ? this.input(step, 1) : a;
    switch (step.kind) {
      case kinds.PRODUCT:
        return valueOf(a === b ? square(a.range) : multiply(a.range, b.range), product(basis, a.model, b.model));
      case kinds.POLYNOMIAL:
        for (let k = 0; k < step.weights.length; k++) if (!isDefined(step.weights[k])) return noValue();
        return valueOf(EVERYTHING, polynomial(basis, step.weights, a));
      case kinds.CHEBYSHEVS: {
        const size = sizeOfChebyshevs(step.weights, a.range);
        if (!(size < Infinity)) return valueOf(EVERYTHING, unknown());
        return valueOf(between(-size, size), expandChebyshevs(basis, step.weights, a));
      }
      case kinds.WAVES:
        return valueOf(between(-step.waves.size, step.waves.size), step.waves.expand(basis, a));
      case kinds.SMOOTH:
        return smooth(this, step, a);
      case kinds.ANGLE:
        return valueOf(encloseOperator(codes.ATAN2, a.range, b.range), angle(basis, a, b));
      case kinds.SPLINE:
        return spline(this, step, a);
      case kinds.ROOT:
        return root(this, step, a);
      case kinds.POWER:
        return power(this, step, a, b, this.input(step, 2));
      case kinds.DAMPED:
        return damped(step.exponent, a.range, b);
      case kinds.QUOTIENT:
        return quotient(this, step, a);
      default:
        return choose(this, step, a, b, this.input(step, 2));
    }
  }

  private axis(axis: i32): Value {
    const axes = this.program.axes;
    let variable = 0;
    while (variable < axes.length && axes[variable] !== axis) variable++;
    return new Value(this.box[axis], axisModel(this.program.basis, variable, this.box[axis]));
  }

  private sum(step: Step): Value {
    const count = step.inputs.length;
    let length = 1;
    for (let k = 0; k < count; k++) length = max(length, this.input(step, k).model.length);
    const sum = new Sum(length, middle(step.constant));
    let range = step.constant;
    let error = reach(range, middle(range));
    for (let k = 0; k < count; k++) {
      const value = this.input(step, k);
      const weight = step.weights[k];
      range = add(range, multiply(weight, value.range));
      if (areEqual(weight, ZERO)) continue;
      sum.add(middle(weight), value.model);
      if (low(weight) !== high(weight)) error += (high(weight) - low(weight)) * magnitude(value.range);
    }
    return valueOf(range, sum.finish(padded(error, count + 4)));
  }
}
