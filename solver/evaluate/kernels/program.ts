import * as codes from "../../numeric/kernels/codes.ts";
import { allFinite, spendOn } from "../../numeric/kernels/dense.ts";
import { List, lowered, mark, newVector, release, Vector } from "../../numeric/kernels/memory.ts";
import { apply } from "./operators.ts";
import { chebyshevs, harmonics, series } from "./tables.ts";
import { spline } from "./spline.ts";

/** How much is computed between two looks at the clock. */
const MOST_WORK_AT_ONCE = 1 << 25;

/**
 * Runs a listing of `listing.ts` on a batch of index points at a time. A register has a lane for each point.
 * A scalar is stored twice, so that vector instructions can read it as they would a pair of lanes.
 */
@unmanaged
export class Program {
  private bound: bool = false;

  constructor(
    private scalars: Vector,
    private variables: List,
    private hoisted: List,
    private steps: List,
    private weights: List,
    private outputs: List,
    private readonly registerCount: i32,
    readonly dimension: i32,
    readonly width: i32,
  ) {}

  /** Where the program lies after `closeGap` has moved it and all its parts by so many bytes. */
  movedDown(bytes: usize): Program {
    const moved = lowered<Program>(this, bytes);
    moved.scalars = lowered<Vector>(moved.scalars, bytes);
    moved.variables = lowered<List>(moved.variables, bytes);
    moved.hoisted = lowered<List>(moved.hoisted, bytes);
    moved.steps = lowered<List>(moved.steps, bytes);
    moved.weights = lowered<List>(moved.weights, bytes);
    moved.outputs = lowered<List>(moved.outputs, bytes);
    return moved;
  }

  /** About how many multiplications it takes for a point. */
  work(): i32 {
    return 1 + this.steps.length + this.weights.length;
  }

  workOfBinding(): i32 {
    return this.hoisted.length;
  }

  /** Computes what depends on x alone, unless x is the same as before. */
  bind(x: Vector): Program {
    const scalars = this.scalars;
    const variables = this.variables;
    let current = this.bound;
    for (let k = 0; k < variables.length; k += 2) {
      const value = x[variables[k + 1]];
      if (reinterpret<i64>(scalars[2 * variables[k]]) === reinterpret<i64>(value)) continue;
      scalars.setPair(2 * variables[k], f64x2.splat(value));
      current = false;
    }
    if (!current) this.executeOnce(this.hoisted, scalars);
    this.bound = true;
    return this;
  }

  /** Writes a row of outputs for each point. An output in a column of its own goes to `own`. */
  run(points: Vector, count: i32, rows: Vector, own: Vector): void {
    const outputs = this.outputs;
    if (outputs.length / 2 - i32(own !== rows) < this.width) rows.clear(count * this.width);
    if (count !== 1) return this.runBatches(points, count, rows, own);
    this.executeOnce(this.steps, points);
    for (let at = 0; at < outputs.length; at += 2) {
      const target = outputs[at + 1] === codes.OWN_COLUMN ? own : rows.from(outputs[at + 1]);
      target[0] = this.scalars[2 * outputs[at]];
    }
  }

  private runBatches(points: Vector, count: i32, rows: Vector, own: Vector): void {
    const before = mark();
    const outputs = this.outputs;
    const width = this.width;
    // The registers of a batch should fit in the processor's cache.
    const batch = this.registerCount <= 128 ? 32 : this.registerCount <= 1 << 16 ? 8 : 2;
    const registers = newVector(this.registerCount * min(batch, count + 1));

    for (let first = 0; first < count; first += batch) {
      const taken = min(batch, count - first);
      this.execute(registers, points.from(first * this.dimension), taken);
      for (let at = 0; at < outputs.length; at += 2) {
        const source = this.locate(outputs[at], registers, (taken + 1) & ~1);
        const mask = outputs[at] >> 31;
        const apart = outputs[at + 1] === codes.OWN_COLUMN;
        const target = apart ? own.from(first) : rows.from(first * width + outputs[at + 1]);
        const stride = apart ? 1 : width;
        for (let k = 0; k < taken; k++) target[k * stride] = source[k & mask];
      }
    }
    release(before);
  }

  /** An operand is a scalar's position, or the complement of a register's. */
  @inline private locate(operand: i32, registers: Vector, lanes: i32): Vector {
    return operand < 0 ? registers.from(~operand * lanes) : this.scalars.from(2 * operand);
  }

  /** For one point. Its registers lie just before the scalars, so that every operand is found in the same way. */
  private executeOnce(steps: List, point: Vector): void {
    const slots = this.scalars;
    for (let at = 0, end = steps.length; at < end; at += codes.STEP_LENGTH) {
      const code = steps[at];
      const target = slots.from(2 * steps[at + 1]);
      const a = slots.from(2 * steps[at + 2]);
      const b = slots.from(2 * steps[at + 3]);
      if (code === codes.MULTIPLY) target.setPair(0, f64x2.mul(a.pair(0), b.pair(0)));
      else if (code === codes.ADD) target.setPair(0, f64x2.add(a.pair(0), b.pair(0)));
      else if (code === codes.SUBTRACT) target.setPair(0, f64x2.sub(a.pair(0), b.pair(0)));
      else if (code === codes.DIVIDE) target.setPair(0, f64x2.div(a.pair(0), b.pair(0)));
      else if (code === codes.NEGATE) target.setPair(0, f64x2.neg(a.pair(0)));
      else if (code === codes.INDEX) target.setPair(0, f64x2.splat(point[steps[at + 2]]));
      else if (code <= codes.SERIES) this.onTable(steps, at, target, a, b, -2);
      else if (code === codes.SPLINE) target.setPair(0, f64x2.splat(spline(a[0], slots, this.weights, steps[at + 3])));
      else target.setPair(0, f64x2.splat(apply(code, a[0], b[0], slots[2 * steps[at + 4]])));
    }
  }

  /** A step that fills or sums a table, whose entries lie `stride` apart, for one pair of lanes. */
  private onTable(steps: List, at: i32, target: Vector, a: Vector, b: Vector, stride: i32): void {
    if (steps[at] === codes.HARMONICS) harmonics(target, stride, a, b, steps[at + 4]);
    else if (steps[at] === codes.CHEBYSHEVS) chebyshevs(target, stride, a.pair(0), steps[at + 3], steps[at + 4]);
    else target.setPair(0, series(a, stride, this.scalars, this.weights, steps[at + 3], steps[at + 4]));
  }

  private execute(registers: Vector, points: Vector, count: i32): void {
    const steps = this.steps;
    const lanes = (count + 1) & ~1;
    for (let at = 0; at < steps.length; at += codes.STEP_LENGTH) {
      const code = steps[at];
      const target = this.locate(steps[at + 1], registers, lanes);
      const a = this.locate(steps[at + 2], registers, lanes);
      const b = this.locate(steps[at + 3], registers, lanes);
      // A lane's number, masked, is its place in a register, and 0 in a scalar.
      const aMask = steps[at + 2] >> 31;
      const bMask = steps[at + 3] >> 31;
      switch (code) {
        case codes.ADD:
          for (let k = 0; k < lanes; k += 2) target.setPair(k, f64x2.add(a.pair(k & aMask), b.pair(k & bMask)));
          break;
        case codes.SUBTRACT:
          for (let k = 0; k < lanes; k += 2) target.setPair(k, f64x2.sub(a.pair(k & aMask), b.pair(k & bMask)));
          break;
        case codes.MULTIPLY:
          for (let k = 0; k < lanes; k += 2) target.setPair(k, f64x2.mul(a.pair(k & aMask), b.pair(k & bMask)));
          break;
        case codes.DIVIDE:
          for (let k = 0; k < lanes; k += 2) target.setPair(k, f64x2.div(a.pair(k & aMask), b.pair(k & bMask)));
          break;
        case codes.NEGATE:
          for (let k = 0; k < lanes; k += 2) target.setPair(k, f64x2.neg(a.pair(k & aMask)));
          break;
        case codes.INDEX:
          for (let k = 0; k < lanes; k++) target[k] = points[min(k, count - 1) * this.dimension + steps[at + 2]];
          break;
        case codes.HARMONICS:
        case codes.CHEBYSHEVS:
        case codes.SERIES:
          for (let k = 0; k < lanes; k += 2) this.onTable(steps, at, target.from(k), a.from(k), b.from(k), lanes);
          break;
        case codes.SPLINE:
          for (let k = 0; k < lanes; k++) target[k] = spline(a[k & aMask], this.scalars, this.weights, steps[at + 3]);
          break;
        default: {
          const c = this.locate(steps[at + 4], registers, lanes);
          const cMask = steps[at + 4] >> 31;
          for (let k = 0; k < count; k++) target[k] = apply(code, a[k & aMask], b[k & bMask], c[k & cMask]);
          target[lanes - 1] = target[count - 1];
        }
      }
    }
  }
}

/** Returns whether all of `rows` is finite. */
export function evaluate(program: Program, x: Vector, points: Vector, count: i32, rows: Vector, own: Vector): bool {
  spendOn(1, program.workOfBinding());
  const most = 1 + MOST_WORK_AT_ONCE / program.work();
  program.bind(x);
  for (let first = 0; first < count; first += most) {
    const taken = min(most, count - first);
    const into = rows.from(first * program.width);
    spendOn(taken, program.work());
    program.run(points.from(first * program.dimension), taken, into, own === rows ? into : own.from(first));
  }
  return allFinite(rows, count * program.width);
}
