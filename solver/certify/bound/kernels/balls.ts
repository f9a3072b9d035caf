import { addUp, productError, sumError, UNDERFLOW } from "../../../numeric/intervals/rounding.ts";
import { EPSILON } from "../../../numeric/kernels/dense.ts";
import { newVector } from "../../../numeric/kernels/memory.ts";

/** Makes up for the rounding in working out a radius, which takes fewer than eight steps. */
const GROWTH: f64 = 1 + 8 * EPSILON;
/** Below this the error of a product may itself underflow. */
export const SMALLEST_EXACT: f64 = 1e-270;

/**
 * Intervals, each a centre and then a radius, for long sums of products. The rounding errors are measured, not
 * estimated, so a result that is exact has the radius 0. After an overflow the radius is not finite.
 */
@unmanaged
export class Balls {
  @inline centre(at: i32): f64 {
    return load<f64>(changetype<usize>(this) + (at << 4));
  }

  @inline radius(at: i32): f64 {
    return load<f64>(changetype<usize>(this) + (at << 4), 8);
  }

  @inline set(at: i32, centre: f64, radius: f64): void {
    store<f64>(changetype<usize>(this) + (at << 4), centre);
    store<f64>(changetype<usize>(this) + (at << 4), radius, 8);
  }

  @inline isZero(at: i32): bool {
    return this.centre(at) === 0 && this.radius(at) === 0;
  }

  @inline isFinite(at: i32): bool {
    return abs(this.centre(at) + this.radius(at)) < Infinity;
  }

  low(at: i32): f64 {
    return -addUp(this.radius(at), -this.centre(at));
  }

  high(at: i32): f64 {
    return addUp(this.centre(at), this.radius(at));
  }

  /** Adds a ± aRadius. */
  add(at: i32, a: f64, aRadius: f64): void {
    const before = this.centre(at);
    if (this.isZero(at) && abs(a) < Infinity) return this.set(at, a, aRadius);
    const sum = before + a;
    this.set(at, sum, (this.radius(at) + aRadius + abs(sumError(before, a, sum))) * GROWTH);
  }

  /** Adds (a ± aRadius)(b ± bRadius). */
  addProduct(at: i32, a: f64, aRadius: f64, b: f64, bRadius: f64): void {
    if ((a === 0 && aRadius === 0) || (b === 0 && bRadius === 0)) return;
    const product = a * b;
    if (bRadius === 0 && abs(b) === 1) return this.add(at, product, aRadius);
    if (aRadius === 0 && abs(a) === 1) return this.add(at, product, bRadius);
    const spread = abs(a) * bRadius + aRadius * (abs(b) + bRadius);
    const mayUnderflow = abs(product) < SMALLEST_EXACT || (spread < SMALLEST_EXACT && aRadius + bRadius > 0);
    const error = mayUnderflow ? abs(product) * EPSILON + UNDERFLOW : abs(productError(a, b, product));
    this.add(at, product, (spread + error) * GROWTH);
  }

  setProduct(at: i32, a: f64, aRadius: f64, b: f64, bRadius: f64): void {
    this.set(at, 0, 0);
    this.addProduct(at, a, aRadius, b, bRadius);
  }

  /** (a ± aRadius) / (b ± bRadius). Not a number where the divisor may be 0. */
  setQuotient(at: i32, a: f64, aRadius: f64, b: f64, bRadius: f64): void {
    const least = -addUp(bRadius, -abs(b));
    if (!(least > 0)) return this.set(at, NaN, NaN);
    const quotient: f64 = min(abs(a), abs(a / b)) < SMALLEST_EXACT ? 0 : a / b;
    const product = quotient * b;
    const remainder = abs(a - product - productError(quotient, b, product));
    const isExact = remainder + aRadius === 0 && (bRadius === 0 || a === 0);
    const spread = remainder + aRadius + abs(quotient) * bRadius + UNDERFLOW;
    this.set(at, quotient, isExact ? 0 : (spread / least) * GROWTH + UNDERFLOW);
  }

  clear(length: i32): Balls {
    memory.fill(changetype<usize>(this), 0, length << 4);
    return this;
  }
}

/** All 0. */
export function newBalls(length: i32): Balls {
  return changetype<Balls>(newVector(2 * length)).clear(length);
}
