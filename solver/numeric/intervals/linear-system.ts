/** Encloses the solution of a square linear system whose entries are intervals (Krawczyk; Rump). */
import { dot } from "../dense.ts";
import { begin, kernels, put, reserve, take, type Address } from "../workspace/memory.ts";
import { Balls } from "./balls.ts";
import { padded } from "./rounding.ts";

/** The enclosure is widened by this factor, this many times at most, until it maps into itself. */
const INFLATION = 1.5;
const MOST_INFLATIONS = 12;

/** An approximate inverse R, which need be no more, with |R| and with |I − R·matrix| as computed. */
function precondition(
  matrix: Float64Array,
  size: number,
  mustStop: () => boolean,
): Record<"inverse" | "magnitudes" | "defect", Float64Array> | null {
  const taken = (address: Address): Float64Array => take(address, new Float64Array(matrix.length));
  begin(mustStop);
  const matrixAt = put(matrix);
  const inverseAt = reserve(matrix.length);
  const defectAt = reserve(matrix.length);
  if (!kernels.invert(matrixAt, size, inverseAt)) return null;
  const inverse = taken(inverseAt);
  if (!kernels.measureDefect(inverseAt, matrixAt, size, defectAt)) return null;
  return { inverse, magnitudes: taken(inverseAt), defect: taken(defectAt) };
}

/** An upper bound on the product of a matrix and a vector that have no negative entry. */
function timesUp(matrix: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  return vector.map((_, i) => padded(dot(matrix, i * size, vector, 0, size), size + 4));
}

/**
 * Holds the solution of A x = b for every A in the row-major `matrix` and every b in `side`, and thereby proves each
 * such A regular. Null where that fails.
 */
export function solveVerified(matrix: Balls, side: Balls, mustStop: () => boolean): Balls | null {
  const size = side.centres.length;
  const prepared = precondition(matrix.centres, size, mustStop);
  if (!prepared) return null;
  const { inverse, magnitudes, defect } = prepared;
  const solution = new Balls(size);
  const residual = new Balls(size);
  for (let i = 0; i < size; i++) solution.centres[i] = dot(inverse, i * size, side.centres, 0, size);
  for (let i = 0; i < size; i++) {
    residual.set(i, side.centres[i], side.radii[i]);
    for (let j = 0; j < size; j++)
      residual.addProduct(i, matrix.centres[i * size + j], matrix.radii[i * size + j], -solution.centres[j], 0);
  }
  // The error e of the solution satisfies e = R·residual + (I − R A) e. An entry of I − R A was rounded 2·size times.
  const roundoff = (size + 2) * Number.EPSILON;
  const spread = new Float64Array(size * size);
  for (let at = 0; at < spread.length; at++)
    spread[at] = padded(matrix.radii[at] + roundoff * Math.abs(matrix.centres[at]));
  const first = timesUp(
    magnitudes,
    residual.radii.map((radius, i) => radius + Math.abs(residual.centres[i])),
  );
  let error = first;
  for (let round = 0; round < MOST_INFLATIONS; round++) {
    const guess = error.map((entry) => INFLATION * entry);
    const [computed, lost] = [timesUp(defect, guess), timesUp(magnitudes, timesUp(spread, guess))];
    error = first.map((entry, i) => padded(entry + computed[i] + lost[i] + roundoff * guess[i]));
    if (!error.every((entry, i) => entry < guess[i])) continue;
    solution.radii.set(error);
    return solution;
  }
  return null;
}
