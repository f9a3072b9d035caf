import { PIN } from "../numeric/kernels/codes.ts";
import { callback, NULL, putNumbers, takeVector } from "../numeric/workspace/memory.ts";
import { DenseNormalEquations } from "./dense-normal.ts";
import { ONE_SIDED, solveInterior } from "./interior.ts";
import { lowerSide, Polyhedron, upperSide } from "./polyhedron.ts";

/** The relative gap at which the multipliers of the sides that count stand well above their slacks. */
const ACCURACY = 1e-9;

/**
 * The callback that gives the simplex method a fresh start in a linear program of `size` variables: the optimum of an
 * interior-point method, followed by the sides that hold it most firmly.
 */
export function findInside(size: number, mustStop: () => boolean): number {
  return callback((lower, upper, rows, count, costAt) => {
    const set = new Polyhedron(size, takeVector(lower, size), takeVector(upper, size));
    set.takeRows(rows, count);
    const cost = takeVector(costAt, size);
    const bounds = [...cost.keys()].flatMap((j) => [lowerSide(j), upperSide(j)]);
    const matrix = new DenseNormalEquations(
      set,
      bounds.filter((side) => set.limit(side) < Infinity),
    );
    const give = new Float64Array(matrix.count).fill(ONE_SIDED);
    const { x, multipliers, slacks } = solveInterior(
      { matrix, cost, limits: matrix.limits, give },
      { gap: (objective) => ACCURACY * (Math.abs(objective) + ACCURACY), excess: ACCURACY },
      mustStop,
    );
    if (!x.every(Number.isFinite)) return NULL;
    const firmest = [...multipliers.keys()]
      .filter((k) => multipliers[k] > slacks[k])
      .sort((a, b) => multipliers[b] / slacks[b] - multipliers[a] / slacks[a]);
    return putNumbers([...x, ...x.map((_, k) => (k < firmest.length ? matrix.sides[firmest[k]] : PIN))]);
  });
}
