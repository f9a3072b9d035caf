import { addScaled, dot, largest, setIdentity } from "./dense.ts";
import { signOf, variableOf, type Polyhedron, type Side } from "./polyhedron.ts";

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
  readonly edges: Float64Array;
  readonly #set: Polyhedron;
  readonly #residual: Float64Array;
  readonly #members = new Set<Side>();
  #illConditioned = false;

  constructor(set: Polyhedron) {
    this.#set = set;
    this.sides = new Array<Side | null>(set.size).fill(null);
    this.edges = setIdentity(new Float64Array(set.size ** 2), set.size);
    this.#residual = new Float64Array(set.size);
  }

  has(side: Side): boolean {
    return this.#members.has(side);
  }

  edgeSize(position: number): number {
    return largest(this.edges, position * this.#set.size, this.#set.size);
  }

  /** Writes the weights with which the normals of the basis add up to `vector`, which starts at `from`. */
  express(vector: Float64Array, from: number, weights: Float64Array): void {
    const set = this.#set;
    const { size } = set;
    for (let k = 0; k < size; k++) weights[k] = dot(vector, from, this.edges, k * size, size);
    if (!this.#illConditioned) return;
    const residual = this.#residual;
    for (let j = 0; j < size; j++) residual[j] = vector[from + j];
    this.sides.forEach((side, k) => {
      if (side === null) residual[k] -= weights[k];
      else set.addNormal(side, -weights[k], residual);
    });
    for (let k = 0; k < size; k++) weights[k] += dot(residual, 0, this.edges, k * size, size);
  }

  expressSide(side: Side, weights: Float64Array): void {
    const { size, rows } = this.#set;
    if (side >= 0) return this.express(rows, side * size, weights);
    for (let k = 0; k < size; k++) weights[k] = signOf(side) * this.edges[k * size + variableOf(side)];
  }

  /** Puts `side`, whose normal has the given weights, in the place of `position`. */
  exchange(position: number, side: Side, weights: Float64Array): void {
    const { size } = this.#set;
    const { edges } = this;
    const from = position * size;
    for (let j = from; j < from + size; j++) edges[j] /= weights[position];
    for (let k = 0; k < size; k++) if (k !== position) addScaled(edges, k * size, -weights[k], edges, from, size);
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
    if (!settled) for (let k = 0; k < set.size; k++) addScaled(x, 0, -residual[k], this.edges, k * set.size, set.size);
    return settled;
  }

  /** Gauss–Jordan elimination with partial pivoting. Every side keeps its position. */
  #invert(): void {
    const { size } = this.#set;
    const wanted = [...this.sides];
    const weights = new Float64Array(size);
    setIdentity(this.edges, size);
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
    const edges = this.edges.slice();
    placed.forEach((position, k) => {
      this.edges.set(edges.subarray(position * size, (position + 1) * size), k * size);
      this.sides[k] = wanted[k];
    });
  }
}
