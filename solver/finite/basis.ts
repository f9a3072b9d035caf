import { addScaled, largest } from "./dense.ts";
import { signOf, variableOf, type Polyhedron, type Side } from "./polyhedron.ts";
import { SquareMatrix } from "./square-matrix.ts";

/** Above this size of the inverse's entries, products with it are refined. */
const ILL_CONDITIONED = 1e4;

/**
 * The n sides that meet in a vertex, with the inverse of their normals. A position that no side has taken yet
 * is held by a pin, which keeps the variable of that position where it is.
 */
export class Basis {
  /** Null for a pin. */
  readonly sides: (Side | null)[];
  /** Row k is the edge along which side k alone changes, at the rate 1. */
  readonly #edges: SquareMatrix;
  readonly #set: Polyhedron;
  readonly #residual: Float64Array;
  readonly #correction: Float64Array;
  readonly #members = new Set<Side>();
  #illConditioned = false;

  constructor(set: Polyhedron) {
    this.#set = set;
    this.sides = new Array<Side | null>(set.size).fill(null);
    this.#edges = new SquareMatrix(set.size);
    this.#correction = new Float64Array(set.size);
    this.#residual = new Float64Array(set.size);
  }

  has(side: Side): boolean {
    return this.#members.has(side);
  }

  edgeSize(position: number): number {
    return largest(this.#edges.values, position * this.#edges.stride, this.#set.size);
  }

  /** target += length · the edge at `position`. */
  moveAlong(position: number, length: number, target: Float64Array): void {
    addScaled(target, 0, length, this.#edges.values, position * this.#edges.stride, this.#set.size);
  }

  /** Writes the weights with which the normals of the basis add up to `vector`, which starts at `from`. */
  express(vector: Float64Array, from: number, weights: Float64Array): void {
    const set = this.#set;
    const { size } = set;
    this.#edges.multiply(vector, from, weights);
    if (!this.#illConditioned) return;
    const residual = this.#residual;
    for (let j = 0; j < size; j++) residual[j] = vector[from + j];
    this.sides.forEach((side, k) => {
      if (side === null) residual[k] -= weights[k];
      else set.addNormal(side, -weights[k], residual);
    });
    this.#edges.multiply(residual, 0, this.#correction);
    addScaled(weights, 0, 1, this.#correction, 0, size);
  }

  expressSide(side: Side, weights: Float64Array): void {
    const { size, rows } = this.#set;
    if (side >= 0) return this.express(rows, side * size, weights);
    const { values, stride } = this.#edges;
    for (let k = 0; k < size; k++) weights[k] = signOf(side) * values[k * stride + variableOf(side)];
  }

  /** Puts `side`, whose normal has the given weights, in the place of `position`. */
  exchange(position: number, side: Side, weights: Float64Array): void {
    this.#edges.eliminate(position, weights);
    const leaving = this.sides[position];
    if (leaving !== null) this.#members.delete(leaving);
    this.#members.add(side);
    this.sides[position] = side;
    this.#illConditioned ||= this.edgeSize(position) * this.#set.norm(side) > ILL_CONDITIONED;
  }

  /** Moves x back on to the sides of the basis, and inverts afresh if the updated inverse has become too poor for that. */
  settle(x: Float64Array): void {
    for (let round = 0; round < 6; round++) {
      if (round === 3) this.#invert();
      if (this.#correct(x)) return;
    }
  }

  /** One step of iterative refinement. Returns whether x was on the sides already. */
  #correct(x: Float64Array): boolean {
    const set = this.#set;
    const residual = this.#residual;
    const rounding = 8 * Number.EPSILON * largest(x);
    let settled = true;
    this.sides.forEach((side, k) => {
      residual[k] = side === null ? 0 : set.excess(side, x);
      if (side !== null && Math.abs(residual[k]) > rounding * set.norm(side))
        settled &&= Math.abs(residual[k]) <= set.allowance(side, x);
    });
    if (!settled) for (let k = 0; k < set.size; k++) this.moveAlong(k, -residual[k], x);
    return settled;
  }

  /** Gauss–Jordan elimination with partial pivoting. Every side keeps its position. */
  #invert(): void {
    const { size } = this.#set;
    const wanted = [...this.sides];
    const weights = new Float64Array(size);
    this.#edges.setIdentity();
    this.sides.fill(null);
    this.#illConditioned = false;
    const open = [...wanted.keys()].filter((k) => wanted[k] !== null);
    const placed = wanted.map((side, k) => {
      if (side === null) return k;
      this.expressSide(side, weights);
      const position = open.reduce((best, other) =>
        Math.abs(weights[other]) > Math.abs(weights[best]) ? other : best,
      );
      open.splice(open.indexOf(position), 1);
      this.exchange(position, side, weights);
      return position;
    });
    const { values, stride } = this.#edges;
    const edges = values.slice();
    placed.forEach((position, k) => {
      values.set(edges.subarray(position * stride, (position + 1) * stride), k * stride);
      this.sides[k] = wanted[k];
    });
  }
}
