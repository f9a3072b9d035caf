import { above, padded, ROUNDOFF } from "../../../numeric/intervals/rounding.ts";
import { allocate, Vector } from "../../../numeric/kernels/memory.ts";
import { Items } from "../arena.ts";
import { between, EVERYTHING, high, Interval, low, middle, reach } from "../interval.ts";
import { Monomials } from "./monomials.ts";

/** The bytes before the terms. */
const HEAD = 32;

/**
 * A function on a box, scaled to t in [−1, 1]ᵐ: at every point it is within `error` of the polynomial. Nothing is
 * claimed of its derivatives, so the function may have corners and jumps.
 */
@unmanaged
export class Model {
  error: f64 = 0;
  /** At least the sum of the absolute values of all terms but the constant. */
  spread: f64 = 0;
  length: i32 = 0;

  @inline get terms(): Vector {
    return changetype<Vector>(changetype<usize>(this) + HEAD);
  }

  @inline get isKnown(): bool {
    return this.error < Infinity;
  }

  /** At least the absolute value of the polynomial. */
  @inline get size(): f64 {
    return abs(this.terms[0]) + this.spread;
  }

  /** Also of a monomial beyond its end. */
  term(monomial: i32): f64 {
    return monomial < this.length ? this.terms[monomial] : 0;
  }

  /** Completes a model whose terms have been written. One that comes near overflow says nothing. */
  finish(error: f64): Model {
    const terms = this.terms;
    let sums = f64x2.replace_lane(f64x2.abs(terms.pair(0)), 0, 0);
    for (let i = 2; i < this.length; i += 2) sums = f64x2.add(sums, f64x2.abs(terms.pair(i)));
    this.spread = padded(f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1), this.length);
    this.error = error;
    if (this.size + error < 1e300) return this;
    this.length = 1;
    terms.setPair(0, f64x2(0, 0));
    this.error = this.spread = Infinity;
    return this;
  }

  /** The same terms, to be changed and finished. */
  copy(): Model {
    const model = changetype<Model>(allocate(HEAD + (this.length << 3)));
    model.length = this.length;
    for (let i = 0; i < this.length; i += 2) model.terms.setPair(i, this.terms.pair(i));
    return model;
  }
}

/** Its terms are 0. They fill whole pairs, and the half of a pair that is beyond the end stays 0. */
export function newModel(length: i32): Model {
  const model = changetype<Model>(allocate(HEAD + (length << 3)));
  model.length = length;
  for (let i = 0; i < length; i += 2) model.terms.setPair(i, f64x2(0, 0));
  return model;
}

/** target += weight · source. */
export function addTerms(target: Vector, weight: f64, source: Vector, length: i32): void {
  const weights = f64x2.splat(weight);
  let i = 0;
  for (; i + 1 < length; i += 2) target.setPair(i, f64x2.add(target.pair(i), f64x2.mul(weights, source.pair(i))));
  if (i < length) target[i] += weight * source[i];
}

/** The model that says nothing. */
export function unknown(): Model {
  return newModel(1).finish(Infinity);
}

export function constantModel(range: Interval): Model {
  const model = newModel(1);
  model.terms[0] = middle(range);
  return model.finish(reach(range, middle(range)));
}

export function axisModel(basis: Monomials, axis: i32, range: Interval): Model {
  if (low(range) === high(range)) return constantModel(range);
  const model = newModel(basis.counts[1]);
  model.terms[0] = middle(range);
  model.terms[1 + axis] = reach(range, middle(range));
  return model.finish(0);
}

export function roughRange(model: Model): Interval {
  if (!model.isKnown) return EVERYTHING;
  const radius = above(model.spread + model.error);
  return between(-above(radius - model.terms[0]), above(model.terms[0] + radius));
}

/** A constant plus multiples of models. */
@unmanaged
export class Sum {
  private model: Model;
  private count: i32 = 0;
  /** The constant term is all that is left in a small box, so its rounding is followed step by step. */
  private rounded: f64 = 0;
  private spread: f64 = 0;
  private inherited: f64 = 0;

  /** No model may be longer than `length`. */
  constructor(length: i32, constant: f64) {
    this.model = newModel(length);
    this.model.terms[0] = constant;
  }

  add(weight: f64, model: Model): Sum {
    const terms = this.model.terms;
    const share = weight * model.terms[0];
    if (terms[0] !== 0) this.rounded += abs(terms[0] + share);
    if (abs(weight) !== 1) this.rounded += abs(share);
    this.spread += abs(weight) * model.spread;
    this.inherited += abs(weight) * model.error;
    this.count++;
    addTerms(terms, weight, model.terms, model.length);
    return this;
  }

  /** The sum, give or take `error`. */
  finish(error: f64): Model {
    const rounding = ROUNDOFF * (this.rounded + (this.count + 1) * this.spread);
    return this.model.finish(padded(error + this.inherited + rounding, 2 * this.count + 8));
  }
}

/** constant + p·a + q·b, give or take `error`. */
export function blend(p: f64, a: Model, q: f64, b: Model, constant: f64, error: f64): Model {
  return new Sum(max(a.length, b.length), constant).add(p, a).add(q, b).finish(error);
}

export type Models = Items<Model>;

/** What is known of an expression on a box. Both parts hold at every point of the box that is in the index set. */
@unmanaged
export class Value {
  constructor(
    /** Undefined where the expression may be. The model then means nothing. */
    public range: Interval,
    public model: Model,
  ) {}
}
