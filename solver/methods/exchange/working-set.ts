import type { Linearisation } from "../../compile/linearisation.ts";
import type { Model } from "../../compile/model.ts";
import { pointAt } from "../../compile/points.ts";
import { largest } from "../../finite/dense.ts";
import type { Polyhedron, Side } from "../../finite/polyhedron.ts";
import type { WeightedPeak } from "../method.ts";
import type { Scaling } from "./scaling.ts";

/** Where a row of a finite subproblem comes from. An equality gives two rows, of opposite `sign`. */
interface Origin {
  readonly piece: number;
  readonly source: Linearisation;
  readonly position: number;
  readonly sign: number;
}

/** The index points that stand for the index sets in a finite subproblem, as scaled rows of its polyhedron. */
export class WorkingSet {
  readonly origins: Origin[] = [];
  readonly #model: Model;
  readonly #scaling: Scaling;
  readonly #set: Polyhedron;
  readonly #row: Float64Array;

  constructor(model: Model, scaling: Scaling, set: Polyhedron) {
    this.#model = model;
    this.#scaling = scaling;
    this.#set = set;
    this.#row = new Float64Array(model.size);
  }

  /**
   * Adds value + gradient · x ≤ 0 for each point at which both are finite. Returns the row of each point, or −1.
   * `tolerance` is in the scaled units.
   */
  add(piece: number, source: Linearisation, tolerance = 0): Side[] {
    const { size, pieces } = this.#model;
    const { variables } = this.#scaling;
    const row = this.#row;
    const factor = 1 / this.#scaling.pieces[piece];
    const sides: Side[] = [];
    for (let position = 0; position < source.count; position++) {
      for (let j = 0; j < size; j++) row[j] = source.rows[position * size + j] * variables[j];
      const finite = Number.isFinite(largest(row) + source.values[position]);
      sides.push(finite ? this.#set.count : -1);
      for (let sign = 1; finite && sign >= (pieces[piece].equality ? -1 : 1); sign -= 2) {
        this.#set.add(row, 0, sign * factor, -sign * factor * source.values[position], tolerance);
        this.origins.push({ piece, source, position, sign });
      }
    }
    return sides;
  }

  /** A row's index point, with its multiplier in the user's units. Its value is that of the linearisation. */
  weigh(side: Side, multiplier: number): WeightedPeak {
    const { piece, source, position, sign } = this.origins[side];
    const { objective, pieces } = this.#scaling;
    return {
      piece,
      point: pointAt(source, position),
      value: source.values[position],
      multiplier: (sign * multiplier * objective) / pieces[piece],
    };
  }
}
