/**
 * Turns approximate multipliers into a rigorous bound. For any λ ≥ 0 the optimum of a linear relaxation is at least
 * Σ λₖ valueₖ + min ρ·d, where ρ = cost + Σ λₖ slopesₖ. A step with two bounds absorbs its ρ (Neumaier and Shcherbina).
 * For any other, ρ must vanish exactly, so the multipliers of a basis are enclosed by a verified solve (Jansson).
 */
import { Balls } from "../../numeric/intervals/balls.ts";
import { add, divide, exactly, isDefined, multiply, negate, ZERO } from "../../numeric/intervals/interval.ts";
import { solveVerified } from "../../numeric/intervals/linear-system.ts";
import type { Basis, Pivot } from "./basis.ts";
import type { Cut, LinearRelaxation } from "./cut.ts";

function addCut(residual: Balls, { columns, slopes }: Cut, weight: number, radius: number): void {
  for (let at = 0; at < columns.length; at++)
    residual.addProduct(columns[at], slopes.centres[at], slopes.radii[at], weight, radius);
}

export function residualOf({ cuts, steps }: LinearRelaxation, multipliers: Float64Array): Balls {
  const residual = new Balls(steps.length);
  residual.set(steps.length - 1, 1);
  cuts.forEach((cut, k) => multipliers[k] !== 0 && addCut(residual, cut, multipliers[k], 0));
  return residual;
}

/** Whether the cost and every cut in use are exactly level along a direction. Then one of its columns follows from the others. */
function isLineality(cuts: readonly Cut[], direction: Float64Array): boolean {
  const slope = new Balls(1);
  for (const { columns, slopes } of cuts) {
    columns.forEach((j, at) => slope.addProduct(0, slopes.centres[at], slopes.radii[at], direction[j], 0));
    if (!slope.isZero(0)) return false;
  }
  return direction.at(-1) === 0;
}

/** The exact multipliers that cancel the residual in the columns of the basis, and the residual that is then left in the others. */
function correct(
  relaxation: LinearRelaxation,
  multipliers: Float64Array,
  basis: Basis,
  mustStop: () => boolean,
): { exact: Balls; residual: Balls } | null {
  const { cuts } = relaxation;
  const residual = residualOf(relaxation, multipliers);
  const exact = new Balls(cuts.length);
  exact.centres.set(multipliers);
  const move = (k: number, changes: Balls, at: number): void => {
    exact.add(k, changes.centres[at], changes.radii[at]);
    addCut(residual, cuts[k], changes.centres[at], changes.radii[at]);
  };
  const change = new Balls(1);
  const substitute = ([k, j]: Pivot): void => {
    change.setInterval(0, divide(negate(residual.interval(j)), cuts[k].slopes.interval(cuts[k].columns.indexOf(j))));
    move(k, change, 0);
  };
  basis.leading.forEach(substitute);
  const size = basis.core.length;
  const [matrix, side] = [new Balls(size * size), new Balls(size)];
  const places = new Map(basis.core.map(([, j], place) => [j, place]));
  basis.core.forEach(([k, j], place) => {
    const { columns, slopes } = cuts[k];
    side.set(place, -residual.centres[j], residual.radii[j]);
    columns.forEach((column, at) => {
      const row = places.get(column);
      if (row !== undefined) matrix.set(row * size + place, slopes.centres[at], slopes.radii[at]);
    });
  });
  const changes = solveVerified(matrix, side, mustStop);
  if (!changes) return null;
  basis.core.forEach(([k], place) => move(k, changes, place));
  basis.trailing.forEach(substitute);
  return { exact, residual };
}

/** A lower bound on the optimum of the relaxation; −∞ where these multipliers and this basis prove none. */
export function verifyBound(
  relaxation: LinearRelaxation,
  multipliers: Float64Array,
  basis: Basis,
  mustStop: () => boolean,
): number {
  const { cuts, steps } = relaxation;
  const corrected = correct(relaxation, multipliers, basis, mustStop);
  if (!corrected) return -Infinity;
  const { exact, residual } = corrected;
  for (const [, j] of [...basis.leading, ...basis.core, ...basis.trailing]) residual.set(j, 0);
  const used = cuts.filter((_, k) => !exact.isZero(k));
  for (const { column, direction } of basis.level) {
    const follows =
      direction[column] !== 0 && direction.every((entry, j) => entry === 0 || j === column || residual.isZero(j));
    if (follows && isLineality(used, direction)) residual.set(column, 0);
  }
  let bound = ZERO;
  for (let k = 0; k < cuts.length; k++) {
    if (exact.isZero(k)) continue;
    const multiplier = exact.interval(k);
    if (!exact.isFinite(k) || !(multiplier.low >= 0 || cuts[k].equality)) return -Infinity;
    bound = add(exactly(bound.low), multiply(multiplier, cuts[k].value));
  }
  for (let j = 0; j < steps.length; j++) {
    if (!residual.isFinite(j)) return -Infinity;
    if (!residual.isZero(j)) bound = add(exactly(bound.low), multiply(residual.interval(j), steps[j]));
  }
  return isDefined(bound) ? bound.low : -Infinity;
}
