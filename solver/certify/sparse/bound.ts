/**
 * A lower bound on a sparse program from approximate multipliers λ. Their residual r = cost + Σ λᵢ aᵢ is not quite 0,
 * which leaves no bound at all if a variable is free. But take weights W, and let σ be at most the least singular value
 * of W A. Then some z with ‖z‖ ≤ ‖r‖/σ makes λ + W z exact. If that is too small to turn an inequality's multiplier
 * negative, the Lagrangian is constant in x, and its value at any point is a bound. σ comes from a Cholesky
 * factorisation that succeeds after a shift (Rump 2006).
 */
import type { SparseProgram } from "../../model/sparse/program.ts";
import { AT_MOST, SQUARED } from "../../model/sparse/rows.ts";
import { largest } from "../../numeric/dense.ts";
import { measureVariables, rowFactor } from "../../numeric/sparse-scaling.ts";
import { between, multiply } from "../../numeric/intervals/interval.ts";
import { addUp, divideUp, multiplyUp, padded } from "../../numeric/intervals/rounding.ts";
import { Correction } from "./correction.ts";
import { residualsOf, valuesOf, type Enclosures } from "./sums.ts";

/**
 * Ways to weigh the rows, tried in turn. From the `knee` on, as a share of the largest multiplier, a row has its full
 * weight. Below `idle` it is dropped, and so are the variables that only such rows hold.
 */
const TRIALS = [
  { knee: 1e-7, idle: 0 },
  { knee: 1e-7, idle: 1e-9 },
  { knee: 1e-4, idle: 0 },
  { knee: 1e-10, idle: 0 },
  { knee: 1e-4, idle: 1e-6 },
  { knee: 1e-13, idle: 0 },
];
/** Rounds of moving the multipliers to make the residual smaller. The second takes it down to rounding. */
const REFINEMENTS = 2;
/** A variable needs no exact equation where its residual, over all of its range, costs at most this share of the width. */
const BOXED_SHARE = 0.1;

export interface SparseHints {
  readonly x: Float64Array;
  readonly multipliers: Float64Array;
  /** How far below the optimum the bound may be. */
  readonly width: number;
  readonly mustStop: () => boolean;
}

/** A bound on what the program minimises, or −∞. */
export function boundSparse(program: SparseProgram, hints: SparseHints): number {
  const { rows } = program;
  const values = valuesOf(rows, hints.x);
  const given = new Float64Array(rows.count);
  hints.multipliers.forEach((each, row) => (given[row] = rows.roles[row] === AT_MOST ? Math.max(0, each) : each));
  const units = measureVariables(rows, program.size);
  const factors = given.map((_, row) => rowFactor(rows, row, units));
  const strongest = largest(given.map((multiplier, row) => multiplier / factors[row]));
  for (const { knee, idle } of TRIALS) {
    if (hints.mustStop()) break;
    const shares = given.map((multiplier, row) => Math.abs(multiplier) / factors[row] / strongest || 0);
    const multipliers = given.map((multiplier, row) => (shares[row] < idle ? 0 : multiplier));
    const weights = factors.map((factor, row) => {
      if (shares[row] < idle) return 0;
      return rows.roles[row] === AT_MOST ? factor * Math.min(1, shares[row] / knee) : factor;
    });
    const bound = boundFrom(program, hints, values, multipliers, weights);
    if (bound > -Infinity) return bound;
  }
  return -Infinity;
}

function boundFrom(
  program: SparseProgram,
  { x, width, mustStop }: SparseHints,
  values: Enclosures,
  multipliers: Float64Array,
  weights: Float64Array,
): number {
  const { rows, problem } = program;
  let residuals = residualsOf(program, multipliers);
  const rangeOf = (j: number): number => (problem.upper[j] ?? Infinity) - (problem.lower[j] ?? -Infinity);
  const isFree = residuals.centres.map((centre, j) => {
    const size = Math.abs(centre) + residuals.radii[j];
    return Number(size !== 0 && !(size * rangeOf(j) * program.size <= BOXED_SHARE * width));
  });
  // A residual of 0 stays so only if no row of its variable is moved.
  weights.forEach((weight, row) => {
    for (let at = rows.starts[row]; weight > 0 && at < rows.starts[row + 1]; at++)
      if (rangeOf(rows.columns[at]) === Infinity) isFree[rows.columns[at]] = 1;
  });
  if (!isFree.includes(1)) return lagrangian(program, x, values, multipliers, residuals, isFree, null);
  const correction = Correction.prepare(rows, isFree, weights, mustStop);
  if (!correction) return -Infinity;
  for (let round = 0; round < REFINEMENTS; round++) {
    correction.refine(multipliers, residuals.centres);
    residuals = residualsOf(program, multipliers);
  }
  const moves = correction.boundMoves(multipliers, residuals);
  return moves ? lagrangian(program, x, values, multipliers, residuals, isFree, moves) : -Infinity;
}

/** The least that the Lagrangian can be, where each multiplier may be out by its `moves`. */
function lagrangian(
  { rows, objective, problem }: SparseProgram,
  x: Float64Array,
  values: Enclosures,
  multipliers: Float64Array,
  residuals: Enclosures,
  isFree: Float64Array,
  moves: Float64Array | null,
): number {
  const linear = valuesOf(objective, x);
  const slopeErrors = residuals.radii.slice();
  // The negative of the bound, rounded up.
  let loss = addUp(-linear.centres[0], linear.radii[0]);
  for (let row = 0; row < rows.count; row++) {
    const move = moves?.[row] ?? 0;
    const most = addUp(Math.abs(multipliers[row]), move);
    const slack = padded(move * Math.abs(values.centres[row]) + most * values.radii[row]);
    loss = addUp(loss, addUp(multiplyUp(-multipliers[row], values.centres[row]), slack));
    // w g² ≥ λ g − λ²/4w, whatever λ is.
    if (rows.roles[row] === SQUARED) loss = addUp(loss, divideUp(multiplyUp(most, most), 4 * rows.weights[row]));
    for (let at = rows.starts[row]; move > 0 && at < rows.starts[row + 1]; at++)
      slopeErrors[rows.columns[at]] += move * (Math.abs(rows.entries[at]) + rows.errors[at]);
  }
  isFree.forEach((free, j) => {
    if (free || (residuals.centres[j] === 0 && slopeErrors[j] === 0)) return;
    const error = padded(slopeErrors[j], rows.count + 4);
    const slope = between(-addUp(-residuals.centres[j], error), addUp(residuals.centres[j], error));
    const range = between(-addUp(x[j], -(problem.lower[j] ?? -Infinity)), addUp(problem.upper[j] ?? Infinity, -x[j]));
    loss = addUp(loss, -multiply(slope, range).low);
  });
  return loss < Infinity ? -loss : -Infinity;
}
