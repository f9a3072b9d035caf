import { List, newList, newVector, Vector } from "../../../numeric/kernels/memory.ts";
import * as codes from "./codes.ts";
import { evaluateForeign } from "./host.ts";
import { greater, lesser, power } from "./outward.ts";

/**
 * One expression as a list of steps, in three parts: those that use no variable, those from `firstVarying` that use
 * no index, and those from `firstMixed` that use both. Each slot has a range over a box, and a value at a point.
 */
@unmanaged
export class Tape {
  readonly size: i32;
  readonly low: Vector;
  readonly high: Vector;
  /** Scratch space of the backward passes. */
  readonly weights: Vector;
  readonly blames: Vector;
  readonly narrowed: List;
  /** What passes to and from the host. */
  readonly exchanged: Vector;
  /** Set where the last enclosure met something that may be undefined. */
  isPartial: bool = false;
  hasBranches: bool = false;
  /** Roughly, the multiplications of one pass. */
  cost: f64 = 0;

  /** `values` comes with the constants, and the cost of each foreign step. `carried` lists the slots of the first part that an index point decides. */
  constructor(
    readonly id: i32,
    /** For each slot, the place at which the host wrote its step. */
    readonly origins: List,
    readonly steps: List,
    readonly values: Vector,
    readonly carried: List,
    readonly firstVarying: i32,
    readonly firstMixed: i32,
    readonly root: i32,
  ) {
    const size = steps.length / codes.STEP_LENGTH;
    this.size = size;
    this.low = newVector(size).copy(values, size);
    this.high = newVector(size).copy(values, size);
    this.weights = newVector(size).clear(size);
    this.blames = newVector(size).clear(size);
    this.narrowed = newList(size).fill(0, size);
    let widest = 1;
    for (let slot = 0; slot < size; slot++)
      if (steps[slot << 2] === codes.FOREIGN) widest = max(widest, changetype<List>(steps[(slot << 2) + 3]).length);
    this.exchanged = newVector(2 * widest);
    for (let slot = firstVarying; slot < size; slot++) {
      const code = steps[codes.STEP_LENGTH * slot];
      if (code === codes.SELECT) this.hasBranches = true;
      this.cost += code === codes.FOREIGN ? values[slot] : code > codes.POWER ? 6 : 1;
    }
  }

  @inline code(slot: i32): i32 {
    return this.steps[slot << 2];
  }

  /** `position` counts from 1. */
  @inline argument(slot: i32, position: i32): i32 {
    return this.steps[(slot << 2) + position];
  }

  /** The slots that a foreign step takes. */
  @inline operands(slot: i32): List {
    return changetype<List>(this.argument(slot, 3));
  }

  /** Writes the ranges of those where the host reads them. */
  exchangeRanges(slot: i32): usize {
    const operands = this.operands(slot);
    for (let k = 0; k < operands.length; k++) {
      this.exchanged[2 * k] = this.low[operands[k]];
      this.exchanged[2 * k + 1] = this.high[operands[k]];
    }
    return changetype<usize>(this.exchanged);
  }

  @inline magnitude(slot: i32): f64 {
    return greater(-this.low[slot], this.high[slot]);
  }

  @inline width(slot: i32): f64 {
    return this.high[slot] - this.low[slot];
  }

  /** Takes up the ranges that `store` wrote for an index point. */
  load(ranges: Vector): void {
    for (let k = 0; k < this.carried.length; k++) {
      const slot = this.carried[k];
      this.low[slot] = ranges[2 * k];
      this.high[slot] = ranges[2 * k + 1];
      this.values[slot] = 0.5 * (ranges[2 * k] + ranges[2 * k + 1]);
    }
  }

  store(ranges: Vector): void {
    for (let k = 0; k < this.carried.length; k++) {
      ranges[2 * k] = this.low[this.carried[k]];
      ranges[2 * k + 1] = this.high[this.carried[k]];
    }
  }

  /** Evaluates the steps from `first` up to `end` at a point, in floating point. Nothing is proved by these values. */
  evaluate(point: Vector, first: i32, end: i32): f64 {
    const values = this.values;
    for (let slot = first; slot < end; slot++) {
      const code = this.code(slot);
      if (code === codes.VARIABLE) {
        values[slot] = point[this.argument(slot, 1)];
        continue;
      }
      const a = values[this.argument(slot, 1)];
      const b = values[this.argument(slot, 2)];
      if (code === codes.ADD) values[slot] = a + b;
      else if (code === codes.MULTIPLY) values[slot] = a * b;
      else if (code === codes.SUBTRACT) values[slot] = a - b;
      else if (code === codes.FOREIGN) values[slot] = this.evaluateByHost(slot);
      else if (code === codes.SELECT) values[slot] = a > 0 ? b : values[this.argument(slot, 3)];
      else values[slot] = apply(code, a, b);
    }
    return values[this.root];
  }

  private evaluateByHost(slot: i32): f64 {
    const operands = this.operands(slot);
    for (let k = 0; k < operands.length; k++) this.exchanged[k] = this.values[operands[k]];
    return evaluateForeign(this.id, this.origins[slot], changetype<usize>(this.exchanged));
  }
}

export function apply(code: i32, a: f64, b: f64): f64 {
  switch (code) {
    case codes.NEGATE:
      return -a;
    case codes.DIVIDE:
      return a / b;
    case codes.MIN:
      return lesser(a, b);
    case codes.MAX:
      return greater(a, b);
    case codes.HYPOT:
      return Math.hypot(a, b);
    case codes.POWER:
      return power(a, b);
    case codes.EXP:
      return Math.exp(a);
    case codes.LOG:
      return Math.log(a);
    case codes.ABS:
      return abs(a);
    case codes.SIN:
      return Math.sin(a);
    default:
      return Math.cos(a);
  }
}
