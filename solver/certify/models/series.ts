import type { OperatorName } from "../../expression/operators.ts";
import { ENCLOSURES } from "../../expression/enclosures.ts";
import { clearance, magnitude, ZERO, type Interval } from "../../numeric/intervals/interval.ts";
import { zeros } from "./taylor.ts";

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
const FLOOR = 1e-270;

/** For a function whose second derivative is `sign` times itself. */
function cyclic(value: number, slope: number, sign: number, h: number, count: number): number[] {
  const out = zeros(count);
  out[0] = value;
  out[1] = slope * h;
  for (let k = 2; k < count; k++) out[k] = out[k - 2] * ((sign * h * h) / (k * (k - 1)));
  return out;
}

/** For a function whose derivative is a multiple of a^(p − 1). `ratio` is h / c, and `first` is coefficient 1. */
function binomial(first: number, p: number, ratio: number, count: number): number[] {
  const out = zeros(count);
  out[1] = first;
  for (let k = 2; k < count; k++) out[k] = out[k - 1] * (((p - (k - 1)) / k) * ratio);
  return out;
}

/** For f′ = 1 + sign·f². */
function riccati(value: number, slope: number, sign: number, h: number, count: number): number[] {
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
function gaussian(c: number, slope: number, sign: number, h: number, count: number): number[] {
  const out = zeros(count);
  out[1] = slope * h;
  for (let k = 2; k < count; k++) {
    out[k] = (sign * 2 * h * (c * (k - 1) * out[k - 1] + h * (k - 2) * out[k - 2])) / (k * (k - 1));
  }
  return out;
}

/** The integral of a geometric series. */
function geometric(first: number, ratio: number, count: number): number[] {
  return binomial(first, 0, -ratio, count);
}

function arcsine(sign: number): TaylorSeries {
  return {
    // The derivative is (1 − a)^(−½)·(1 + a)^(−½).
    coefficients(c, h, count) {
      const falling = binomial(1, 0.5, -h / (1 - c), count);
      const rising = binomial(1, 0.5, h / (1 + c), count);
      const first = (sign * h) / Math.sqrt((1 - c) * (1 + c));
      const out = zeros(count);
      for (let k = 1; k < count; k++) {
        for (let i = 1; i <= k; i++) out[k] += i * falling[i] * (k + 1 - i) * rising[k + 1 - i];
        out[k] *= first / k;
      }
      return out;
    },
    majorant(range, h, count) {
      const gap = 1 - magnitude(range);
      return geometric(h / Math.sqrt(gap * (2 - gap)), h / gap, count);
    },
  };
}

function logarithm(factor: number): TaylorSeries {
  return {
    coefficients: (c, h, count) => binomial(factor * (h / c), 0, h / c, count),
    majorant: (range, h, count) => geometric(range.low > 0 ? factor * (h / range.low) : NaN, h / range.low, count),
  };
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

function growth(size: number, h: number, count: number): number[] {
  return cyclic(size + FLOOR, size + FLOOR, 1, h, count);
}

const ERF_SLOPE = 2 / Math.sqrt(Math.PI);

export const SERIES = {
  sin: {
    coefficients: (c, h, count) => cyclic(Math.sin(c), Math.cos(c), -1, h, count),
    majorant: (_range, h, count) => growth(1, h, count),
  },
  cos: {
    coefficients: (c, h, count) => cyclic(Math.cos(c), -Math.sin(c), -1, h, count),
    majorant: (_range, h, count) => growth(1, h, count),
  },
  sinh: {
    coefficients: (c, h, count) => cyclic(Math.sinh(c), Math.cosh(c), 1, h, count),
    majorant: (range, h, count) => growth(Math.cosh(magnitude(range)), h, count),
  },
  cosh: {
    coefficients: (c, h, count) => cyclic(Math.cosh(c), Math.sinh(c), 1, h, count),
    majorant: (range, h, count) => growth(Math.cosh(magnitude(range)), h, count),
  },
  exp: {
    coefficients: (c, h, count) => cyclic(Math.exp(c), Math.exp(c), 1, h, count),
    majorant: (range, h, count) => growth(Math.exp(range.high), h, count),
  },
  tan: {
    coefficients: (c, h, count) => riccati(Math.tan(c), 1 + Math.tan(c) ** 2, 1, h, count),
    majorant(range, h, count) {
      const size = magnitude(ENCLOSURES.tan(range, ZERO, ZERO));
      return riccati(size, 1 + size * size, 1, h, count);
    },
  },
  tanh: {
    coefficients: (c, h, count) => riccati(Math.tanh(c), Math.cosh(c) ** -2, -1, h, count),
    majorant: (range, h, count) =>
      riccati(Math.tanh(magnitude(range)), Math.cosh(clearance(range)) ** -2 + FLOOR, 1, h, count),
  },
  atan: {
    // The derivative is the imaginary part of 1 / (a − i).
    coefficients(c, h, count) {
      const out = geometric(h / Math.hypot(1, c), -h / Math.hypot(1, c), count);
      const angle = Math.atan2(1, c);
      for (let k = 1; k < count; k++) out[k] *= Math.sin(k * angle);
      return out;
    },
    majorant(range, h, count) {
      const ratio = h / Math.hypot(1, clearance(range));
      return geometric(ratio, ratio, count);
    },
  },
  asin: arcsine(1),
  acos: arcsine(-1),
  log: logarithm(1),
  log10: logarithm(Math.LOG10E),
  erf: {
    coefficients: (c, h, count) => gaussian(c, ERF_SLOPE * Math.exp(-c * c), -1, h, count),
    majorant(range, h, count) {
      const least = clearance(range) ** 2;
      // The first factor pays for the rounding of c² inside the exponential.
      return gaussian(magnitude(range), (1 + least) * ERF_SLOPE * Math.exp(-least) + FLOOR, 1, h, count);
    },
  },
} satisfies Partial<Record<OperatorName, TaylorSeries>>;

export type SmoothName = keyof typeof SERIES;
