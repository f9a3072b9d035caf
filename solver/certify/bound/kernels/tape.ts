/**
 * An affine function that lies below an expression wherever the variables keep their bounds. Each nonlinear step is
 * replaced by its tangent, which lowers the whole wherever the step's weight in it has the sign of its curvature. That is
 * checked as the weights are worked out, so a tangent proves its own validity. It may touch at any point, and a double
 * serves best: its slope is then exact, however much rounding the argument has suffered.
 */
import { List, newList, Vector } from "../../../numeric/kernels/memory.ts";
import { Balls, newBalls } from "./balls.ts";
import * as codes from "./codes.ts";
import { setChebyshev, setExp, setPower, setRoot, setWave } from "./functions.ts";
import { encloseForeign, isConvex } from "./host.ts";

/** As in `expression/shape.ts`. */
const CONVEX = 1;
const CONCAVE = 2;
const AFFINE = CONVEX | CONCAVE;

@unmanaged
export class Tape {
  readonly root: i32;
  readonly weights: Balls;
  /** The slots of the variables that the last tangent has a slope in. That slope is their weight. */
  readonly found: List;
  isAffine: bool = true;
  /** Whether every step has a shape of its own. */
  private isComposed: bool = true;

  /** `values` comes with the constants. There is a partial derivative for each entry of `operands`. */
  constructor(
    private readonly id: i32,
    private readonly steps: List,
    private readonly operands: List,
    readonly values: Balls,
    private readonly partials: Balls,
  ) {
    const size = steps.length / codes.STEP_LENGTH;
    this.root = size - 1;
    this.weights = newBalls(size);
    this.found = newList(size);
    for (let slot = 0; slot < size; slot++) {
      const shape = this.traits(slot) & AFFINE;
      if (shape !== AFFINE) this.isAffine = false;
      if (shape === 0) this.isComposed = false;
    }
  }

  @inline private traits(slot: i32): i32 {
    return this.steps[(slot << 2) + 1];
  }

  /** Where a step's operands are listed, or the position of a leaf. */
  @inline first(slot: i32): i32 {
    return this.steps[(slot << 2) + 2];
  }

  @inline private count(slot: i32): i32 {
    return this.steps[(slot << 2) + 3];
  }

  /** Works out the tangent at x and an index point. False where none can be shown to lie below. */
  touch(x: Vector, point: Vector): bool {
    if (this.isComposed && this.sweep(x, point, true)) return true;
    // A convex function lies above the tangent at x itself, whatever it is made of.
    return !this.isAffine && isConvex(this.id) && this.sweep(x, point, false);
  }

  private sweep(x: Vector, point: Vector, bySteps: bool): bool {
    for (let slot = 0; slot <= this.root; slot++) {
      const code = this.steps[slot << 2];
      if (code === codes.VARIABLE) this.values.set(slot, x[this.first(slot)], 0);
      else if (code === codes.INDEX) this.values.set(slot, point[this.first(slot)], 0);
      else if (code !== codes.CONSTANT) this.evaluate(slot, code, bySteps);
    }
    return this.values.isFinite(this.root) && this.weigh(bySteps);
  }

  private weigh(bySteps: bool): bool {
    const weights = this.weights.clear(this.root);
    const partials = this.partials;
    weights.set(this.root, 1, 0);
    this.found.length = 0;
    for (let slot = this.root; slot >= 0; slot--) {
      const traits = this.traits(slot);
      if (!(traits & codes.VARIES) || weights.isZero(slot)) continue;
      const weight = weights.centre(slot);
      const radius = weights.radius(slot);
      const needed = weight >= radius ? CONVEX : -weight >= radius ? CONCAVE : AFFINE;
      if (!weights.isFinite(slot) || (bySteps && (traits & needed) !== needed)) return false;
      if (this.count(slot) === 0) this.found.push(slot);
      for (let at = this.first(slot), end = at + this.count(slot); at < end; at++) {
        const operand = this.operands[at];
        if (!(this.traits(operand) & codes.VARIES)) continue;
        // What else uses the squares of a norm must not draw on the weight that the norm gives them.
        if (bySteps && this.traits(operand) & codes.IN_NORM) {
          const signed = needed === CONVEX ? partials.centre(at) : -partials.centre(at);
          if (needed === AFFINE || !(signed >= partials.radius(at))) return false;
        }
        weights.addProduct(operand, weight, radius, partials.centre(at), partials.radius(at));
      }
    }
    return true;
  }

  /** The value of a step and its partial derivatives, once all the steps below it are replaced by their tangents. */
  private evaluate(slot: i32, code: i32, bySteps: bool): void {
    const values = this.values;
    const first = this.first(slot);
    const a = this.operands[first];
    values.set(slot, 0, 0);
    if (code <= codes.NEGATE) {
      for (let at = first, last = first + this.count(slot) - 1; at <= last; at++) {
        const sign: f64 = code !== codes.ADD && at === last ? -1 : 1;
        values.add(slot, sign * values.centre(this.operands[at]), values.radius(this.operands[at]));
        this.partials.set(at, sign, 0);
      }
    } else if (code === codes.MULTIPLY) {
      const b = this.operands[first + 1];
      values.addProduct(slot, values.centre(a), values.radius(a), values.centre(b), values.radius(b));
      this.partials.set(first, values.centre(b), values.radius(b));
      this.partials.set(first + 1, values.centre(a), values.radius(a));
    } else if (code === codes.NORM) this.evaluateNorm(slot, a, bySteps);
    else {
      const isTouching = bySteps && (this.traits(slot) & AFFINE) !== AFFINE;
      if (!this.evaluateKnown(slot, code, values.centre(a), isTouching ? 0 : values.radius(a)))
        encloseForeign(this.id, slot, isTouching);
      else if (isTouching)
        values.addProduct(slot, this.partials.centre(first), this.partials.radius(first), 0, values.radius(a));
    }
  }

  /** By Cauchy and Schwarz, a norm lies above the tangent of the root composed with those of the squares; and above 0. */
  private evaluateNorm(slot: i32, sum: i32, bySteps: bool): void {
    const values = this.values;
    const first = this.first(slot);
    if (!(values.centre(sum) > 2 * values.radius(sum))) return this.partials.set(first, bySteps ? 0 : NaN, 0);
    if (setRoot(values, slot, values.centre(sum), values.radius(sum)))
      this.partials.setQuotient(first, 0.5, 0, values.centre(slot), values.radius(slot));
    else encloseForeign(this.id, slot, false);
    values.addProduct(slot, this.partials.centre(first), this.partials.radius(first), 0, 2 * values.radius(sum));
  }

  /** With the first argument as given. False where the step is left to the host. */
  private evaluateKnown(slot: i32, code: i32, centre: f64, radius: f64): bool {
    const values = this.values;
    const partials = this.partials;
    const first = this.first(slot);
    const b = this.operands[first + i32(this.count(slot) > 1)];
    if (code === codes.DIVIDE) {
      values.setQuotient(slot, centre, radius, values.centre(b), values.radius(b));
      if (this.traits(slot) & codes.VARIES) partials.setQuotient(first, 1, 0, values.centre(b), values.radius(b));
      return values.isFinite(slot);
    }
    if (code === codes.POWER) {
      setPower(partials, first, centre, radius, i32(values.centre(b)) - 1);
      values.addProduct(slot, partials.centre(first), partials.radius(first), centre, radius);
      partials.setProduct(first, partials.centre(first), partials.radius(first), values.centre(b), 0);
      return values.isFinite(slot);
    }
    if (code === codes.EXP) {
      const isKnown = setExp(values, slot, centre, radius);
      partials.set(first, values.centre(slot), values.radius(slot));
      return isKnown;
    }
    if (code === codes.SIN || code === codes.COS) return setWave(values, slot, code === codes.SIN, centre, radius);
    if (code === codes.ROOT) return setRoot(values, slot, centre, radius);
    if (code === codes.CHEBYSHEV) return setChebyshev(values, slot, centre, radius, i32(values.centre(b)));
    if (code === codes.ABS) values.set(slot, abs(centre), radius);
    if (code === codes.SELECT) {
      const taken = centre > 0 ? b : this.operands[first + 2];
      values.set(slot, values.centre(taken), values.radius(taken));
    }
    return code !== codes.FOREIGN && abs(centre) > radius;
  }
}
