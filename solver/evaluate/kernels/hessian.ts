import { addScaled, spendOn } from "../../numeric/kernels/dense.ts";
import { List, mark, newVector, release, Vector } from "../../numeric/kernels/memory.ts";
import { Program } from "./program.ts";

/** Differentiates a gradient in forward mode, along the edges that `compile/hessian.ts` lists. */
@unmanaged
export class Hessian {
  private known: bool = false;

  /**
   * `edges` has three numbers an edge: a node, one of its arguments, and the output of `rates` that is the derivative
   * of the one by the other. For each variable, `leaves` has its node and `partials` that of the derivative by it.
   * `kept` is room for the matrix, where that is constant.
   */
  constructor(
    private readonly rates: Program,
    private readonly edges: List,
    private readonly leaves: List,
    private readonly partials: List,
    private readonly nodeCount: i32,
    private readonly kept: Vector | null,
  ) {}

  /** Adds Σ weights[k] ∇²g(x, point k) to a matrix of order `size`, in which the variables have the given `places`. */
  addTo(matrix: Vector, size: i32, places: List, x: Vector, points: Vector, count: i32, weights: Vector): void {
    const before = mark();
    const order = places.length;
    const kept = this.kept;
    const rates = newVector(this.rates.width);
    const tangents = newVector(this.nodeCount);
    const scratch = newVector(order);
    this.rates.bind(x);
    for (let k = 0; k < count; k++) {
      if (weights[k] === 0) continue;
      spendOn(order, order);
      if (!this.known) this.rates.run(points.from(k * this.rates.dimension), 1, rates, rates);
      for (let j = 0; j < order; j++) {
        const column = kept ? kept.from(j * order) : scratch;
        spendOn(1, this.known ? order : this.edges.length);
        if (!this.known) this.differentiateBy(j, rates, tangents, column);
        const row = matrix.from(places[j] * size);
        if (order === size) addScaled(row, weights[k], column, order);
        else for (let i = 0; i < order; i++) row[places[i]] += weights[k] * column[i];
      }
      this.known = kept !== null;
    }
    release(before);
  }

  private differentiateBy(variable: i32, rates: Vector, tangents: Vector, out: Vector): void {
    const edges = this.edges;
    tangents.clear(this.nodeCount)[this.leaves[variable]] = 1;
    for (let at = 0; at < edges.length; at += 3) {
      const tangent = tangents[edges[at + 1]];
      // Either factor may be undefined where the other is 0, as in a branch that is not taken.
      if (tangent !== 0 && rates[edges[at + 2]] !== 0) tangents[edges[at]] += rates[edges[at + 2]] * tangent;
    }
    for (let i = 0; i < this.partials.length; i++) out[i] = tangents[this.partials[i]];
  }
}

export function createHessian(
  rates: Program,
  edges: List,
  leaves: List,
  partials: List,
  nodeCount: i32,
  isConstant: bool,
): Hessian {
  const kept = isConstant ? newVector(leaves.length * leaves.length) : null;
  return new Hessian(rates, edges, leaves, partials, nodeCount, kept);
}

/** `places` ascend. */
export function addHessian(
  hessian: Hessian,
  matrix: Vector,
  size: i32,
  places: List,
  x: Vector,
  points: Vector,
  count: i32,
  weights: Vector,
): void {
  hessian.addTo(matrix, size, places, x, points, count, weights);
}
