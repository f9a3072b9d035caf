/** The steps that have a domain or a corner. Where a box comes near one, the host is asked to look more closely. */
import * as codes from "../../../numeric/kernels/codes.ts";
import { Vector } from "../../../numeric/kernels/memory.ts";
import { FIRST } from "../codes.ts";
import * as host from "../host.ts";
import { add, between, clamp, EVERYTHING, exactly, high, hull, Interval, isDefined } from "../interval.ts";
import { low, magnitude, maximum, multiply, negate, NON_NEGATIVE, TWO, ZERO } from "../interval.ts";
import { chord, either, expand, polynomial, ramp } from "../models/functions.ts";
import { highest } from "../models/polynomial.ts";
import { slopeOfLogarithm } from "../models/series.ts";
import { Sum, unknown, Value } from "../models/taylor.ts";
import { encloseOperator, enclosePower } from "../nodes/functions.ts";
import { nodeOf } from "../nodes/node.ts";
import { Crossing, Evaluation, noValue, valueOf } from "./evaluation.ts";
import { Reader } from "./query.ts";
import { Step } from "./step.ts";

function rangeAlone(range: Interval): Value {
  return valueOf(range, unknown());
}

/** The range of a value, with more care. */
function tight(on: Evaluation, a: Value): Interval {
  const basis = on.program.basis;
  return a.model.isKnown ? clamp(a.range, between(-highest(basis, a.model, -1), highest(basis, a.model, 1))) : a.range;
}

/** The range of the value of a node, with more effort if it is not within `domain`. */
function narrow(on: Evaluation, node: i32, a: Value, domain: Interval): Interval {
  const at = on.program.ask(on.box, tight(on, a), domain);
  host.narrow(node, at);
  return at.pair(FIRST);
}

/** What counts as the argument of a function with a closed domain; nothing if it may be outside. */
function admit(on: Evaluation, node: i32, range: Interval, domain: Interval): Interval {
  const at = on.program.ask(on.box, range, domain);
  host.admit(node, at);
  return at.pair(FIRST);
}

function isNonzero(on: Evaluation, node: i32): bool {
  return on.program.query.hasStrictCondition && host.isNonzero(node, on.program.about(on.box)) !== 0;
}

/** Positive sizes up to at least the largest in a range that ends at 0. */
function offZero(range: Interval): Interval {
  return between(1e-300, max(1e-300, magnitude(range)));
}

export function smooth(on: Evaluation, step: Step, a: Value): Value {
  const basis = on.program.basis;
  const code = step.code;
  const second = step.constant;
  const range = encloseOperator(code, a.range, second);
  if (isDefined(range)) return valueOf(range, expand(basis, code, a, second));
  const at = on.program.about(on.box);
  host.domainOf(code, at);
  const domain = at.pair(0);
  const narrowed = narrow(on, step.node, a, domain);
  const narrowRange = encloseOperator(code, narrowed, second);
  if (isDefined(narrowRange)) return valueOf(narrowRange, expand(basis, code, new Value(narrowed, a.model), second));
  const isClosed = isDefined(encloseOperator(code, exactly(low(domain)), second));
  if (isClosed) return rangeAlone(encloseOperator(code, admit(on, step.node, narrowed, domain), second));
  if (slopeOfLogarithm(code) === 0 || low(narrowed) < 0 || !isNonzero(on, step.node)) return noValue();
  return rangeAlone(between(-Infinity, high(encloseOperator(code, offZero(narrowed), second))));
}

function isSmoothOn(base: Interval, exponent: f64): bool {
  return low(base) > 0 || (exponent === -1 && high(base) < 0);
}

export function root(on: Evaluation, step: Step, a: Value): Value {
  const p = step.exponent;
  const exponent = exactly(p);
  const range = isSmoothOn(a.range, p) ? a.range : narrow(on, step.node, a, p === -1 ? EVERYTHING : NON_NEGATIVE);
  const base = new Value(range, a.model);
  if (isSmoothOn(range, p)) {
    const model = expand(on.program.basis, codes.POWER, base, exponent);
    if (model.isKnown || p < 0) return valueOf(enclosePower(range, exponent), model);
  }
  if (p < 0) {
    const endsAtZero = low(range) === 0 || (p === -1 && high(range) === 0);
    if (!endsAtZero || !isNonzero(on, step.node)) return noValue();
    const sizes = between(low(enclosePower(offZero(range), exponent)), Infinity);
    return rangeAlone(low(range) === 0 ? sizes : negate(sizes));
  }
  if (low(range) < 0) return rangeAlone(enclosePower(admit(on, step.node, range, NON_NEGATIVE), exponent));
  return valueOf(enclosePower(range, exponent), chord(base, p, enclosePower(exactly(high(range)), exponent)));
}

export function power(on: Evaluation, step: Step, a: Value, b: Value, viaLogarithm: Value): Value {
  if (isDefined(viaLogarithm.range)) return viaLogarithm;
  const direct = enclosePower(a.range, b.range);
  if (isDefined(direct)) return rangeAlone(direct);
  return rangeAlone(enclosePower(admit(on, step.node, narrow(on, step.node, a, NON_NEGATIVE), NON_NEGATIVE), b.range));
}

/** aᵖ·log a falls from 0 until a = exp(−1/p). The natural logarithm is the larger in size, so it serves for both. */
export function damped(exponent: f64, base: Interval, plain: Value): Value {
  if (!(high(base) > 0 && high(base) < 0.99 * host.evaluate(codes.EXP, -1 / exponent, 0))) return plain;
  const top = exactly(high(base));
  const least = low(multiply(enclosePower(top, exactly(exponent)), encloseOperator(codes.LOG, top, ZERO)));
  return valueOf(clamp(plain.range, between(least, 0)), plain.model);
}

export function quotient(on: Evaluation, step: Step, plain: Value): Value {
  if (plain.model.isKnown) return plain;
  const at = on.program.about(on.box);
  host.quotientNearZero(step.node, at);
  return isDefined(at.pair(FIRST)) ? rangeAlone(at.pair(FIRST)) : plain;
}

export function ruleError(on: Evaluation, step: Step): Value {
  const at = on.program.about(on.box);
  host.errorOfRule(step.node, at);
  return rangeAlone(at.pair(FIRST));
}

/** A spline has a model only where its argument stays within one piece. */
export function spline(on: Evaluation, step: Step, t: Value): Value {
  const pieces = new Reader(
    changetype<Vector>(host.splinePieces(step.node, on.program.ask(on.box, t.range, tight(on, t)))),
  );
  const argument = pieces.interval();
  const range = pieces.interval();
  const crossed = pieces.whole();
  // The middle one of those that are crossed, or else the start of the piece.
  const breakpoint = pieces.number();
  if (crossed > 0) {
    on.crossings.push(new Crossing(step, breakpoint, crossed === 1));
    return rangeAlone(range);
  }
  const offset = new Sum(t.model.length, -breakpoint).add(1, t.model).finish(0);
  if (!offset.isKnown) return rangeAlone(range);
  const shifted = new Value(add(argument, exactly(-breakpoint)), offset);
  return valueOf(range, polynomial(on.program.basis, pieces.intervals(), shifted));
}

export function choose(on: Evaluation, step: Step, test: Value, first: Value, second: Value): Value {
  if (low(test.range) > 0) return first;
  if (high(test.range) <= 0) return second;
  const isJump = step.code === codes.SELECT;
  const source = nodeOf(step.node).args[0].id;
  const range = isJump ? narrow(on, source, test, EVERYTHING) : tight(on, test);
  if (high(range) <= 0) return second;
  if (low(range) > 0 || (low(range) === 0 && (!isJump || isNonzero(on, source)))) return first;
  on.undecided.push(step);
  if (isJump) return valueOf(hull(first.range, second.range), either(first.model, second.model));
  const larger = maximum(first.range, second.range);
  if (step.code === codes.MAX) return valueOf(larger, ramp(first.model, second.model, range));
  return valueOf(clamp(larger, NON_NEGATIVE), ramp(first.model, second.model, multiply(TWO, range)));
}
