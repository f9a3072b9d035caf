/** Encloses the solution of a square linear system whose entries are intervals (Krawczyk; Rump). */
import { addScaled, dot, setIdentity } from "../dense.ts";
import { Balls } from "./balls.ts";
import { padded } from "./rounding.ts";

/** The enclosure is widened by this factor, this many times at most, until it maps into itself. */
const INFLATION = 1.5;
const MOST_INFLATIONS = 12;

/** Gauss–Jordan elimination with partial pivoting. The result is only approximately the inverse, and need be no more. */
function invert(matrix: Float64Array, size: number, mustStop: () => boolean): Float64Array | null {
  const rows = matrix.slice();
  const order = Array.from({ length: size }, (_, i) => i);
  const scales = order.map(
    (i) => 1 / rows.subarray(i * size, (i + 1) * size).reduce((most, entry) => Math.max(most, Math.abs(entry)), 0),
  );
  for (let k = 0; k < size; k++) {
    const weight = (place: number): number => Math.abs(rows[order[place] * size + k]) * scales[order[place]];
    let best = k;
    for (let place = k + 1; place < size; place++) if (weight(place) > weight(best)) best = place;
    [order[k], order[best]] = [order[best], order[k]];
    const pivotRow = order[k] * size;
    const pivot = rows[pivotRow + k];
    if (!pivot || mustStop()) return null;
    // The column that has been eliminated makes room for one of the inverse.
    rows[pivotRow + k] = 1;
    for (let j = 0; j < size; j++) rows[pivotRow + j] /= pivot;
    for (let row = 0; row < size * size; row += size) {
      if (row === pivotRow) continue;
      const factor = rows[row + k];
      rows[row + k] = 0;
      addScaled(rows, row, -factor, rows, pivotRow, size);
    }
  }
  const inverse = new Float64Array(size * size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) inverse[i * size + order[j]] = rows[order[i] * size + j];
  return inverse;
}

/** |I − inverse · matrix|, as computed. */
function defectOf(
  inverse: Float64Array,
  matrix: Float64Array,
  size: number,
  mustStop: () => boolean,
): Float64Array | null {
  const defect = setIdentity(new Float64Array(size * size), size);
  for (let i = 0; i < size; i++) {
    if (mustStop()) return null;
    for (let k = 0; k < size; k++) addScaled(defect, i * size, -inverse[i * size + k], matrix, k * size, size);
  }
  return defect.map(Math.abs);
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
  const inverse = invert(matrix.centres, size, mustStop);
  const defect = inverse && defectOf(inverse, matrix.centres, size, mustStop);
  if (!inverse || !defect) return null;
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
  const magnitudes = inverse.map(Math.abs);
  const spread = matrix.radii.map((radius, at) => padded(radius + roundoff * Math.abs(matrix.centres[at])));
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
