import { writeGradients } from "../../evaluate/linearisation.ts";
import type { Model } from "../../evaluate/model.ts";
import type { Points } from "../../evaluate/points.ts";
import type { Polyhedron, Side } from "../../subsolve/polyhedron.ts";
import type { WeightedPeak } from "../method.ts";
import type { Scaling } from "../../evaluate/scaling.ts";

/** So many entries stay in the processor's cache on their way to the rows. */
const ENTRIES_AT_ONCE = 2 ** 16;

/** One piece's index points, with room to grow. */
class PointList implements Points {
  points: Float64Array;
  values = new Float64Array(8);
  count = 0;
  /** How many of the points have rows. */
  written = 0;
  readonly dimension: number;

  constructor(dimension: number) {
    this.dimension = dimension;
    this.points = new Float64Array(8 * dimension);
  }

  push(source: Float64Array, count: number): void {
    const { dimension } = this;
    if (this.count + count > this.values.length) {
      const { points } = this;
      this.values = new Float64Array(2 * (this.count + count));
      this.points = new Float64Array(this.values.length * dimension);
      this.points.set(points);
    }
    const { points } = this;
    for (let k = 0, at = this.count * dimension; k < count * dimension; k++) points[at + k] = source[k];
    this.count += count;
  }
}

/**
 * The index points that stand for the index sets in a finite subproblem, as scaled rows of its polyhedron.
 * An equality gives two opposite rows. Its arrays are reused, since it is refilled at every step.
 */
export class WorkingSet {
  readonly #model: Model;
  readonly #scaling: Scaling;
  readonly #set: Polyhedron;
  readonly #lists: PointList[];
  /** Two numbers a row: its piece, and twice the position of its point in the piece's list, plus 1 for an opposite row. */
  readonly #origins: number[] = [];
  #gradients = new Float64Array(0);

  constructor(model: Model, scaling: Scaling, set: Polyhedron) {
    this.#model = model;
    this.#scaling = scaling;
    this.#set = set;
    this.#lists = model.pieces.map(({ g }) => new PointList(g.dimension));
  }

  clear(): void {
    this.#origins.length = 0;
    for (let piece = 0; piece < this.#lists.length; piece++) this.#lists[piece].count = this.#lists[piece].written = 0;
  }

  /** Notes `count` index points, to be given rows by `write`. */
  push(piece: number, points: Float64Array, count = 1): void {
    this.#lists[piece].push(points, count);
  }

  /** Adds the row value + gradient · step ≤ 0 at x for each new point where both are finite. `tolerance` is in scaled units. */
  write(piece: number, x: Float64Array, tolerance = 0): void {
    const list = this.#lists[piece];
    const most = Math.ceil(ENTRIES_AT_ONCE / (this.#model.size + 1));
    if (list.count - list.written > most) this.#set.expect(list.count - list.written);
    while (list.written < list.count) this.#writeSome(piece, x, tolerance, Math.min(most, list.count - list.written));
  }

  #writeSome(piece: number, x: Float64Array, tolerance: number, count: number): void {
    const { size, pieces } = this.#model;
    const list = this.#lists[piece];
    const first = list.written;
    if (this.#gradients.length < count * size) this.#gradients = new Float64Array(2 * count * size);
    const points = first === 0 ? list.points : list.points.subarray(first * list.dimension);
    writeGradients(this.#model, pieces[piece].g, x, points, count, list.values, this.#gradients);
    const added = this.#set.addLinearised({
      values: list.values,
      gradients: this.#gradients,
      count,
      scales: this.#scaling.variables,
      factor: 1 / this.#scaling.pieces[piece],
      tolerance,
      equality: pieces[piece].equality,
    });
    for (let k = 0; k < added.length; k++) this.#origins.push(piece, 2 * first + added[k]);
    list.written += count;
  }

  /** The row of a piece's point, counted in the order pushed; −1 where it has none. */
  rowOf(piece: number, position: number, sign: number, from: Side): Side {
    const origins = this.#origins;
    const origin = 2 * position + (sign < 0 ? 1 : 0);
    for (let at = 2 * from; at < origins.length; at += 2)
      if (origins[at] === piece && origins[at + 1] === origin) return at / 2;
    return -1;
  }

  /** Makes each row's limit minus its value at x. */
  revalue(x: Float64Array): void {
    const origins = this.#origins;
    const lists = this.#lists;

    const scales = this.#scaling.pieces;
    this.#model.pieces.forEach(({ g }, piece) =>
      g.values(x, lists[piece].points, lists[piece].count, lists[piece].values),
    );
    for (let at = 0; at < origins.length; at += 2) {
      const value = lists[origins[at]].values[origins[at + 1] >> 1] / scales[origins[at]];
      this.#set.setLimit(at / 2, origins[at + 1] & 1 ? value : -value);
    }
  }

  /** A row's index point, with its multiplier in the user's units. Its value is left at 0, as that of an active point. */
  weigh(side: Side, multiplier: number): WeightedPeak {
    const piece = this.#origins[2 * side];
    const origin = this.#origins[2 * side + 1];
    const { points, dimension } = this.#lists[piece];
    const point = new Float64Array(dimension);
    for (let axis = 0; axis < dimension; axis++) point[axis] = points[(origin >> 1) * dimension + axis];
    const weight = (multiplier * this.#scaling.objective) / this.#scaling.pieces[piece];
    return { piece, point, value: 0, multiplier: origin & 1 ? -weight : weight };
  }
}
