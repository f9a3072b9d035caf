import { add, between, divide, exactly, multiply, subtract, ZERO, type Interval } from "./intervals/interval.ts";

/** How far past its ends a spline still has a value, as a share of their size: rounding can put an argument there. */
const OVERHANG = 2 ** -44;

/** The clamped B-splines of one degree on ascending breakpoints. Piece i is made of B-splines i to i + degree. */
export class Knots {
  readonly breakpoints: readonly number[];
  readonly degree: number;
  readonly domain: Interval;

  constructor(breakpoints: readonly number[], degree: number) {
    this.breakpoints = breakpoints;
    this.degree = degree;
    const [start, end] = [breakpoints[0], breakpoints[breakpoints.length - 1]];
    const overhang = OVERHANG * Math.max(-start, end);
    this.domain = between(start - overhang, end + overhang);
  }

  /** A breakpoint belongs to the piece that it starts. */
  pieceAt(t: number): number {
    let [low, high] = [0, this.breakpoints.length - 2];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.breakpoints[middle] <= t) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The `order`-th derivative at t of the spline whose coefficients on a piece are `local`, by de Boor's algorithm. */
  valueOn(piece: number, order: number, local: readonly number[], t: number): number {
    const { degree } = this;
    const points = local.slice();
    for (let level = 1; level <= degree; level++) {
      for (let j = degree; j >= level; j--) {
        const [from, to] = this.#span(piece + j, level);
        points[j] =
          level <= order
            ? ((degree - level + 1) * (points[j] - points[j - 1])) / (to - from)
            : ((to - t) / (to - from)) * points[j - 1] + ((t - from) / (to - from)) * points[j];
      }
    }
    return points[degree];
  }

  /** What each of those coefficients counts in that value: the same steps, taken backwards. */
  weightsOn(piece: number, order: number, t: number, weights = new Array<number>(this.degree + 1)): number[] {
    const { breakpoints, degree } = this;
    for (let j = 0; j < degree; j++) weights[j] = 0;
    weights[degree] = 1;
    for (let level = degree; level >= 1; level--) {
      for (let j = level; j <= degree; j++) {
        const from = breakpoints[Math.max(0, piece + j - degree)];
        const to = breakpoints[Math.min(breakpoints.length - 1, piece + j + 1 - level)];
        const rate = degree - level + 1;
        weights[j - 1] += weights[j] * ((level <= order ? -rate : to - t) / (to - from));
        weights[j] *= (level <= order ? rate : t - from) / (to - from);
      }
    }
    return weights;
  }

  /** The coefficients of that derivative, as a spline of lower degree. On the piece it lies within their hull. */
  controlsOn(piece: number, order: number, local: readonly Interval[]): Interval[] {
    const { degree } = this;
    const points = local.slice();
    for (let level = 1; level <= order; level++) {
      for (let j = degree; j >= level; j--) {
        const [from, to] = this.#span(piece + j, level).map(exactly);
        points[j] = divide(
          multiply(exactly(degree - level + 1), subtract(points[j], points[j - 1])),
          subtract(to, from),
        );
      }
    }
    return points.slice(order);
  }

  /** From such coefficients, the weights of the powers of t minus the start of the piece. */
  polynomialOn(piece: number, controls: readonly Interval[]): Interval[] {
    const { degree } = this;
    const order = degree + 1 - controls.length;
    const points = controls.map((control) => [control]);
    for (let level = order + 1; level <= degree; level++) {
      for (let j = degree; j >= level; j--) {
        const [from, to] = this.#span(piece + j, level).map(exactly);
        const lead = subtract(exactly(this.breakpoints[piece]), from);
        const before = points[j - order - 1];
        const rates = points[j - order].map((weight, k) => divide(subtract(weight, before[k]), subtract(to, from)));
        points[j - order] = [...rates, ZERO].map((rate, k) =>
          add(add(before[k] ?? ZERO, multiply(lead, rate)), rates[k - 1] ?? ZERO),
        );
      }
    }
    return points[degree - order];
  }

  /** The two knots between which one level of the recurrence blends a coefficient with the one before. */
  #span(position: number, level: number): number[] {
    const { breakpoints, degree } = this;
    return [
      breakpoints[Math.max(0, position - degree)],
      breakpoints[Math.min(breakpoints.length - 1, position + 1 - level)],
    ];
  }
}
