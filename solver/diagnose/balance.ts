import { OBJECTIVE_FLOOR } from "../numeric/kernels/codes.ts";
import { linearise, nudged, roundingOf } from "../evaluate/linearisation.ts";
import { NO_INDEX, type Model } from "../evaluate/model.ts";
import { joinPoints, NO_INDICES } from "../evaluate/points.ts";
import { addScaled, largest } from "../numeric/dense.ts";
import { Polyhedron } from "../subsolve/polyhedron.ts";
import { QpSolver } from "../subsolve/qp.ts";
import { groupBy } from "../numeric/groups.ts";
import { coarseSample } from "../separate/samples.ts";
import type { WeightedPeak } from "../methods/method.ts";

/** An index point with its gradient in x. */
export interface Force extends WeightedPeak {
  readonly gradient: Float64Array;
  /** How far its value is from 0, beyond rounding. */
  readonly slack: number;
}

/** How well some multipliers satisfy the stationarity condition (2.5) and complementarity (2.6). */
export interface Balance {
  readonly forces: readonly Force[];
  /** For each variable the multiplier of a bound: positive at the lower one, negative at the upper one. */
  readonly onBounds: Float64Array;
  /** For each variable, what is left over in its equation. */
  readonly errors: Float64Array;
  /** For each variable, the size of the terms of its equation. */
  readonly sizes: Float64Array;
  /** The largest error, of any variable's equation or of complementarity, relative to the size of its terms. */
  readonly residual: number;
}

/** The optimality conditions at one point. The measure does not change when a variable or a constraint is rescaled. */
export class Conditions {
  readonly #model: Model;
  readonly x: Float64Array;
  readonly #objective: number;
  readonly #gradient: Float64Array;

  constructor(model: Model, x: Float64Array) {
    const { values, rows } = linearise(model, model.objective, x, NO_INDICES);
    this.#model = model;
    this.x = x;
    this.#objective = Math.abs(values[0]);
    this.#gradient = rows;
  }

  /** Evaluates the points at x, or at a point next to it. Those where the gradient is undefined are left out. */
  forcesAt(points: readonly WeightedPeak[], at = this.x): Force[] {
    const { pieces, size } = this.#model;
    const forces: Force[] = [];
    byPiece(points).forEach((group, piece) => {
      const { values, rows } = linearise(this.#model, pieces[piece].g, at, joinPoints(group));
      group.forEach(({ point, multiplier }, k) => {
        const gradient = rows.subarray(k * size, (k + 1) * size);
        const slack = Math.max(0, Math.abs(values[k]) - roundingOf(gradient, at));
        if (Number.isFinite(values[k]) && largest(gradient) < Infinity)
          forces.push({ piece, point, multiplier, value: values[k], gradient, slack });
      });
    });
    return forces;
  }

  /** Judges the forces' own multipliers, against the given `fixedSizes` if any. Where the residual is below `enough` at first sight, it looks no further. */
  judge(forces: readonly Force[], enough: number, fixedSizes?: Float64Array): Balance {
    const errors = this.#gradient.slice();
    const sizes = errors.map(Math.abs);
    for (const { gradient, multiplier } of forces) {
      addScaled(errors, 0, multiplier, gradient, 0, errors.length);
      for (let j = 0; j < sizes.length; j++) sizes[j] += Math.abs(multiplier * gradient[j]);
    }
    const first = this.#compare(forces, errors, fixedSizes ?? sizes);
    if (fixedSizes || first.residual <= enough) return first;
    this.#addNearbyTerms(
      forces.filter(({ multiplier }) => multiplier !== 0),
      sizes,
    );
    return this.#compare(forces, errors, sizes);
  }

  /** The multipliers that make the errors least, each relative to `sizes`: non-negative least squares, as the dual of a projection. */
  fit(forces: readonly Force[], sizes: Float64Array): Force[] {
    const { size, lower, upper, pieces } = this.#model;
    const set = new Polyhedron(size + 1);
    const row = new Float64Array(size + 1);
    const owners: [position: number, sign: number][] = [];
    const add = (slack: number, position: number, sign: number): void => {
      row[size] = (sign * slack) / (this.#objective + OBJECTIVE_FLOOR);
      set.add(row, 0, sign, 0, 1e-13 * largest(row));
      owners.push([position, sign]);
    };
    forces.forEach(({ gradient, slack, piece }, position) => {
      for (let j = 0; j < size; j++) row[j] = gradient[j] / sizes[j];
      add(slack, position, 1);
      if (pieces[piece].equality) add(slack, position, -1);
    });
    this.x.forEach((value, j) => {
      row.fill(0)[j] = 1 / sizes[j];
      if (lower[j] > -Infinity) add(Math.abs(value - lower[j]), -1, -1);
      if (upper[j] < Infinity) add(Math.abs(upper[j] - value), -1, 1);
    });
    const qp = new QpSolver(set);
    qp.solve(
      null,
      row.map((_, j) => (j < size ? this.#gradient[j] / sizes[j] : 0)),
    );
    const multipliers = new Float64Array(forces.length);
    qp.active.forEach((side, k) => {
      const [position, sign] = owners[side];
      if (position >= 0) multipliers[position] += sign * qp.multipliers[k];
    });
    return forces.map((force, position) => ({ ...force, multiplier: multipliers[position] }));
  }

  #compare(forces: readonly Force[], errors: Float64Array, sizes: Float64Array): Balance {
    const { lower, upper } = this.#model;
    const scale = this.#objective + OBJECTIVE_FLOOR;
    const onBounds = new Float64Array(errors.length);
    let gap = forces.reduce((sum, { multiplier, slack }) => sum + Math.abs(multiplier) * slack, 0);
    let residual = 0;
    errors.forEach((error, j) => {
      if (error === 0) return;
      const distance = Math.abs(this.x[j] - (error > 0 ? lower[j] : upper[j]));
      if (distance * sizes[j] < scale) {
        onBounds[j] = error;
        gap += Math.abs(error) * distance;
      } else residual = Math.max(residual, Math.abs(error) / sizes[j]);
    });
    residual = Math.max(residual, gap / scale);
    return { forces, onBounds, errors, sizes, residual: Number.isFinite(residual) ? residual : 1 };
  }

  /**
   * All the terms of a variable's equation may vanish at x, as at a free minimum. Its error is then set against
   * the slopes nearby: at other index points, and over the distance in which curvature would change f by its size.
   */
  #addNearbyTerms(forces: readonly Force[], sizes: Float64Array): void {
    const model = this.#model;
    const { size } = model;
    const x = this.x;
    const groups = byPiece(forces);
    const curvatureAt = (point: Float64Array): Float64Array => {
      const hessian = new Float64Array(size * size);
      model.objective.addHessian(point, NO_INDEX, 1, Float64Array.of(1), hessian);
      for (const [piece, group] of groups) {
        model.pieces[piece].g.addHessian(
          point,
          joinPoints(group).points,
          group.length,
          Float64Array.from(group, ({ multiplier }) => multiplier),
          hessian,
        );
      }
      return sizes.map((_, j) => Math.abs(hessian[j * size + j]));
    };
    let curvatures = curvatureAt(x);
    if (!curvatures.every(Number.isFinite)) curvatures = curvatureAt(nudged(model, x));
    curvatures.forEach((curvature, j) => {
      if (curvature < Infinity)
        sizes[j] += Math.sqrt(curvature * (this.#objective + 1e-10)) + 1e-8 * curvature * Math.abs(x[j]);
    });
    for (const [piece, group] of groups) {
      const { rows, count } = linearise(model, model.pieces[piece].g, x, coarseSample(model.pieces[piece]));
      const weight = group.reduce((sum, { multiplier }) => sum + Math.abs(multiplier), 0) / count;
      rows.forEach((slope, at) => (sizes[at % size] += Number.isFinite(slope) ? weight * Math.abs(slope) : 0));
    }
  }
}

const byPiece = <Item extends WeightedPeak>(items: readonly Item[]): Map<number, Item[]> =>
  groupBy(items, ({ piece }) => piece);
