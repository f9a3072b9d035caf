import type { Knots } from "../../numeric/knots.ts";
import { spend } from "../../numeric/watch.ts";

/** For each row, the piece of a spline that it lies in, and the weights of that piece's coefficients. */
export class Basis {
  readonly pieces: Int32Array;
  /** One column for each coefficient of a piece. NaN outside the knots. */
  readonly weights: readonly Float64Array[];
  readonly #knots: Knots;
  readonly #order: number;

  constructor(knots: Knots, order: number, length: number) {
    this.#knots = knots;
    this.#order = order;
    this.pieces = new Int32Array(length);
    this.weights = Array.from({ length: knots.degree + 1 }, () => new Float64Array(length));
  }

  place(places: Float64Array, count: number): this {
    const { pieces, weights } = this;
    const knots = this.#knots;
    const { low, high } = knots.domain;
    const own = weights.map(() => NaN);
    for (let row = 0; row < count; row++) {
      const t = places[row];
      spend(4 * own.length * own.length);
      knots.weightsOn((pieces[row] = knots.pieceAt(t)), this.#order, t, own);
      for (let j = 0; j < own.length; j++) weights[j][row] = t >= low && t <= high ? own[j] : NaN;
    }
    return this;
  }
}
