import type { Spline } from "../splines.ts";
import type { Formula, Formulas } from "./formula.ts";

/** Every piece is evaluated at every point, so a longer spline would be slow. */
const MOST_PIECES = 64;

/** A spline as a choice among its pieces, each by de Boor's algorithm. Its arguments are t and the coefficients. */
export function splineFormula(on: Formulas, spline: Spline, [t, ...coefficients]: readonly Formula[]): Formula | null {
  const { knots, order, first } = spline.layout;
  const { breakpoints, degree, domain } = knots;
  const last = breakpoints.length - 1;
  if (last > MOST_PIECES) return null;
  const knot = (position: number): Formula => on.number(breakpoints[Math.max(0, Math.min(last, position))]);
  const pieceOf = (piece: number): Formula => {
    const points = Array.from({ length: degree + 1 }, (_, j) => coefficients[piece + j - first] ?? on.zero);
    for (let level = 1; level <= degree; level++) {
      for (let j = degree; j >= level; j--) {
        const [from, to] = [knot(piece + j - degree), knot(piece + j + 1 - level)];
        const rate = on.divide(on.subtract(points[j], points[j - 1]), on.subtract(to, from));
        points[j] =
          level <= order
            ? on.multiply(on.number(degree - level + 1), rate)
            : on.add(points[j - 1], on.multiply(on.subtract(t, from), rate));
      }
    }
    return points[degree];
  };
  const between = (low: number, high: number): Formula => {
    if (high - low === 1) return pieceOf(low);
    const middle = (low + high) >> 1;
    const choices = [on.subtract(knot(middle), t), between(low, middle), between(middle, high)];
    return on.make("select", choices, Number(spline.isContinuous));
  };
  const undefinedValue = on.make("log", [on.zero]);
  const beyond = [on.subtract(on.number(domain.low), t), on.subtract(t, on.number(domain.high))];
  return beyond.reduce((inside, excess) => on.make("select", [excess, undefinedValue, inside]), between(0, last));
}
