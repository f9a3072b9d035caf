/** Straight lines below a function of one argument, or below its negative, on a range. */
import * as codes from "./codes.ts";
import { angleError, crestOf, nextTurn } from "./enclose.ts";
import { EPSILON, greater, isOdd, lesser, MATH_ERROR, power, powerError, UNDERFLOW, within } from "./outward.ts";
import { apply } from "./tape.ts";

/** A tangent of an odd power stays below it across 0 if it touches at least this share as far out as the other end. */
const ODD_REACH: f64 = 0.5;

/** Finds slope·a + offset ≤ sign·φ(a) on [low, high], as high as may be at a given point. */
@unmanaged
export class Line {
  slope: f64 = 0;
  /** Rounded down; −∞ or NaN where there is no line. */
  offset: f64 = 0;
  /** About how far the function gets from the line, and from any other. */
  gap: f64 = 0;
  private code: i32 = 0;
  private exponent: f64 = 0;
  private sign: f64 = 1;
  /** Bounds the relative error of a value or a derivative, and of the few operations that follow. */
  private error: f64 = 0;

  fit(code: i32, exponent: f64, sign: f64, from: f64, high: f64, near: f64): void {
    this.code = code;
    this.exponent = exponent;
    this.sign = sign;
    const isPower = code === codes.POWER;
    this.error = 4 * (isPower ? powerError(exponent) : MATH_ERROR);
    const low = code === codes.LOG || (isPower && exponent !== floor(exponent)) ? greater(from, 0) : from;
    const at = within(near, low, high);
    if (code >= codes.SIN) this.fitWave(low, high, at);
    else if (!isPower || low >= 0 || high <= 0 || (exponent > 0 && !isOdd(exponent))) this.fitArc(low, high, at);
    else if (exponent > 0) this.fitOddPower(low, high, at);
    else this.offset = -Infinity;
  }

  private value(a: f64): f64 {
    return this.sign * apply(this.code, a, this.exponent);
  }

  /** `value` is that at a. */
  private derivative(a: f64, value: f64): f64 {
    switch (this.code) {
      case codes.POWER:
        if (this.exponent !== floor(this.exponent)) return abs(value) > 1e-280 ? (this.exponent * value) / a : NaN;
        return this.sign * this.exponent * power(a, this.exponent - 1);
      case codes.EXP:
        return value;
      case codes.LOG:
        return this.sign / a;
      case codes.ABS:
        return this.sign * Math.sign(a);
      case codes.SIN:
        return this.sign * Math.cos(a);
      default:
        return -this.sign * Math.sin(a);
    }
  }

  /** A lower bound on value − slope·a. */
  private offsetAt(a: f64, value: f64): f64 {
    return value - this.slope * a - this.error * (abs(value) + abs(this.slope * a)) - UNDERFLOW;
  }

  /** A lower bound on the function less slope·a, on a range where it is convex, from its tangent at `at`. */
  private offsetOnConvex(low: f64, high: f64, at: f64, value: f64, derivative: f64): f64 {
    const tilt = derivative - this.slope;
    const drop = lesser(tilt * (low - at), tilt * (high - at));
    return this.offsetAt(at, value) + drop - this.error * (abs(drop) + (abs(derivative) + UNDERFLOW) * (high - low));
  }

  private isConvex(low: f64): bool {
    if (this.code !== codes.POWER) return this.sign > 0 !== (this.code === codes.LOG);
    const bendsDown = low < 0 ? isOdd(this.exponent) : this.exponent > 0 && this.exponent < 1;
    return this.sign > 0 !== bendsDown;
  }

  /** A tangent where the function is convex, and the chord where it is concave. */
  private fitArc(low: f64, high: f64, near: f64): void {
    const first = this.value(low);
    const last = this.value(high);
    const chord = high > low ? (last - first) / (high - low) : 0;
    if (this.isConvex(low)) {
      // At the end of its domain a root has no tangent.
      const at = near === 0 && this.code !== codes.ABS && this.exponent < 1 ? low + 0.01 * (high - low) : near;
      const value = this.value(at);
      this.slope = this.derivative(at, value);
      this.offset = this.offsetOnConvex(low, high, at, value, this.slope);
      this.gap = 0.1 * (greater(first - this.slope * low, last - this.slope * high) - this.offset);
    } else {
      this.slope = chord;
      this.offset = min(this.offsetAt(low, first), this.offsetAt(high, last));
      const middle = 0.5 * (low + high);
      this.gap = this.value(middle) - chord * middle - this.offset;
    }
  }

  /** Across 0, where it is concave on one side and convex on the other. */
  private fitOddPower(low: f64, high: f64, near: f64): void {
    const concaveEnd = this.sign > 0 ? low : high;
    const convexEnd = this.sign > 0 ? high : low;
    const wanted = greater(this.sign * near, ODD_REACH * abs(concaveEnd));
    const at = this.sign * lesser(wanted, abs(convexEnd));
    const value = this.value(at);
    const derivative = this.derivative(at, value);
    const atConcaveEnd = this.value(concaveEnd);
    this.slope = wanted > abs(convexEnd) ? (value - atConcaveEnd) / (at - concaveEnd) : derivative;
    const onConvex = this.offsetOnConvex(lesser(convexEnd, 0), greater(convexEnd, 0), at, value, derivative);
    this.offset = min(min(onConvex, 0), this.offsetAt(concaveEnd, atConcaveEnd));
    this.gap = -this.offset;
  }

  /** The better of a tangent and the chord, each lowered until it clears the wave. */
  private fitWave(low: f64, high: f64, at: f64): void {
    this.offset = -Infinity;
    if (!(high - low < 2 * Math.PI)) return;
    const first = this.value(low);
    const last = this.value(high);
    const value = this.value(at);
    const chord = high > low ? within((last - first) / (high - low), -1, 1) : 0;
    this.slope = chord;
    this.offset = this.offsetOnWave(low, high, first, last);
    const shortfall = value - chord * at - this.offset;
    const offset = this.offset;
    if (first + chord * (at - low) > value || at === low || at === high) {
      this.slope = this.derivative(at, value);
      this.offset = this.offsetOnWave(low, high, first, last);
      if (!(value - this.slope * at - this.offset < shortfall)) {
        this.slope = chord;
        this.offset = offset;
      }
    }
    this.gap = greater(value - this.slope * at - this.offset, (high - low) * (high - low) * 0.02);
  }

  /** The wave less slope·a is least at an end, or where the wave is negative and has that slope. */
  private offsetOnWave(low: f64, high: f64, first: f64, last: f64): f64 {
    const slope = this.slope;
    const trough = crestOf(this.code) + (this.sign > 0 ? Math.PI : 0);
    const depth = -sqrt((1 - slope) * (1 + slope));
    const error = angleError(greater(-low, high));
    let offset = min(this.offsetAt(low, first), this.offsetAt(high, last));
    for (let at = nextTurn(trough + Math.asin(slope), low); at <= high + error; at += 2 * Math.PI) {
      offset = min(offset, this.offsetAt(at, depth) - 2 * error);
      if (error > 1) return -Infinity;
    }
    return offset - EPSILON * abs(offset);
  }
}
