import { List, mark, newVector, release, Vector } from "../../numeric/kernels/memory.ts";

/**
 * A derivative of a spline at t, by de Boor's algorithm. From `at` on, `weights` has its degree, the order of the
 * derivative, the B-spline that has the first coefficient, how many coefficients and how many pieces there are, the
 * scalar at which the knots start, and then the scalar of each coefficient. The knots are the two ends of the
 * domain and then the breakpoints.
 */
export function spline(t: f64, scalars: Vector, weights: List, at: i32): f64 {
  const degree = weights[at];
  const order = weights[at + 1];
  const first = weights[at + 2];
  const count = weights[at + 3];
  const pieces = weights[at + 4];
  const ends = scalars.from(2 * weights[at + 5]);
  const breakpoints = ends.from(4);
  if (!(t >= ends[0] && t <= ends[2])) return NaN;
  // Only these pieces have a coefficient.
  let piece = max(0, first - degree);
  let last = min(pieces, first + count) - 1;
  if ((piece > 0 && t < breakpoints[2 * piece]) || (last < pieces - 1 && t >= breakpoints[2 * last + 2])) return 0;
  while (piece < last) {
    const middle = (piece + last + 1) >> 1;
    if (breakpoints[2 * middle] <= t) piece = middle;
    else last = middle - 1;
  }
  const before = mark();
  const points = newVector(degree + 1);
  for (let j = 0; j <= degree; j++) {
    const position = piece + j - first;
    points[j] = position >= 0 && position < count ? scalars[2 * weights[at + 6 + position]] : 0;
  }
  for (let level = 1; level <= degree; level++) {
    for (let j = degree; j >= level; j--) {
      const from = breakpoints[2 * max(0, piece + j - degree)];
      const to = breakpoints[2 * min(pieces, piece + j + 1 - level)];
      points[j] =
        level <= order
          ? (f64(degree - level + 1) * (points[j] - points[j - 1])) / (to - from)
          : ((to - t) / (to - from)) * points[j - 1] + ((t - from) / (to - from)) * points[j];
    }
  }
  const value = points[degree];
  release(before);
  return value;
}
