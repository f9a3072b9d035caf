import {
  begin,
  Kept,
  kernels,
  numberAt,
  put,
  putNumbers,
  putZeros,
  take,
  takeList,
} from "../numeric/workspace/memory.ts";
import { PARTIAL_RULES } from "./partials.ts";
import type { Tape } from "./tape.ts";

/** Second derivatives that are spelled out repay their making from this many points on. */
const MANY_POINTS = 48;

/** The second derivatives of a function in x. */
export class Hessian {
  /** The kernels' `Hessian`. */
  readonly kernel: Kept;
  readonly #entries: Kept;
  readonly #dimension: number;
  readonly #size: number;
  /** The variables in which the function is not linear, ascending. */
  #places: number[] | undefined;

  constructor(tape: Tape, dimension: number, size: number) {
    this.#dimension = dimension;
    this.#size = size;
    this.kernel = new Kept(() => kernels.createHessian(PARTIAL_RULES.address, putNumbers(tape), dimension));
    this.#entries = new Kept(() => kernels.listHessianEntries(PARTIAL_RULES.address, putNumbers(tape), dimension));
  }

  add(x: Float64Array, points: Float64Array, count: number, weights: Float64Array, matrix: Float64Array): void {
    begin();
    const kernel = this.kernel.address;
    const entries = count >= MANY_POINTS && kernels.maySpellOut(kernel) ? this.#entries.address : null;
    const places = (this.#places ??= takeList(kernels.curvedVariables(kernel)));
    const order = places.length;
    const size = this.#size;
    // Copying the whole matrix would cost too much for each of many functions of a few variables.
    const whole = size <= 8 + 2 * order;
    const sum = whole ? put(matrix, size * size) : putZeros(order * order);
    const from = put(points, count * this.#dimension);
    if (entries === null)
      kernels.addHessian(kernel, sum, whole ? size : order, put(x), from, count, put(weights, count));
    else
      kernels.addHessianEntries(kernel, entries, sum, whole ? size : order, put(x), from, count, put(weights, count));
    if (whole) take(sum, matrix, size * size);
    else
      for (let i = 0; i < order; i++)
        for (let j = 0; j < order; j++) matrix[places[i] * size + places[j]] += numberAt(sum, i * order + j);
  }
}
