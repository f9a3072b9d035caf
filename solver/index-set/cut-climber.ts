import { NO_INDEX, type ModelFunction } from "../compile/model.ts";
import { dot, largest } from "../finite/dense.ts";
import { Polyhedron } from "../finite/polyhedron.ts";
import { QpSolver } from "../finite/qp.ts";
import type { Peak } from "./peak.ts";
import type { Region } from "./region.ts";

const MOST_CUTS = 2000;

/**
 * Climbs by projected gradients in a `where` set with many creases, such as an ℓ₁ ball. The set is described by
 * the tangent planes of its conditions, which are gathered as steps leave it and kept for later climbs.
 */
export class CutClimber {
  readonly #g: ModelFunction;
  readonly #region: Region;
  readonly #cuts: Polyhedron;
  readonly #qp: QpSolver;
  readonly #slopes: Float64Array;

  constructor(g: ModelFunction, region: Region) {
    const { dimension, low, high } = region;
    this.#g = g;
    this.#region = region;
    this.#cuts = new Polyhedron(dimension, low, high);
    this.#qp = new QpSolver(this.#cuts);
    this.#slopes = new Float64Array(1 + dimension + dimension ** 2);
  }

  climb(x: Float64Array, start: Peak): Peak {
    const slopes = this.#slopes;
    let best = start;
    for (let round = 0, reach = 1000 * largest(this.#region.width); round < 20; round++) {
      this.#g.slopes(x, best.point, 1, slopes);
      const factor = reach / largest(slopes, 1, start.point.length);
      const point = Number.isFinite(factor)
        ? this.#project(best.point.map((value, axis) => value + factor * slopes[1 + axis]))
        : null;
      if (!point || largest(point.map((value, axis) => value - best.point[axis])) < 1e-9 * largest(this.#region.width))
        break;
      const value = this.#g.value(x, point);
      if (value > best.value) best = { point, value };
      else reach /= 10;
    }
    return best;
  }

  #project(target: Float64Array): Float64Array | null {
    const { dimension, where } = this.#region;
    const [cuts, qp, slopes] = [this.#cuts, this.#qp, this.#slopes];
    if (cuts.count > MOST_CUTS) {
      cuts.clear();
      qp.active.length = 0;
    }
    for (
      let round = 0;
      round < 30 * dimension &&
      qp.solve(
        null,
        target.map((value) => -value),
        qp.active,
      ) === "optimal";
      round++
    ) {
      const point = qp.x.map((value, axis) => Math.max(cuts.lower[axis], Math.min(cuts.upper[axis], value)));
      const before = cuts.count;
      for (const condition of where) {
        condition.slopes(NO_INDEX, point, 1, slopes);
        const margin =
          1e-12 * largest(slopes, 1, dimension) * largest(cuts.upper.map((high, axis) => high - cuts.lower[axis]));
        if (!(slopes[0] <= 0)) cuts.add(slopes, 1, 1, dot(slopes, 1, point, 0, dimension) - slopes[0] - margin);
      }
      if (cuts.count === before) return point;
    }
    return null;
  }
}
