/** Functions on a piece of [−1, 1], each as a polynomial in doubles and a rigorous bound on what that leaves out. */
import { magnitude, TINY, UP, UP_A_SUM } from "../../numeric/digits/ball.ts";
import type { Jet } from "../../numeric/digits/jet.ts";
import { boundPolynomial } from "./polynomial.ts";

export interface Taylor {
  /** Each may be off by a rounding. */
  readonly coefficients: readonly number[];
  /** Infinity or NaN where none is known. */
  readonly remainder: number;
}

/** A divisor's least size is found to this share of its value at 0. */
const DIVISOR_SLACK = 2 ** -8;

const sizeOf = (terms: readonly number[]): number => terms.reduce((sum, term) => sum + Math.abs(term), 0) * UP_A_SUM;

/** The terms that leave the least remainder within `reach` of 0, by Lagrange's form, with their radii added. */
export function taylorOf({ centre, wide }: Jet, reach: number): Taylor {
  let [length, least] = [0, Infinity];
  for (let order = 1, radii = 0, power = reach; wide && order < wide.length && order <= centre.length; order++) {
    radii = (radii + centre[order - 1].radius) * UP;
    const remainder = (radii + magnitude(wide[order]) * power) * UP;
    if (remainder < least) [length, least] = [order, remainder];
    power *= reach * UP;
  }
  return { coefficients: centre.slice(0, length).map(({ value }) => value), remainder: least };
}

/**
 * Whatever the polynomial q, a/b − q is (a − q b)/b. So q is found without care, and its terms end once they are
 * `negligible`. This is far closer than Lagrange's form of a quotient, whose balls grow with each term.
 */
export function quotientOf(a: Taylor, b: Taylor, from: number, to: number, negligible: number): Taylor {
  const [top, bottom] = [a.coefficients, b.coefficients];
  if (!(a.remainder + b.remainder < Infinity)) return { coefficients: [], remainder: Infinity };
  const q: number[] = [];
  const residual = (k: number): number => {
    let sum = top[k] ?? 0;
    for (let j = Math.max(0, k - bottom.length + 1); j <= k && j < q.length; j++) sum -= q[j] * bottom[k - j];
    return sum;
  };
  for (let k = 0; k < 2 * (top.length + bottom.length); k++) {
    if (k > top.length && Math.abs(q[k - 1]) + Math.abs(q[k - 2]) < negligible) break;
    q.push(residual(k) / bottom[0]);
  }
  let missed = 0;
  for (let k = 0; k < q.length + bottom.length; k++) missed += Math.abs(residual(k));
  const rounding = (bottom.length + 4) * Number.EPSILON * (sizeOf(top) + sizeOf(q) * sizeOf(bottom)) + TINY;
  const first = Math.abs(bottom[0]);
  const lowered = bottom.map((term) => (bottom[0] > 0 ? -term : term));
  const least = (-boundPolynomial(lowered, from, to, -first / 2, DIVISOR_SLACK * first).bound - b.remainder) / UP;
  const excess = (missed + rounding + a.remainder + sizeOf(q) * b.remainder) * UP_A_SUM;
  return { coefficients: q, remainder: least > 0 ? (excess / least) * UP + TINY : Infinity };
}
