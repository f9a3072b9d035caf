/**
 * The Taylor series of s ↦ f(c + h·s) that have a closed form. Entry 0 of each list is for the caller to fill.
 *
 * A majorant bounds the size of every coefficient for all c in a range where f is smooth. Each formula for a
 * coefficient is one for the majorant with signs put in, so its rounding error is a small multiple of the majorant.
 */
import * as codes from "../../../numeric/kernels/codes.ts";
import { newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { evaluate } from "../host.ts";
import { clearance, high, Interval, low, magnitude, ZERO } from "../interval.ts";
import { encloseOperator } from "../nodes/functions.ts";

/** Keeps a majorant clear of underflow, where the errors of the coefficients are no longer relative. */
const FLOOR: f64 = 1e-270;
/** 2/√π. */
const ERF_SLOPE: f64 = 1.1283791670955126;

function call(code: i32, a: f64): f64 {
  return evaluate(code, a, 0);
}

function beginning(value: f64, first: f64, count: i32): Vector {
  const out = newVector(count);
  out[0] = value;
  out[1] = first;
  return out;
}

/** For a function whose second derivative is `sign` times itself. */
function cyclic(value: f64, slope: f64, sign: f64, h: f64, count: i32): Vector {
  const out = beginning(value, slope * h, count);
  for (let k = 2; k < count; k++) out[k] = out[k - 2] * ((sign * h * h) / (k * (k - 1)));
  return out;
}

function growth(size: f64, h: f64, count: i32): Vector {
  return cyclic(size + FLOOR, size + FLOOR, 1, h, count);
}

/** For a function whose derivative is a multiple of a^(p − 1). `ratio` is h / c, and `first` is coefficient 1. */
function binomial(first: f64, p: f64, ratio: f64, count: i32): Vector {
  const out = beginning(0, first, count);
  for (let k = 2; k < count; k++) out[k] = out[k - 1] * (((p - (k - 1)) / k) * ratio);
  return out;
}

/** The integral of a geometric series. */
function geometric(first: f64, ratio: f64, count: i32): Vector {
  return binomial(first, 0, -ratio, count);
}

/** For f′ = 1 + sign·f². */
function riccati(value: f64, slope: f64, sign: f64, h: f64, count: i32): Vector {
  const out = beginning(value, slope * h, count);
  for (let k = 2; k < count; k++) {
    let sum: f64 = 0;
    for (let i = 0; i < k; i++) sum += out[i] * out[k - 1 - i];
    out[k] = (sign * sum * h) / k;
  }
  return out;
}

/** For f″ = sign·2a·f′. */
function gaussian(c: f64, slope: f64, sign: f64, h: f64, count: i32): Vector {
  const out = beginning(0, slope * h, count);
  for (let k = 2; k < count; k++)
    out[k] = (sign * 2 * h * (c * (k - 1) * out[k - 1] + h * (k - 2) * out[k - 2])) / (k * (k - 1));
  return out;
}

/** The derivative is (1 − a)^(−½)·(1 + a)^(−½). */
function arcsine(sign: f64, c: f64, h: f64, count: i32): Vector {
  const falling = binomial(1, 0.5, -h / (1 - c), count);
  const rising = binomial(1, 0.5, h / (1 + c), count);
  const first = (sign * h) / sqrt((1 - c) * (1 + c));
  const out = newVector(count);
  for (let k = 1; k < count; k++) {
    let sum: f64 = 0;
    for (let i = 1; i <= k; i++) sum += i * falling[i] * (k + 1 - i) * rising[k + 1 - i];
    out[k] = sum * (first / k);
  }
  return out;
}

/** √(1 + c²). */
function distanceToPole(c: f64): f64 {
  return abs(c) < 1e150 ? sqrt(1 + c * c) : abs(c);
}

/** The derivative is the imaginary part of 1 / (a − i). */
function arctangent(c: f64, h: f64, count: i32): Vector {
  const out = geometric(h / distanceToPole(c), -h / distanceToPole(c), count);
  const angle = evaluate(codes.ATAN2, 1, c);
  for (let k = 1; k < count; k++) out[k] *= call(codes.SIN, k * angle);
  return out;
}

function slopeOfTanh(c: f64): f64 {
  const secant = 1 / call(codes.COSH, c);
  return secant * secant;
}

/** A logarithm's slope at 1, and 0 for any other function. */
export function slopeOfLogarithm(code: i32): f64 {
  return code === codes.LOG ? 1 : code === codes.LOG10 ? Math.LOG10E : code === codes.LOG2 ? Math.LOG2E : 0;
}

/** For a function that has a majorant. `p` is the exponent of a power, which must be whole for c < 0. */
export function coefficients(code: i32, p: f64, c: f64, h: f64, count: i32): Vector {
  if (code === codes.SIN) return cyclic(call(code, c), call(codes.COS, c), -1, h, count);
  if (code === codes.COS) return cyclic(call(code, c), -call(codes.SIN, c), -1, h, count);
  if (code === codes.EXP || code === codes.EXPM1) {
    const value = call(codes.EXP, c);
    return cyclic(value, value, 1, h, count);
  }
  if (code === codes.POWER) return binomial(p * evaluate(code, c, p) * (h / c), p, h / c, count);
  if (code === codes.SINH) return cyclic(call(code, c), call(codes.COSH, c), 1, h, count);
  if (code === codes.COSH) return cyclic(call(code, c), call(codes.SINH, c), 1, h, count);
  if (code === codes.TANH) return riccati(call(code, c), slopeOfTanh(c), -1, h, count);
  if (code === codes.TAN) {
    const value = call(code, c);
    return riccati(value, 1 + value * value, 1, h, count);
  }
  if (code === codes.ASIN || code === codes.ACOS) return arcsine(code === codes.ASIN ? 1 : -1, c, h, count);
  if (code === codes.ATAN) return arctangent(c, h, count);
  if (code === codes.ERF) return gaussian(c, ERF_SLOPE * call(codes.EXP, -c * c), -1, h, count);
  return binomial(slopeOfLogarithm(code) * (h / c), 0, h / c, count);
}

function powerSizes(p: f64, c: f64, h: f64, count: i32): Vector {
  return binomial(p * (evaluate(codes.POWER, c, p) + FLOOR) * (h / c), p, h / c, count);
}

/** Null where the series has no closed form. */
export function majorant(code: i32, p: f64, range: Interval, h: f64, count: i32): Vector | null {
  const near = clearance(range);
  const far = magnitude(range);
  if (code === codes.SIN || code === codes.COS) return growth(1, h, count);
  if (code === codes.EXP || code === codes.EXPM1) return growth(call(codes.EXP, high(range)), h, count);
  if (code === codes.POWER) {
    const inner = powerSizes(p, near, h, count);
    const outer = powerSizes(p, far, h, count);
    for (let k = 1; k < count; k++) inner[k] = max(abs(inner[k]), abs(outer[k]));
    return inner;
  }
  if (code === codes.SINH || code === codes.COSH) return growth(call(codes.COSH, far), h, count);
  if (code === codes.TANH) return riccati(call(code, far), slopeOfTanh(near) + FLOOR, 1, h, count);
  if (code === codes.TAN) {
    const size = magnitude(encloseOperator(code, range, ZERO));
    return riccati(size, 1 + size * size, 1, h, count);
  }
  if (code === codes.ASIN || code === codes.ACOS) {
    const gap = 1 - far;
    return geometric(h / sqrt(gap * (2 - gap)), h / gap, count);
  }
  if (code === codes.ATAN) return geometric(h / distanceToPole(near), h / distanceToPole(near), count);
  if (code === codes.ERF) {
    // The first factor pays for the rounding of c² inside the exponential.
    return gaussian(far, (1 + near * near) * ERF_SLOPE * call(codes.EXP, -near * near) + FLOOR, 1, h, count);
  }
  if (slopeOfLogarithm(code) === 0) return null;
  return geometric(low(range) > 0 ? slopeOfLogarithm(code) * (h / low(range)) : NaN, h / low(range), count);
}
