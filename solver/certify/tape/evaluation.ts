import type { Domains } from "../expressions/domain.ts";
import type { Expressions } from "../expressions/expressions.ts";
import type { Box } from "../../numeric/intervals/boxes.ts";
import { quotientNearZero } from "../expressions/slopes.ts";
import {
  add,
  between,
  clamp,
  EVERYTHING,
  exactly,
  hull,
  isDefined,
  magnitude,
  maximum,
  middle,
  multiply,
  negate,
  NON_NEGATIVE,
  reach,
  square,
  TWO,
  UNDEFINED,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import { padded } from "../../numeric/intervals/rounding.ts";
import { expandChebyshevs, sizeOfChebyshevs } from "../models/chebyshev.ts";
import { chord, expand, polynomial, ramp, type Value } from "../models/functions.ts";
import type { Monomials } from "../models/monomials.ts";
import { highest } from "../models/polynomial.ts";
import { axisModel, combine, constantModel, product, roughRange, UNKNOWN, type TaylorModel } from "../models/taylor.ts";
import type { Operation, Slot, Step, Tape } from "./tape.ts";
import { enclosePower } from "../../expression/operators/arithmetic.ts";
import { OPERATORS } from "../../expression/operators/index.ts";
import { integralAt } from "../../expression/integral.ts";
import { splineAt } from "../../expression/splines.ts";
import { angle, expandOperator } from "../models/jets.ts";
import { evaluateSpline, type Crossing } from "./pieces.ts";

type Of<Kind extends Operation["kind"]> = Extract<Operation, { kind: Kind }>;

/** What stays the same from box to box. */
interface Setup {
  readonly expressions: Expressions;
  readonly domains: Domains;
  readonly tape: Tape;
  readonly basis: Monomials;
  /** The axis of each variable of the models. Every box is a single point on the other axes. */
  readonly axes: readonly number[];
}

const NO_VALUE: Value = { range: UNDEFINED, model: UNKNOWN };

/** Lets each of two enclosures improve the other. */
function valueOf(range: Interval, model: TaylorModel): Value {
  if (!isDefined(range)) return NO_VALUE;
  if (!(model.error < range.high / 2 - range.low / 2)) return { range, model: constantModel(range) };
  return { range: clamp(range, roughRange(model)), model };
}

/** Ranges and Taylor models of all the steps of a tape on one box. */
export class Evaluation {
  readonly values: Value[] = [];
  /** The switches that may go either way in this box. */
  readonly undecided: Slot[] = [];
  /** For the splines that may pass from one piece to another. */
  readonly crossings = new Map<Slot, Crossing>();
  readonly #expressions: Expressions;
  readonly #domains: Domains;
  readonly #basis: Monomials;
  readonly #axes: readonly number[];
  readonly #box: Box;

  constructor({ expressions, domains, tape, basis, axes }: Setup, box: Box) {
    this.#axes = axes;
    this.#expressions = expressions;
    this.#domains = domains;
    this.#basis = basis;
    this.#box = box;
    for (const step of tape.steps) this.values.push(step === null ? NO_VALUE : this.#evaluate(step));
  }

  #evaluate({ operation, inputs }: Step): Value {
    if (operation.kind === "axis") {
      const range = this.#box[operation.axis];
      return { range, model: axisModel(this.#basis, this.#axes.indexOf(operation.axis), range) };
    }
    if (operation.kind === "sum") return this.#sum(operation, inputs);
    if (operation.kind === "ruleError") {
      const integral = integralAt(this.#expressions.graph, operation.node);
      return valueOf(
        integral.errorOfRule((leaf) => this.#expressions.enclose(leaf, this.#box)),
        UNKNOWN,
      );
    }
    const a = this.values[inputs[0]];
    if (!isDefined(a.range)) return NO_VALUE;
    switch (operation.kind) {
      case "product": {
        const b = this.values[inputs[1]];
        return valueOf(a === b ? square(a.range) : multiply(a.range, b.range), product(this.#basis, a.model, b.model));
      }
      case "polynomial":
        if (!operation.weights.every(isDefined)) return NO_VALUE;
        return valueOf(EVERYTHING, polynomial(this.#basis, operation.weights, a));
      case "chebyshevs": {
        const size = sizeOfChebyshevs(operation.weights, a.range);
        if (!(size < Infinity)) return valueOf(EVERYTHING, UNKNOWN);
        return valueOf(between(-size, size), expandChebyshevs(this.#basis, operation.weights, a));
      }
      case "waves":
        return valueOf(between(-operation.waves.size, operation.waves.size), operation.waves.expand(this.#basis, a));
      case "smooth":
        return this.#smooth(operation, a);
      case "angle": {
        const b = this.values[inputs[1]];
        return valueOf(OPERATORS.atan2.enclose(a.range, b.range, ZERO), angle(this.#basis, a, b));
      }
      case "spline":
        return this.#spline(operation, a);
      case "root":
        return this.#root(operation, a);
      case "power":
        return this.#power(operation, a, this.values[inputs[1]], this.values[inputs[2]]);
      case "damped":
        return damped(operation.exponent, a.range, this.values[inputs[1]]);
      case "quotient": {
        if (a.model.error < Infinity) return a;
        const range = quotientNearZero(this.#expressions, operation.numerator, operation.denominator, this.#box);
        return isDefined(range) ? valueOf(range, UNKNOWN) : a;
      }
      case "switch":
        return this.#choose(operation, a, this.values[inputs[1]], this.values[inputs[2]]);
    }
  }

  #sum({ constant, weights }: Of<"sum">, inputs: readonly Slot[]): Value {
    const models: TaylorModel[] = [];
    const factors: number[] = [];
    const offset = middle(constant);
    let range = constant;
    let error = constant.low === constant.high ? 0 : reach(constant, offset);
    for (let k = 0; k < inputs.length; k++) {
      const value = this.values[inputs[k]];
      const weight = weights[k];
      range = add(range, multiply(weight, value.range));
      if (weight.low === 0 && weight.high === 0) continue;
      models.push(value.model);
      factors.push(middle(weight));
      if (weight.low !== weight.high) error += (weight.high - weight.low) * magnitude(value.range);
    }
    return valueOf(range, combine(models, factors, offset, padded(error, inputs.length + 4)));
  }

  /** The range of a value, with more care. */
  #tight({ range, model }: Value): Interval {
    if (model.error === Infinity) return range;
    return clamp(range, between(-highest(this.#basis, model, -1), highest(this.#basis, model, 1)));
  }

  #smooth({ name, source, second = ZERO }: Of<"smooth">, a: Value): Value {
    const enclose = (argument: Interval): Interval => OPERATORS[name].enclose(argument, second, ZERO);
    const range = enclose(a.range);
    if (isDefined(range)) return valueOf(range, expandOperator(this.#basis, name, a, second));
    const { domain = EVERYTHING } = OPERATORS[name];
    const narrowed = this.#domains.narrow(source, this.#tight(a), this.#box, domain);
    const narrowRange = enclose(narrowed);
    if (isDefined(narrowRange)) {
      return valueOf(narrowRange, expandOperator(this.#basis, name, { range: narrowed, model: a.model }, second));
    }
    const isClosed = isDefined(enclose(exactly(domain.low)));
    if (isClosed) return valueOf(enclose(this.#domains.admit(source, narrowed, this.#box, domain)), UNKNOWN);
    const isLogarithm = domain === NON_NEGATIVE;
    if (!isLogarithm || narrowed.low < 0 || !this.#domains.isNonzero(source, this.#box)) return NO_VALUE;
    return valueOf(between(-Infinity, enclose(offZero(narrowed)).high), UNKNOWN);
  }

  #spline({ node, pieces }: Of<"spline">, a: Value): Value {
    const { graph } = this.#expressions;
    const { domain } = splineAt(graph, node);
    const isInside = a.range.low >= domain.low && a.range.high <= domain.high;
    const t = isInside
      ? a
      : { ...a, range: this.#domains.narrow(graph.args[node][0], this.#tight(a), this.#box, domain) };
    const { range, model, crossing } = evaluateSpline(this.#expressions, this.#basis, node, pieces, t);
    if (crossing) this.crossings.set(this.values.length, crossing);
    return valueOf(range, model);
  }

  #root({ exponent, series, source }: Of<"root">, a: Value): Value {
    const enclose = (base: Interval): Interval => enclosePower(base, exactly(exponent));
    const isSmooth = ({ low, high }: Interval): boolean => low > 0 || (exponent === -1 && high < 0);
    const range = isSmooth(a.range)
      ? a.range
      : this.#domains.narrow(source, this.#tight(a), this.#box, exponent === -1 ? EVERYTHING : NON_NEGATIVE);
    const base = { range, model: a.model };
    const model = isSmooth(range) ? expand(this.#basis, series, enclose, base) : UNKNOWN;
    if (model !== UNKNOWN || (exponent < 0 && isSmooth(range))) return valueOf(enclose(range), model);
    if (exponent < 0) {
      const endsAtZero = range.low === 0 || (exponent === -1 && range.high === 0);
      if (!endsAtZero || !this.#domains.isNonzero(source, this.#box)) return NO_VALUE;
      const sizes = between(enclose(offZero(range)).low, Infinity);
      return valueOf(range.low === 0 ? sizes : negate(sizes), UNKNOWN);
    }
    if (range.low < 0) return valueOf(enclose(this.#domains.admit(source, range, this.#box, NON_NEGATIVE)), UNKNOWN);
    return valueOf(enclose(range), chord(base, exponent, enclose(exactly(range.high))));
  }

  #power({ source }: Of<"power">, a: Value, b: Value, viaLogarithm: Value): Value {
    if (isDefined(viaLogarithm.range)) return viaLogarithm;
    const direct = enclosePower(a.range, b.range);
    if (isDefined(direct)) return valueOf(direct, UNKNOWN);
    const range = this.#domains.narrow(source, this.#tight(a), this.#box, NON_NEGATIVE);
    const base = this.#domains.admit(source, range, this.#box, NON_NEGATIVE);
    return valueOf(enclosePower(base, b.range), UNKNOWN);
  }

  #choose({ node, operator }: Of<"switch">, test: Value, first: Value, second: Value): Value {
    if (test.range.low > 0) return first;
    if (test.range.high <= 0) return second;
    const isJump = operator === "select";
    const tight = this.#tight(test);
    const source = this.#expressions.graph.args[node][0];
    const range = isJump ? this.#domains.narrow(source, tight, this.#box) : tight;
    if (range.high <= 0) return second;
    if (range.low > 0 || (range.low === 0 && (!isJump || this.#domains.isNonzero(source, this.#box)))) return first;
    this.undecided.push(this.values.length);
    if (isJump) return valueOf(hull(first.range, second.range), either(first.model, second.model));
    const larger = maximum(first.range, second.range);
    if (operator === "max") return valueOf(larger, ramp(first.model, second.model, range));
    return valueOf(clamp(larger, NON_NEGATIVE), ramp(first.model, second.model, multiply(TWO, range)));
  }
}

/** Positive sizes up to at least the largest in a range that ends at 0. */
function offZero(range: Interval): Interval {
  return between(1e-300, Math.max(1e-300, magnitude(range)));
}

/** Holds a function that at each point is one or the other. */
function either(a: TaylorModel, b: TaylorModel): TaylorModel {
  return combine([a, b], [0.5, 0.5], 0, magnitude(roughRange(combine([a, b], [0.5, -0.5]))));
}

/** aᵖ·log a falls from 0 until a = exp(−1/p). The natural logarithm is the larger in size, so it serves for both. */
function damped(exponent: number, base: Interval, plain: Value): Value {
  if (!(base.high > 0 && base.high < 0.99 * Math.exp(-1 / exponent))) return plain;
  const top = exactly(base.high);
  const least = multiply(enclosePower(top, exactly(exponent)), OPERATORS.log.enclose(top, ZERO, ZERO)).low;
  return valueOf(clamp(plain.range, between(least, 0)), plain.model);
}
