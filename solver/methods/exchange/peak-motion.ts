import type { Piece } from "../../compile/model.ts";
import { addScaled, cholesky, dot, largest, solveLower } from "../../finite/dense.ts";
import { Region } from "../../index-set/region.ts";

/** How much stiffer than g an edge of the index set is made, to hold a peak on it. */
const STIFF = 1e8;

/**
 * The curvature that the value of a peak gains because the peak moves with x. By the implicit function theorem
 * it is ∇²ₓᵧg (−∇²ᵧg)⁻¹ ∇²ᵧₓg, on the directions in which the index set lets the peak move. With it the
 * steps of the exchange method are Newton steps on the reduced optimality conditions.
 */
export class PeakMotion {
  readonly #piece: Piece;
  readonly #region: Region;
  readonly #slopes: Float64Array;
  readonly #bend: Float64Array;
  readonly #factor: Float64Array;
  readonly #mixed: Float64Array;

  constructor(piece: Piece, size: number) {
    const { dimension } = piece.g;
    this.#piece = piece;
    this.#region = new Region(piece);
    this.#slopes = new Float64Array(1 + dimension + dimension ** 2);
    this.#bend = new Float64Array(dimension ** 2);
    this.#factor = new Float64Array(dimension ** 2);
    this.#mixed = new Float64Array(dimension * size);
  }

  /** Adds `weight` times that curvature to `hessian`. `stride` is about how far each variable will move. */
  addCurvature(
    x: Float64Array,
    point: Float64Array,
    weight: number,
    stride: Float64Array,
    hessian: Float64Array,
  ): void {
    const region = this.#region;
    const { dimension, low, high, width } = region;
    const size = x.length;
    const slopes = this.#slopes;
    const bend = this.#bend;
    const mixed = this.#mixed;
    region.focus(point);

    region.slopes(this.#piece.g, x, point, slopes);
    for (let k = 0; k < bend.length; k++) bend[k] = -slopes[1 + dimension + k];
    if (region.where.length > 0) this.#holdOnEdges(point);
    this.#piece.g.mixed(x, point, mixed);
    let push = 0;
    let slope = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const free = point[axis] !== low[axis] && point[axis] !== high[axis];
      for (let j = 0; j < size; j++) {
        mixed[axis * size + j] = free ? mixed[axis * size + j] * width[axis] : 0;
        push = Math.max(push, Math.abs(mixed[axis * size + j]) * stride[j]);
      }
      if (free) slope = Math.max(slope, Math.abs(slopes[1 + axis]));
      else
        for (let j = 0; j < dimension; j++)
          bend[axis * dimension + j] = bend[j * dimension + axis] = Number(j === axis);
    }
    // A peak at which the slope is not 0 sits on a corner of g, and stays there.
    if (!(push > 0 && push < Infinity) || !(slope <= 1e-3 * largest(bend))) return;
    // The shift says that even a flat peak cannot move further than across the set. It vanishes with the steps.
    if (cholesky(bend, dimension, 0.1 * push, this.#factor) < dimension) return;
    solveLower(this.#factor, dimension, mixed, size);
    for (let axis = 0; axis < dimension; axis++) {
      for (let j = 0; j < size; j++)
        addScaled(hessian, j * size, weight * mixed[axis * size + j], mixed, axis * size, size);
    }
  }

  /** Adds the curvature of the `where` edges that hold the peak, and takes their share out of the slope. */
  #holdOnEdges(point: Float64Array): void {
    const region = this.#region;
    const { dimension, qp, conditions, steps } = region;
    const [slopes, bend] = [this.#slopes, this.#bend];
    const steepness = largest(slopes, 1, dimension);
    region.linearise(point);
    // The multipliers are those of a very short step up the slope.
    const length = 1e-7 / steepness;
    steps.limits.forEach((limit, k) => (steps.limits[k] = limit < 1e-10 * steps.norms[k] ? 0 : limit));
    if (
      qp.solve(
        null,
        slopes.slice(1, 1 + dimension).map((slope) => -length * slope),
      ) !== "optimal"
    )
      return;
    const edges = qp.active.flatMap((side, k) =>
      side >= 0 ? { normal: conditions[side], weight: qp.multipliers[k] / length } : [],
    );
    for (const { normal, weight } of edges) {
      addScaled(bend, 0, weight, normal, 1 + dimension, bend.length);
      addScaled(slopes, 1, -weight, normal, 1, dimension);
    }
    const stiffness = STIFF * (largest(bend) + steepness);
    for (const { normal } of edges) {
      const weight = stiffness / dot(normal, 1, normal, 1, dimension);
      for (let i = 0; i < dimension; i++) addScaled(bend, i * dimension, weight * normal[1 + i], normal, 1, dimension);
    }
  }
}
