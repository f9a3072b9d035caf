import { Items } from "../arena.ts";
import { Interval, ZERO } from "../interval.ts";
import { Waves } from "../models/waves.ts";

// What a step does with its inputs.

/** The index at `node`. */
export const AXIS = 0;
/** constant + Σ weights[k]·inputs[k]. */
export const SUM = 1;
export const PRODUCT = 2;
/** Σ weights[k]·aᵏ. */
export const POLYNOMIAL = 3;
/** Σ weights[k]·Tₖ(a). */
export const CHEBYSHEVS = 4;
export const WAVES = 5;
/** An operator of the input, and of a `constant` second argument such as an order. */
export const SMOOTH = 6;
export const ANGLE = 7;
export const SPLINE = 8;
/** What an integral exceeds its rule by. It has no inputs. */
export const RULE_ERROR = 9;
/** The exponent is −1 or is not whole. */
export const ROOT = 10;
/** aᵇ, from a, b and exp(b·log a). */
export const POWER = 11;
/** aᵖ·log a, from a and the plain product. It is bounded at a = 0, though the logarithm is not. */
export const DAMPED = 12;
/** The plain quotient again, but bounded where it tends to 0/0. */
export const QUOTIENT = 13;
/** The second input where the first is positive, and the third elsewhere. All but `if` give the larger. */
export const SWITCH = 14;

@unmanaged
export class Step {
  constant: Interval = ZERO;
  weights: Items<Interval> = changetype<Items<Interval>>(0);
  waves: Waves = changetype<Waves>(0);
  /** The code of its operator. */
  code: i32 = 0;
  /** Its own node, or for a function that of the argument as it was written. */
  node: i32 = -1;
  /** Its position on the tape, and so that of its value. Negative while nothing needs it. */
  slot: i32 = -1;
  /** Of a root or a damped logarithm. */
  exponent: f64 = 0;

  // What the writer knows of it.

  /** It is a whole power of this, if not of itself. */
  base: Step | null = null;
  power: f64 = 1;
  /** It is a Chebyshev polynomial of this. */
  argument: Step | null = null;
  degree: i32 = 0;
  /** Its group, while it is one of some keys that are being grouped. */
  group: i32 = -1;
  /** The steps whose largest it is, and those whose least, once it has been split. */
  largestOf: Items<Step> | null = null;
  leastOf: Items<Step> | null = null;

  constructor(
    public kind: i32,
    public inputs: Items<Step>,
    /** How many were written before it. */
    public number: i32,
  ) {}

  get ownBase(): Step {
    const base = this.base;
    return base === null ? this : base;
  }

  madeOf(code: i32, node: i32): Step {
    this.code = code;
    this.node = node;
    return this;
  }

  weighted(weights: Items<Interval>): Step {
    this.weights = weights;
    return this;
  }
}

export function one(a: Step): Items<Step> {
  return new Items<Step>(3).push(a);
}

export function two(a: Step, b: Step): Items<Step> {
  return one(a).push(b);
}
