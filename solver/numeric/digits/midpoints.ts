import { ball, midpoint, shifted, topBit, ZERO, type Arithmetic, type Ball } from "./ball.ts";

/** A sum that cancels all but this many bits is taken for 0. */
const NOISE_BITS = 16;

/** Plain floating point of many digits, for linear algebra that is checked afterwards. Radii are ignored. */
export class Midpoints {
  readonly #on: Arithmetic;
  readonly #noise: number;

  constructor(on: Arithmetic) {
    this.#on = on;
    this.#noise = 2 ** (NOISE_BITS - on.bits);
  }

  /** sum + a b. */
  addProduct(sum: Ball, a: Ball, b: Ball): Ball {
    const size = Math.abs(a.value * b.value);
    if (size === 0) return sum;
    const top = Math.max(size, Math.abs(sum.value));
    const exponent = topBit(top) - this.#on.bits + 2;
    const product = shifted(a.mantissa * b.mantissa, a.exponent + b.exponent - exponent);
    const result = ball(product + shifted(sum.mantissa, sum.exponent - exponent), exponent, 0);
    return Math.abs(result.value) > this.#noise * top ? result : ZERO;
  }

  multiply(a: Ball, b: Ball): Ball {
    return this.addProduct(ZERO, a, b);
  }

  divide(a: Ball, b: Ball): Ball {
    return midpoint(this.#on.divide(midpoint(a), midpoint(b)));
  }

  /** Over the entries of `left`, from `sum` on. */
  dot(left: readonly Ball[], right: readonly Ball[], sum = ZERO): Ball {
    for (let j = 0; j < left.length; j++) sum = this.addProduct(sum, left[j], right[j]);
    return sum;
  }

  /** target + factor × source. */
  addScaled(target: readonly Ball[], factor: Ball, source: readonly Ball[]): readonly Ball[] {
    return factor.value === 0 ? target : target.map((entry, j) => this.addProduct(entry, factor, source[j]));
  }
}

/** The sum of the sizes of the terms of a dot product. */
export function sizeOfTerms(left: readonly Ball[], right: readonly Ball[]): number {
  let sum = 0;
  for (let j = 0; j < left.length; j++) sum += Math.abs(left[j].value * right[j].value);
  return sum;
}
