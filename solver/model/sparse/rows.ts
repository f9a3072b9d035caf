import { add, middle, reach, type Interval } from "../../numeric/intervals/interval.ts";
import { RowList, withRoom } from "../../numeric/sparse.ts";
import type { Form } from "./forms.ts";

/** What a row says of row · x − limit: that it is at most 0, that it is 0, or that its square is part of the objective. */
export const AT_MOST = 0;
export const EQUAL = 1;
export const SQUARED = 2;

/** In the place of a constraint's position, for a row of the objective, a bound, or what defines a corner or a partial sum. */
export const OF_OBJECTIVE = -1;
export const OF_BOUND = -2;
export const OF_LIFTING = -3;

export interface RowTag {
  readonly role: typeof AT_MOST | typeof EQUAL | typeof SQUARED;
  readonly owner: number;
  /** The weight of a square, rounded down. */
  readonly weight?: number;
  /** The index point of a cut. */
  readonly point?: ArrayLike<number>;
}

/** Sparse rows whose exact entries and limits lie within known errors of the stored ones. */
export class EnclosedRows extends RowList {
  errors = new Float64Array(16);
  limitErrors = new Float64Array(16);
  roles = new Int32Array(16);
  owners = new Int32Array(16);
  weights = new Float64Array(16);
  /** Row i's entries are the indices of its point. */
  readonly points = new RowList();
  /** For each column, one more than its place among the weights of the form being written. */
  #places = new Int32Array(16);

  /** Writes the linear part of a form, in which a column may come twice. Returns false, and writes nothing, unless it is finite. */
  write({ constant, columns, weights }: Form, { role, owner, weight = 0, point = [] }: RowTag): boolean {
    const merged: Interval[] = [];
    const start = this.length;
    for (let k = 0; k < columns.length; k++) {
      const place = (this.#places = withRoom(this.#places, columns[k] + 1))[columns[k]];
      if (place > 0) merged[place - 1] = add(merged[place - 1], weights[k]);
      else if (weights[k].low !== 0 || weights[k].high !== 0) {
        this.#places[columns[k]] = merged.push(weights[k]);
        this.push(columns[k], 0);
      }
    }
    this.errors = withRoom(this.errors, this.length);
    let allErrors = reach(constant, middle(constant));
    for (let at = start; at < this.length; at++) {
      this.#places[this.columns[at]] = 0;
      this.entries[at] = middle(merged[at - start]);
      allErrors += this.errors[at] = reach(merged[at - start], this.entries[at]);
    }
    if (!Number.isFinite(allErrors)) {
      this.truncate(this.count);
      return false;
    }
    const row = this.close(-middle(constant));
    (this.limitErrors = withRoom(this.limitErrors, row + 1))[row] = reach(constant, middle(constant));
    (this.roles = withRoom(this.roles, row + 1))[row] = role;
    (this.owners = withRoom(this.owners, row + 1))[row] = owner;
    (this.weights = withRoom(this.weights, row + 1))[row] = weight;
    for (let axis = 0; axis < point.length; axis++) this.points.push(axis, point[axis]);
    this.points.close(0);
    return true;
  }

  pointOf(row: number): Float64Array {
    return this.points.entries.slice(this.points.starts[row], this.points.starts[row + 1]);
  }
}
