import { OPTIMAL } from "../../numeric/kernels/codes.ts";
import { Program } from "../../evaluate/kernels/program.ts";
import { addScaled, cholesky, largest, solveLower } from "../../numeric/kernels/dense.ts";
import { mark, newVector, release, Vector } from "../../numeric/kernels/memory.ts";
import { isolateAxis, stiffenAcross } from "./climber.ts";
import { createLandscape, Landscape } from "./landscape.ts";
import { Region } from "./region.ts";

/** How much stiffer than g an edge of the index set is made, to hold a peak on it. */
const STIFF: f64 = 1e8;

/**
 * The curvature that the values of peaks gain because they move with x. By the implicit function theorem it is
 * ∇²ₓᵧg (−∇²ᵧg)⁻¹ ∇²ᵧₓg, on the directions in which the index set lets a peak move. With it the steps of the
 * exchange method are Newton steps on the reduced optimality conditions.
 */
@unmanaged
export class Motion {
  constructor(
    private readonly values: Program,
    private readonly slopes: Program,
    private readonly mixed: Program,
    private readonly region: Region,
  ) {}

  /** Adds the weighted curvature of some peaks to `hessian`. `stride` is about how far each variable will move. */
  addTo(hessian: Vector, x: Vector, points: Vector, count: i32, weights: Vector, stride: Vector): void {
    const region = this.region;
    const g = createLandscape(this.values, this.slopes, x);
    const mixed = this.mixed.bind(x);
    const size = mixed.width / region.dimension;
    const rows = newVector(mixed.width);
    for (let k = 0; k < count; k++) {
      const before = mark();
      const point = points.from(k * region.dimension);
      mixed.run(point, 1, rows, rows);
      if (factoriseMotion(g, region, point, stride, rows, size)) {
        for (let axis = 0; axis < region.dimension; axis++) {
          const row = rows.from(axis * size);
          for (let j = 0; j < size; j++) addScaled(hessian.from(j * size), weights[k] * row[j], row, size);
        }
      }
      release(before);
    }
  }
}

export function createMotion(values: Program, slopes: Program, mixed: Program, region: Region): Motion {
  return new Motion(values, slopes, mixed, region);
}

/** Turns `mixed`, which is ∇²ᵧₓg, into the R whose RᵀR is the curvature. Returns false for a peak that stays put. */
function factoriseMotion(g: Landscape, region: Region, point: Vector, stride: Vector, mixed: Vector, size: i32): bool {
  const dimension = region.dimension;
  const slopes = g.newSlopes();
  const bend = newVector(dimension * dimension);
  const factor = newVector(dimension * dimension);
  region.focus(point);
  region.slopes(g, point, slopes);
  for (let k = 0; k < dimension * dimension; k++) bend[k] = -slopes[1 + dimension + k];
  if (region.conditionCount > 0) holdOnEdges(region, point, slopes.from(1), bend);
  let push: f64 = 0;
  let slope: f64 = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const row = mixed.from(axis * size);
    if (point[axis] === region.low[axis] || point[axis] === region.high[axis]) {
      row.clear(size);
      isolateAxis(bend, dimension, axis, 1);
      continue;
    }
    for (let j = 0; j < size; j++) {
      row[j] *= region.width[axis];
      push = max(push, abs(row[j]) * stride[j]);
    }
    slope = max(slope, abs(slopes[1 + axis]));
  }
  // A peak at which the slope is not 0 sits on a corner of g, and stays there.
  if (!(push > 0 && push < Infinity) || !(slope <= 1e-3 * largest(bend, dimension * dimension))) return false;
  // The shift says that even a flat peak cannot move further than across the set. It vanishes with the steps.
  if (cholesky(bend, dimension, 0.1 * push, factor, 0, dimension) < dimension) return false;
  solveLower(factor, dimension, mixed, size);
  return true;
}

/** Adds the curvature of the `where` edges that hold the peak, and takes their share out of the gradient. */
function holdOnEdges(region: Region, point: Vector, gradient: Vector, bend: Vector): void {
  const dimension = region.dimension;
  const steps = region.steps;
  const qp = region.qp;
  const steepness = largest(gradient, dimension);
  region.linearise(point, 0);
  for (let k = 0; k < steps.count; k++) if (steps.limit(k) < 1e-10 * steps.norm(k)) steps.setLimit(k, 0);
  // The multipliers are those of a very short step up the slope.
  const length = 1e-7 / steepness;
  const descent = newVector(dimension);
  for (let axis = 0; axis < dimension; axis++) descent[axis] = -length * gradient[axis];
  if (qp.solve(null, descent) !== OPTIMAL) return;
  for (let k = 0; k < qp.active.length; k++) {
    if (qp.active[k] < 0) continue;
    const edge = region.conditionSlopes(qp.active[k]);
    addScaled(bend, qp.multipliers[k] / length, edge.from(1 + dimension), dimension * dimension);
    addScaled(gradient, -qp.multipliers[k] / length, edge.from(1), dimension);
  }
  const stiffness = STIFF * (largest(bend, dimension * dimension) + steepness);
  for (let k = 0; k < qp.active.length; k++)
    if (qp.active[k] >= 0) stiffenAcross(bend, dimension, region.conditionSlopes(qp.active[k]).from(1), stiffness);
}
