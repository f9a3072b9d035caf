import { landscapeAt, mixedProgram } from "../../evaluate/resident.ts";
import { begin, kernels, NULL, put, putNumbers, putZeros, take } from "../../numeric/workspace/memory.ts";
import type { Model } from "../../evaluate/model.ts";
import { addSlidingMotion } from "../../separate/affine.ts";
import { isInCorner } from "../../separate/nearest.ts";
import { addSaddleMotion } from "../../separate/moving/motion.ts";
import { Region } from "../../separate/region.ts";
import type { Scaling } from "../../evaluate/scaling.ts";

/** A peak that has a multiplier, and its position among the peaks of its piece. */
export interface Holder {
  readonly position: number;
  readonly point: Float64Array;
  weight: number;
}

const ONE = Float64Array.of(1);

/** The Hessian of the Lagrangian in scaled variables, with the curvature of peaks that move with x. */
export class Lagrangian {
  readonly #model: Model;
  readonly #scaling: Scaling;
  readonly #peaksMove: boolean;
  readonly #regions: (Region | undefined)[] = [];

  constructor(model: Model, scaling: Scaling, peaksMove: boolean) {
    this.#model = model;
    this.#scaling = scaling;
    this.#peaksMove = peaksMove;
  }

  /** `stride` is about how far each variable will move. Returns whether the matrix is finite. */
  writeHessian(
    x: Float64Array,
    holders: readonly (readonly Holder[])[],
    stride: Float64Array,
    hessian: Float64Array,
  ): boolean {
    const { objective, pieces, size } = this.#model;
    begin();
    const at = put(x);
    const strides = put(stride);
    const sum = putZeros(size * size);
    objective.hessian?.addWithin(at, NULL, 1, put(ONE), sum);
    for (let p = 0; p < pieces.length; p++) {
      const { g, indexSet } = pieces[p];
      const count = holders[p].length;
      if (count === 0) continue;
      const coordinates: number[] = [];
      for (const { point } of holders[p]) for (let axis = 0; axis < point.length; axis++) coordinates.push(point[axis]);
      const points = putNumbers(coordinates);
      const weights = putNumbers(holders[p].map(({ weight }) => weight));
      g.hessian?.addWithin(at, points, count, weights, sum);
      if (
        !this.#peaksMove ||
        pieces[p].moving ||
        pieces[p].affine ||
        holders[p].every(({ point }) => isInCorner(indexSet, point))
      )
        continue;
      const region = (this.#regions[p] ??= new Region(pieces[p])).put();
      kernels.addPeakMotion(landscapeAt(g, at), mixedProgram(g), region, at, points, count, weights, strides, sum);
    }
    const finite = kernels.scaleHessian(sum, size, put(this.#scaling.variables), 1 / this.#scaling.objective);
    take(sum, hessian);
    this.#addOtherMotion(x, holders, hessian);
    return finite !== 0;
  }

  /** The motion of the peaks that no kernel climbs to. */
  #addOtherMotion(x: Float64Array, holders: readonly (readonly Holder[])[], hessian: Float64Array): void {
    const { variables, objective } = this.#scaling;
    this.#model.pieces.forEach((piece, p) => {
      for (const { weight } of holders[p])
        if (piece.affine) addSlidingMotion(piece.affine, x, weight / objective, variables, hessian);
      for (const { point, weight } of piece.moving ? holders[p] : [])
        addSaddleMotion(piece, x, point, weight / objective, variables, hessian);
    });
  }
}
