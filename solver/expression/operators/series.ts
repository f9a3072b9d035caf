import { clearance, magnitude, type Interval } from "../../numeric/intervals/interval.ts";
import { zeros } from "../../numeric/zeros.ts";

/**
 * The Taylor series of s ↦ f(c + h·s). Entry 0 of each list is for the caller to fill.
 *
 * `majorant` bounds the size of every coefficient for all c in a range where f is smooth. Each formula for a
 * coefficient is one for the majorant with signs put in, so its rounding error is a small multiple of the majorant.
 */
export interface TaylorSeries {
  coefficients(c: number, h: number, count: number): number[];
  majorant(range: Interval, h: number, count: number): number[];
}

/** Keeps a majorant clear of underflow, where the errors of the coefficients are no longer relative. */
export const FLOOR = 1e-270;

/** For a function whose second derivative is `sign` times itself. */
export function cyclic(value: number, slope: number, sign: number, h: number, count: number): number[] {
  const out = zeros(count);
  out[0] = value;
  out[1] = slope * h;
  for (let k = 2; k < count; k++) out[k] = out[k - 2] * ((sign * h * h) / (k * (k - 1)));
  return out;
}

/** For a function whose derivative is a multiple of a^(p − 1). `ratio` is h / c, and `first` is coefficient 1. */
export function binomial(first: number, p: number, ratio: number, count: number): number[] {
  const out = zeros(count);
  out[1] = first;
  for (let k = 2; k < count; k++) out[k] = out[k - 1] * (((p - (k - 1)) / k) * ratio);
  return out;
}

/** For f′ = 1 + sign·f². */
export function riccati(value: number, slope: number, sign: number, h: number, count: number): number[] {
  const out = zeros(count);
  out[0] = value;
  out[1] = slope * h;
  for (let k = 2; k < count; k++) {
    let sum = 0;
    for (let i = 0; i < k; i++) sum += out[i] * out[k - 1 - i];
    out[k] = (sign * sum * h) / k;
  }
  return out;
}

/** For f″ = sign·2a·f′. */
export function gaussian(c: number, slope: number, sign: number, h: number, count: number): number[] {
  const out = zeros(count);
  out[1] = slope * h;
  for (let k = 2; k < count; k++) {
    out[k] = (sign * 2 * h * (c * (k - 1) * out[k - 1] + h * (k - 2) * out[k - 2])) / (k * (k - 1));
  }
  return out;
}

/** The integral of a geometric series. */
export function geometric(first: number, ratio: number, count: number): number[] {
  return binomial(first, 0, -ratio, count);
}

/** aᵖ away from 0. For a < 0, p must be whole. */
export function powerSeries(p: number): TaylorSeries {
  const sizes = (c: number, h: number, count: number): number[] =>
    binomial(p * (c ** p + FLOOR) * (h / c), p, h / c, count);
  return {
    coefficients: (c, h, count) => binomial(p * c ** p * (h / c), p, h / c, count),
    majorant(range, h, count) {
      const near = sizes(clearance(range), h, count);
      const far = sizes(magnitude(range), h, count);
      for (let k = 1; k < count; k++) near[k] = Math.max(Math.abs(near[k]), Math.abs(far[k]));
      return near;
    },
  };
}

export function growth(size: number, h: number, count: number): number[] {
  return cyclic(size + FLOOR, size + FLOOR, 1, h, count);
}
