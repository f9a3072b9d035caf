/** Nelder and Mead's simplex search, for the corners and ridges on which Newton steps fail. */
import { EPSILON } from "../../numeric/kernels/dense.ts";
import { mark, newVector, release, Vector } from "../../numeric/kernels/memory.ts";
import { Landscape } from "./landscape.ts";
import { Peaks } from "./peaks.ts";
import { Region } from "./region.ts";

@unmanaged
class Simplex {
  private readonly vertices: Peaks;
  private readonly centre: Vector;
  private readonly trial: Vector;
  private readonly further: Vector;

  /** `size` is that of the first simplex, in units of the box. */
  constructor(
    private readonly g: Landscape,
    private readonly region: Region,
    private readonly size: f64,
  ) {
    const dimension = region.dimension;
    this.vertices = new Peaks(dimension, dimension + 1);
    this.centre = newVector(dimension);
    this.trial = newVector(dimension);
    this.further = newVector(dimension);
  }

  /** Moves `point` to the best vertex, and returns its value. */
  climb(point: Vector, value: f64): f64 {
    const dimension = this.region.dimension;
    const vertices = this.vertices;
    vertices.add(point, value);
    for (let axis = 0; axis < dimension; axis++) {
      const reach = this.size * this.region.width[axis];
      let height = this.shifted(point, axis, reach);
      if (!(this.trial[axis] - point[axis] > reach / 2)) height = this.shifted(point, axis, -reach);
      vertices.add(this.trial, height);
    }
    let best = 0;
    for (let round = 0, rounds = 150 * min(dimension, 6); round <= rounds; round++) {
      const before = mark();
      const order = vertices.order();
      best = order[0];
      if (round === rounds || this.hasShrunk(best, order[dimension])) break;
      this.replaceWorst(best, order[dimension - 1], order[dimension]);
      release(before);
    }
    point.copy(vertices.point(best), dimension);
    return vertices.values[best];
  }

  /** Moves a point into the index set, and evaluates it. */
  private visit(point: Vector): f64 {
    this.region.keepToBox(point);
    return this.region.restore(point) ? this.region.valueAt(this.g, point) : -Infinity;
  }

  private shifted(point: Vector, axis: i32, shift: f64): f64 {
    this.trial.copy(point, this.region.dimension);
    this.trial[axis] += shift;
    return this.visit(this.trial);
  }

  /** An undefined vertex ends the search too. */
  private hasShrunk(best: i32, worst: i32): bool {
    const vertices = this.vertices;
    if (!(vertices.values[best] - vertices.values[worst] > EPSILON * abs(vertices.values[best]))) return true;
    for (let j = 0; j < vertices.dimension; j++) {
      if (abs(vertices.point(best)[j] - vertices.point(worst)[j]) > 1e-14 * this.size * this.region.width[j])
        return false;
    }
    return true;
  }

  private along(worst: Vector, length: f64, out: Vector): f64 {
    for (let j = 0; j < this.region.dimension; j++) out[j] = this.centre[j] + length * (this.centre[j] - worst[j]);
    return this.visit(out);
  }

  private replaceWorst(best: i32, secondWorst: i32, worst: i32): void {
    const vertices = this.vertices;
    const dimension = vertices.dimension;
    const values = vertices.values;
    const leaving = vertices.point(worst);
    for (let j = 0; j < dimension; j++) {
      let sum: f64 = 0;
      for (let k = 0; k <= dimension; k++) if (k !== worst) sum += vertices.point(k)[j];
      this.centre[j] = sum / f64(dimension);
    }
    let next = this.trial;
    let value = this.along(leaving, 1, next);
    if (value > values[best]) {
      const further = this.along(leaving, 2, this.further);
      if (further > value) {
        next = this.further;
        value = further;
      }
    } else if (value <= values[secondWorst]) value = this.along(leaving, value > values[worst] ? 0.5 : -0.5, next);
    if (value <= values[worst]) return this.shrinkTowards(best);
    leaving.copy(next, dimension);
    values[worst] = value;
  }

  private shrinkTowards(best: i32): void {
    const vertices = this.vertices;
    for (let k = 0; k < vertices.count; k++) {
      if (k === best) continue;
      const point = vertices.point(k);
      for (let j = 0; j < vertices.dimension; j++) point[j] = (point[j] + vertices.point(best)[j]) / 2;
      vertices.values[k] = this.visit(point);
    }
  }
}

/** Moves `point` uphill, and returns its height. */
export function climbBySimplex(g: Landscape, region: Region, point: Vector, reach: f64): f64 {
  const before = mark();
  let value = g.value(point);
  // A simplex can collapse on a ridge, short of its top; a fresh one goes on from there.
  for (let restart = 0; restart < 3; restart++, reach /= 30) {
    const last = value;
    value = new Simplex(g, region, reach).climb(point, value);
    if (!(value > last)) break;
  }
  release(before);
  return value;
}
