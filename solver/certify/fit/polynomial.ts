/** A rigorous bound on a polynomial within [−1, 1], in doubles. */

export interface PolynomialTop {
  readonly bound: number;
  /** The highest value computed, and where. */
  readonly seen: number;
  readonly at: number;
}

const MOST_STEPS = 4000;

/**
 * Bisects until the bound is at most `enough`, or within `slack` of the highest value. The coefficients may each be
 * off by a rounding.
 */
export function boundPolynomial(
  coefficients: readonly number[],
  from: number,
  to: number,
  enough: number,
  slack: number,
): PolynomialTop {
  if (coefficients.every((coefficient) => coefficient === 0)) return { bound: 0, seen: 0, at: from };
  const sizeOf = (weight: (k: number) => number): number =>
    coefficients.reduce((sum, coefficient, k) => sum + weight(k) * Math.abs(coefficient), 0);
  // Horner's rule makes two roundings a term, each of half an epsilon. This allows for twice that, and a few more.
  const rounding = 2 * (coefficients.length + 4) * Number.EPSILON;
  const errors = [sizeOf(() => 1), sizeOf((k) => k), sizeOf((k) => (k * (k - 1)) / 2)].map((size) => size * rounding);
  const third = sizeOf((k) => (k * (k - 1) * (k - 2)) / 6) * (1 + rounding);
  let [bound, seen, at] = [-Infinity, -Infinity, from];
  const waiting = [[from, to]];
  for (let steps = 0; steps < waiting.length; steps++) {
    const [low, high] = waiting[steps];
    const middle = (low + high) / 2;
    const reach = Math.max(middle - low, high - middle) * (1 + rounding);
    let [value, slope, bend] = [0, 0, 0];
    for (let k = coefficients.length - 1; k >= 0; k--) {
      bend = bend * middle + slope;
      slope = slope * middle + value;
      value = value * middle + coefficients[k];
    }
    if (value > seen) [seen, at] = [value, middle];
    const rise = reach * (Math.abs(slope) + errors[1] + reach * (Math.max(0, bend) + errors[2] + reach * third));
    const top = value + (errors[0] + rise) * (1 + rounding) + Number.MIN_VALUE * 2 ** 16;
    if (top <= enough || top <= seen + slack / 2 || rise <= errors[0] || steps > MOST_STEPS)
      bound = Math.max(bound, top);
    else waiting.push([low, middle], [middle, high]);
  }
  return { bound: Number.isNaN(bound) ? Infinity : bound, seen, at };
}
