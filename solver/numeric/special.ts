// The kernels compile this file too, and take a whole number without a type for an integer.

/**
 * The error function, to a few units in the last place, from the series
 * erf a = (2/√π) e^(−a²) Σ 2ᵏ a^(2k+1) / (2k+1)!!, whose terms never cancel.
 */
export function erf(a: number): number {
  if (Math.abs(a) >= 6) return Math.sign(a);
  const twiceSquare = 2 * a * a;
  let term = a;
  let sum = a;
  for (let k: number = 3; Math.abs(term) > 1e-17 * Math.abs(sum); k += 2) {
    term *= twiceSquare / k;
    sum += term;
  }
  return Math.max(-1, Math.min(1, (2 / Math.sqrt(Math.PI)) * Math.exp(-a * a) * sum));
}

/**
 * The `order`-th derivative of the Chebyshev polynomial T_degree at u, by three-term recurrences, which are stable.
 * A derivative is a Gegenbauer polynomial: Tₙ⁽ᵈ⁾ = 2^(d−1) (d−1)! n C⁽ᵈ⁾_(n−d).
 */
export function chebyshev(u: number, degree: number, order: number): number {
  if (order > degree) return 0;
  let previous = order === 0 ? u : 0;
  let current: number = 1;
  for (let k: number = 1; k <= degree - order; k++) {
    const next =
      order === 0
        ? 2 * u * current - previous
        : (2 * (k + order - 1) * u * current - (k + 2 * order - 2) * previous) / k;
    previous = current;
    current = next;
  }
  if (order === 0) return current;
  for (let k: number = 1; k < order; k++) current *= 2 * k;
  return degree * current;
}
