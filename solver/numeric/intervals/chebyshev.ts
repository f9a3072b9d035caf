import {
  add,
  clamp,
  exactly,
  isDefined,
  magnitude,
  multiply,
  ONE,
  square,
  subtract,
  TWO,
  UNIT,
  ZERO,
  type Interval,
} from "./interval.ts";

/** The weights of T₀, T₁, … in the `order`-th derivative of T_degree. */
export function derivativeWeights(degree: number, order: number): Interval[] {
  let weights = Array.from({ length: degree + 1 }, (_, k) => (k === degree ? ONE : ZERO));
  for (let done = 0; done < order && weights.length > 0; done++) {
    const next = weights.slice(1);
    for (let k = next.length; k >= 1; k--) next[k - 1] = add(next[k + 1] ?? ZERO, multiply(exactly(2 * k), weights[k]));
    if (next.length > 0) next[0] = multiply(next[0], exactly(0.5));
    weights = next;
  }
  return weights;
}

/**
 * Tₙ and Tₙ₊₁, from T₂ₖ = 2Tₖ² − 1 and T₂ₖ₊₁ = 2TₖTₖ₊₁ − a. Widths then grow as n², where the three-term
 * recurrence would let them grow exponentially.
 */
function neighbours(a: Interval, n: number): [Interval, Interval] {
  if (n === 0) return [ONE, a];
  const [lower, upper] = neighbours(a, Math.floor(n / 2));
  const even = subtract(multiply(TWO, square(n % 2 === 0 ? lower : upper)), ONE);
  const unclamped = subtract(multiply(TWO, multiply(lower, upper)), a);
  const odd = magnitude(a) <= 1 ? clamp(unclamped, UNIT) : unclamped;
  return n % 2 === 0 ? [even, odd] : [odd, even];
}

export function encloseChebyshev(a: Interval, degree: number, order: number): Interval {
  if (!isDefined(a)) return a;
  if (order === 0) return neighbours(a, degree)[0];
  return derivativeWeights(degree, order).reduce(
    (sum, weight, k) => (weight.high === 0 ? sum : add(sum, multiply(weight, neighbours(a, k)[0]))),
    ZERO,
  );
}
