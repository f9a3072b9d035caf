/** The directions in which a stationary point may fail to be a minimum. */
import { NO_INDEX, type Model } from "../evaluate/model.ts";
import { addScaled, dot, largest } from "../numeric/dense.ts";
import type { Stationarity } from "./stationarity.ts";

/** The work grows with the cube of the number of variables. */
const MOST_VARIABLES = 300;
const MOST_DIRECTIONS = 8;
/** A vector of which less than this share is left after projecting lies in the span. */
const IN_SPAN = 1e-7;

const times = (a: Float64Array, b: Float64Array): number => dot(a, 0, b, 0, a.length);

/** Adds to an orthonormal basis what is new in `vector`, if anything is. */
function extendBasis(basis: Float64Array[], vector: Float64Array): void {
  const whole = Math.sqrt(times(vector, vector));
  for (const other of basis) addScaled(vector, 0, -times(vector, other), other, 0, vector.length);
  const length = Math.sqrt(times(vector, vector));
  if (length > IN_SPAN * whole) basis.push(vector.map((entry) => entry / length));
}

/** A basis of the directions along all the constraints and bounds that hold x, in the variables divided by `sizes`. */
function alongConstraints(
  { used, size }: Model,
  { forces, onBounds }: Stationarity,
  sizes: Float64Array,
): Float64Array[] {
  const axis = (j: number): Float64Array => new Float64Array(size).with(j, 1);
  const basis: Float64Array[] = [];
  for (let j = 0; j < size; j++) if (onBounds[j] !== 0 || !used[j] || sizes[j] === 0) basis.push(axis(j));
  for (const { gradient, multiplier } of forces)
    if (multiplier !== 0)
      extendBasis(
        basis,
        gradient.map((slope, j) => slope * sizes[j]),
      );
  const normals = basis.length;
  for (let j = 0; j < size && basis.length < size; j++) extendBasis(basis, axis(j));
  return basis.slice(normals);
}

/**
 * Directions along the constraints that hold x, those in which the Lagrangian curves upward least first. They are
 * conjugate to the steeper ones, so that a step follows the floor of a valley. Each is about as long as x is large.
 */
export function flatDirections(model: Model, x: Float64Array, stationarity: Stationarity): Float64Array[] {
  const { size, lower, upper } = model;
  if (size > MOST_VARIABLES) return [];
  const sizes = x.map((value, j) => Math.min(1 + Math.abs(value), upper[j] - lower[j]));
  const open = alongConstraints(model, stationarity, sizes).map((scaled) => scaled.map((entry, j) => entry * sizes[j]));
  if (open.length < 2) return open;
  const hessian = new Float64Array(size * size);
  model.objective.addHessian(x, NO_INDEX, 1, Float64Array.of(1), hessian);
  for (const { piece, point, multiplier } of stationarity.forces)
    if (multiplier !== 0) model.pieces[piece].g.addHessian(x, point, 1, Float64Array.of(multiplier), hessian);
  const left = open.map((direction) => ({
    direction,
    image: direction.map((_, i) => dot(hessian, i * size, direction, 0, size)),
  }));
  const steepestFirst: Float64Array[] = [];
  while (left.length > 0) {
    const curvatures = left.map(({ direction, image }) => times(direction, image) || 0);
    const curvature = Math.max(...curvatures);
    const [{ direction, image }] = left.splice(curvatures.indexOf(curvature), 1);
    steepestFirst.push(direction);
    for (const other of curvature > 0 && curvature < Infinity ? left : []) {
      const share = times(other.direction, image) / curvature;
      addScaled(other.direction, 0, -share, direction, 0, size);
      addScaled(other.image, 0, -share, image, 0, size);
    }
  }
  const reach = (direction: Float64Array): number => largest(direction.map((entry, j) => entry / sizes[j] || 0));
  return steepestFirst
    .reverse()
    .slice(0, MOST_DIRECTIONS)
    .map((direction) => direction.map((entry) => entry / reach(direction)));
}
