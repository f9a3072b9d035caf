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

/** From here on `erfc` is a continued fraction, which keeps its relative accuracy. */
export const ERFC_FRACTION_FROM: number = 1;

/** How deep that fraction must go. */
export function erfcDepth(a: number): number {
  return Math.ceil(12 + 240 / (a * a));
}

export function erfc(a: number): number {
  if (!(a >= ERFC_FRACTION_FROM)) return 1 - erf(a);
  let tail = a;
  for (let k = erfcDepth(a); k >= 1; k--) tail = a + k / 2 / tail;
  return Math.exp(-a * a) / (Math.sqrt(Math.PI) * tail);
}

/** The gamma functions reach their series by steps of 1, so they are not defined below this. */
export const LOWEST_GAMMA: number = -1000;
/** From here on Stirling's series is exact to double precision. */
export const STIRLING_FROM: number = 10;
export const STIRLING_TERMS: number = 10;

/** The Bernoulli number B₂ₖ, for k from 1 to `STIRLING_TERMS`, is this over the next function. */
export function bernoulliNumerator(k: number): number {
  if (k > 5) return k === 6 ? -691 : k === 7 ? 7 : k === 8 ? -3617 : k === 9 ? 43867 : -174611;
  return k === 5 ? 5 : k === 1 || k === 3 ? 1 : -1;
}

export function bernoulliDenominator(k: number): number {
  if (k > 5) return k === 6 ? 2730 : k === 7 ? 6 : k === 8 ? 510 : k === 9 ? 798 : 330;
  return k === 1 ? 6 : k === 3 ? 42 : k === 5 ? 66 : 30;
}

function lacksGamma(a: number): boolean {
  return !(a > LOWEST_GAMMA) || (a <= 0 && a === Math.floor(a));
}

/** log Γ(a) − (a − ½) log a + a − log √(2π). */
function stirling(a: number): number {
  let sum: number = 0;
  for (let k: number = STIRLING_TERMS; k >= 1; k--)
    sum = sum / (a * a) + bernoulliNumerator(k) / (bernoulliDenominator(k) * 2 * k * (2 * k - 1));
  return sum / a;
}

export function gamma(a: number): number {
  if (lacksGamma(a)) return NaN;
  if (a > 172) return Infinity;
  let product: number = 1;
  if (a === Math.floor(a)) {
    for (let k: number = 2; k < a; k++) product *= k;
    return product;
  }
  let shifted = a;
  for (let k: number = 1; shifted < STIRLING_FROM; k++) {
    product *= shifted;
    shifted = a + k;
  }
  const root = Math.pow(shifted, shifted / 2 - 0.25);
  return (root * Math.exp(-shifted) * root * Math.sqrt(2 * Math.PI) * Math.exp(stirling(shifted))) / product;
}

/** log |Γ(a)|. */
export function lgamma(a: number): number {
  if (lacksGamma(a)) return NaN;
  if (a <= -STIRLING_FROM) return Math.log(Math.PI / Math.abs(Math.sin(Math.PI * (a - Math.round(a))))) - lgamma(1 - a);
  if (a < STIRLING_FROM) return Math.log(Math.abs(gamma(a)));
  return (a - 0.5) * Math.log(a) - a + Math.log(2 * Math.PI) / 2 + stirling(a);
}

/** The derivative of `lgamma` of order n + 1. */
export function polygamma(a: number, n: number): number {
  if (lacksGamma(a)) return NaN;
  let sum: number = 0;
  let shifted = a;
  for (let k: number = 1; shifted < STIRLING_FROM + n; k++) {
    sum += Math.pow(shifted, -n - 1);
    shifted = a + k;
  }
  const power = Math.pow(shifted, -n);
  sum += (n === 0 ? -Math.log(shifted) : power / n) + power / (2 * shifted);
  let factor = (power * (n + 1)) / (2 * shifted * shifted);
  for (let k: number = 1; k <= STIRLING_TERMS; k++) {
    sum += (factor * bernoulliNumerator(k)) / bernoulliDenominator(k);
    factor *= ((2 * k + n) * (2 * k + n + 1)) / ((2 * k + 1) * (2 * k + 2) * shifted * shifted);
  }
  for (let k: number = 1; k <= n; k++) sum *= -k;
  return -sum;
}

/** Whether the n-th derivative of sin z / z loses fewer digits by its power series than by its recurrence. */
export function sincHasSeries(z: number, n: number): boolean {
  return Math.abs(z) <= 2 + n / 3;
}

/** The n-th derivative of sin(πa)/(πa). */
export function sinc(a: number, n: number): number {
  const z = Math.PI * a;
  let value: number = 0;
  if (sincHasSeries(z, n)) {
    const odd = n % 2;
    let term = (odd === 0 ? 1 : z) * ((n + odd) % 4 === 0 ? 1 : -1);
    for (let k = odd; Math.abs(term) > 1e-18 * Math.abs(value); k += 2) {
      value += term / (n + k + 1);
      term *= (-z * z) / ((k + 1) * (k + 2));
    }
  } else {
    const turns = Math.round(a);
    const sign: number = turns % 2 === 0 ? 1 : -1;
    const angle = Math.PI * (a - turns);
    for (let k: number = 0; k <= n; k++)
      value = ((k % 4 < 2 ? sign : -sign) * (k % 2 === 0 ? Math.sin(angle) : Math.cos(angle)) - k * value) / z;
  }
  return value * Math.pow(Math.PI, n);
}

/** Whether the terms of the power series of Jₙ(a) cancel only a little. */
export function besselHasSeries(a: number, n: number): boolean {
  return a * a <= 8 * (Math.abs(n) + 1);
}

/** From this order on, the Bessel functions of a are far below the rounding of 1. */
export function besselCutoff(a: number): number {
  return Math.ceil(1.4 * Math.abs(a)) + 40;
}

/** Jₙ(a) for a whole n: by its power series, the midpoint rule on Bessel's integral, or Hankel's expansion. */
export function besselj(a: number, n: number): number {
  if (n < 0) return besselj(-a, -n);
  if (a < 0) return n % 2 === 0 ? besselj(-a, n) : -besselj(-a, n);
  let sum: number = 0;
  let term: number = 1;
  if (besselHasSeries(a, n)) {
    for (let k: number = 1; k <= n; k++) term *= a / (2 * k);
    for (let k: number = 1; Math.abs(term) > 1e-18 * Math.abs(sum); k++) {
      sum += term;
      term *= (-a * a) / (4 * k * (k + n));
    }
    return sum;
  }
  if (a < 25 + (n * n) / 2) {
    const count = Math.ceil((besselCutoff(a) + n) / 2);
    for (let k: number = 0.5; k < count; k++)
      sum += Math.cos((n * Math.PI * k) / count - a * Math.sin((Math.PI * k) / count));
    return sum / count;
  }
  const phase = (Math.PI * ((2 * n + 1) % 8)) / 4;
  let wave = Math.cos(a) * Math.cos(phase) + Math.sin(a) * Math.sin(phase);
  let next = Math.cos(a) * Math.sin(phase) - Math.sin(a) * Math.cos(phase);
  for (let k: number = 1; Math.abs(term) > 1e-18; k++) {
    sum += term * wave;
    term *= (4 * n * n - (2 * k - 1) * (2 * k - 1)) / (8 * k * a);
    const last = wave;
    wave = next;
    next = -last;
  }
  return sum * Math.sqrt(2 / (Math.PI * a));
}
