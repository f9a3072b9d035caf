/** Encloses the solution of a square linear system whose entries are intervals (Krawczyk; Rump). */
import { padded } from "../../../numeric/intervals/rounding.ts";
import { dot, EPSILON } from "../../../numeric/kernels/dense.ts";
import { newVector, Vector } from "../../../numeric/kernels/memory.ts";
import { Balls, newBalls } from "./balls.ts";
import { invert, measureDefect } from "./inverse.ts";

/** The enclosure is widened by this factor, this many times at most, until it maps into itself. */
const INFLATION: f64 = 1.5;
const MOST_INFLATIONS = 12;

/** An upper bound on the product of a matrix and a vector that have no negative entry. */
function timesUp(matrix: Vector, vector: Vector, size: i32): Vector {
  const product = newVector(size);
  for (let i = 0; i < size; i++) product[i] = padded(dot(matrix.from(i * size), vector, size), size + 4);
  return product;
}

/**
 * Holds the solution of A x = b for every A within `radii` of the row-major `matrix` and every b in `side`, and thereby
 * proves each such A regular. Null where that fails. `radii` and `side` are overwritten.
 */
export function solveVerified(matrix: Vector, radii: Vector, side: Balls, size: i32): Balls | null {
  const inverse = newVector(size * size);
  const defect = newVector(size * size);
  const solution = newBalls(size);
  const scratch = newVector(size);
  // R need be no more than an approximate inverse.
  if (!invert(matrix, size, inverse)) return null;
  for (let i = 0; i < size; i++) scratch[i] = side.centre(i);
  for (let i = 0; i < size; i++) solution.set(i, dot(inverse.from(i * size), scratch, size), 0);
  if (!measureDefect(inverse, matrix, size, defect)) return null;
  // The error e of the solution satisfies e = R·residual + (I − R A) e. An entry of I − R A was rounded 2·size times.
  const roundoff = f64(size + 2) * EPSILON;
  for (let i = 0, at = 0; i < size; i++) {
    for (let j = 0; j < size; j++, at++) {
      side.addProduct(i, matrix[at], radii[at], -solution.centre(j), 0);
      radii[at] = padded(radii[at] + roundoff * abs(matrix[at]), 16);
    }
    scratch[i] = side.radius(i) + abs(side.centre(i));
  }
  const first = timesUp(inverse, scratch, size);
  const guess = scratch;
  for (let i = 0; i < size; i++) guess[i] = INFLATION * first[i];
  for (let round = 0; round < MOST_INFLATIONS; round++) {
    const computed = timesUp(defect, guess, size);
    const lost = timesUp(inverse, timesUp(radii, guess, size), size);
    let isInside = true;
    for (let i = 0; i < size; i++) {
      const error = padded(first[i] + computed[i] + lost[i] + roundoff * guess[i], 16);
      if (!(error < guess[i])) isInside = false;
      solution.set(i, solution.centre(i), error);
      guess[i] = INFLATION * error;
    }
    if (isInside) return solution;
  }
  return null;
}
