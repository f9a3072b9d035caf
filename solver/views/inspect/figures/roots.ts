/** The roots of a real polynomial in double precision, by Aberth's iteration. They are for the eye, and prove nothing. */
import type { Pair } from "../types.ts";

/** Simple roots converge cubically, and a multiple one linearly. */
const MOST_SWEEPS = 200;
const CONVERGED = 1e-14;

function quotient([a, b]: Pair, [c, d]: Pair): Pair {
  const size = c * c + d * d;
  return [(a * c + b * d) / size, (b * c - a * d) / size];
}

/** p(z)/p'(z), by Horner's rule. */
function newtonStep(coefficients: readonly number[], [x, y]: Pair): Pair {
  let [re, im, slopeRe, slopeIm] = [0, 0, 0, 0];
  for (const coefficient of coefficients.toReversed()) {
    [slopeRe, slopeIm] = [slopeRe * x - slopeIm * y + re, slopeRe * y + slopeIm * x + im];
    [re, im] = [re * x - im * y + coefficient, re * y + im * x];
  }
  return quotient([re, im], [slopeRe, slopeIm]);
}

/** The constant term comes first. Leading zeros lower the degree. */
export function rootsOf(given: readonly number[]): Pair[] {
  if (!given.every(Number.isFinite)) return [];
  const atZero = given.findIndex((coefficient) => coefficient !== 0);
  const coefficients = given.slice(atZero, given.findLastIndex((coefficient) => coefficient !== 0) + 1);
  const degree = coefficients.length - 1;
  if (degree < 0) return [];
  const radius = Math.abs(coefficients[0] / coefficients[degree]) ** (1 / degree);
  // Starts that mirror each other in the real axis would stay so, and could not reach two real roots.
  const angleOf = (k: number): number => 0.4 + (2 * Math.PI * k) / degree;
  const roots = Array.from({ length: degree }, (_, k): Pair => [
    radius * Math.cos(angleOf(k)),
    radius * Math.sin(angleOf(k)),
  ]);
  for (let sweep = 0, isMoving = true; isMoving && sweep < MOST_SWEEPS; sweep++) {
    isMoving = false;
    roots.forEach(([x, y], k) => {
      const pushes = roots.flatMap(([u, v], other) => (other === k ? [] : [quotient([1, 0], [x - u, y - v])]));
      const [c, d] = [0, 1].map((part) => pushes.reduce((sum, push) => sum + push[part], 0));
      const [a, b] = newtonStep(coefficients, [x, y]);
      const [across, up] = quotient([a, b], [1 - a * c + b * d, -a * d - b * c]);
      if (!Number.isFinite(across + up)) return;
      roots[k] = [x - across, y - up];
      isMoving ||= Math.hypot(across, up) > CONVERGED * Math.hypot(x, y);
    });
  }
  const onAxis = ([x, y]: Pair): Pair => [x, Math.abs(y) <= CONVERGED * Math.abs(x) ? 0 : y];
  return [...roots.map(onAxis), ...Array.from({ length: atZero }, (): Pair => [0, 0])];
}
