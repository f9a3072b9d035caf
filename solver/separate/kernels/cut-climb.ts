/**
 * Climbs by projected gradients in a `where` set with many creases, such as an ℓ₁ ball. The set is described by
 * the tangent planes of its conditions, which are gathered as steps leave it and kept for later climbs.
 */
import { MOST_CUTS, OPTIMAL } from "../../numeric/kernels/codes.ts";
import { clamp, dot, largest } from "../../numeric/kernels/dense.ts";
import { Polyhedron } from "../../subsolve/kernels/polyhedron.ts";
import { newQpSolver, QpSolver } from "../../subsolve/kernels/qp.ts";
import { mark, newVector, release, Vector } from "../../numeric/kernels/memory.ts";
import { Landscape } from "./landscape.ts";
import { Region } from "./region.ts";

/** Moves `point` uphill, and returns its height. `cuts` has room for the most cuts. */
export function climbByCuts(g: Landscape, region: Region, cuts: Polyhedron, point: Vector): f64 {
  const before = mark();
  const dimension = region.dimension;
  const span = largest(region.width, dimension);
  const qp = newQpSolver(cuts);
  const slopes = g.newSlopes();
  const gradient = newVector(dimension);
  cuts.lower.copy(region.low, dimension);
  cuts.upper.copy(region.high, dimension);
  let best = g.value(point);
  let reach = 1000 * span;
  for (let round = 0; round < 20; round++) {
    g.slopes(point, slopes);
    const factor = reach / largest(slopes.from(1), dimension);
    for (let axis = 0; axis < dimension; axis++) gradient[axis] = -(point[axis] + factor * slopes[1 + axis]);
    if (!isFinite(factor) || !project(region, qp, gradient, slopes)) break;
    let moved: f64 = 0;
    for (let axis = 0; axis < dimension; axis++) moved = max(moved, abs(qp.x[axis] - point[axis]));
    if (moved < 1e-9 * span) break;
    const value = g.value(qp.x);
    if (value > best) {
      best = value;
      point.copy(qp.x, dimension);
    } else reach /= 10;
  }
  release(before);
  return best;
}

/** Whether the point of the set that is nearest to minus `gradient` was found. It is left in `qp.x`. */
function project(region: Region, qp: QpSolver, gradient: Vector, slopes: Vector): bool {
  const dimension = region.dimension;
  const cuts = qp.set;
  const point = qp.x;
  const normal = slopes.from(1);
  if (cuts.count > MOST_CUTS / 2) cuts.count = 0;
  for (let round = 0; round < 30 * dimension && qp.solve(null, gradient, qp.active) === OPTIMAL; round++) {
    for (let axis = 0; axis < dimension; axis++) point[axis] = clamp(point[axis], cuts.lower[axis], cuts.upper[axis]);
    const count = cuts.count;
    for (let k = 0; k < region.conditionCount; k++) {
      region.condition(k).slopes(point, slopes);
      if (slopes[0] <= 0) continue;
      if (cuts.count === MOST_CUTS) return false;
      const margin = 1e-12 * largest(normal, dimension) * largest(region.width, dimension);
      cuts.add(normal, dot(normal, point, dimension) - slopes[0] - margin, 0);
    }
    if (cuts.count === count) return true;
  }
  return false;
}
