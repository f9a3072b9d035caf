/** The diagnosis of a large problem, from its rows and their multipliers. Only the weightiest findings are listed. */
import { OBJECTIVE_FLOOR } from "../numeric/kernels/codes.ts";
import { placeOf } from "../model/problem.ts";
import type { SparseProgram } from "../model/sparse/program.ts";
import { AT_MOST, OF_BOUND, SQUARED } from "../model/sparse/rows.ts";
import { largest } from "../numeric/dense.ts";
import { append } from "../numeric/groups.ts";
import { measureVariables, rowFactor } from "../numeric/sparse-scaling.ts";
import { addRow, rowTimes } from "../numeric/sparse.ts";
import { qualifySparse } from "./sparse-qualification.ts";
import type { ActiveBound, ActivePoint, Diagnosis } from "./types.ts";

export interface SparsePoint {
  readonly x: Float64Array;
  readonly multipliers: Float64Array;
}

/** How many active points, and how many active bounds, are listed. */
const MOST_LISTED = 200;
/** Cuts closer than this fraction of their set stand for one peak. */
const SAME_POINT = 1e-2;
/** The share of the largest terms that counts among those of every equation: an interior point leaves none at 0. */
const TERMS_FLOOR = 1e-3;
/** As for a small problem: the larger of the worst equation's error and the complementarity, each beside its terms. */
export function sparseResidual(
  { rows, objective, size }: SparseProgram,
  { x, multipliers }: SparsePoint,
  value: number,
): number {
  const units = measureVariables(rows, size);
  const errors = new Float64Array(size);
  addRow(objective, 0, 1, errors);
  const terms = errors.map(Math.abs);
  let gap = 0;
  multipliers.forEach((multiplier, row) => {
    addRow(rows, row, multiplier, errors);
    for (let at = rows.starts[row]; at < rows.starts[row + 1]; at++)
      terms[rows.columns[at]] += Math.abs(multiplier * rows.entries[at]);
    if (rows.roles[row] !== SQUARED) gap += Math.abs(multiplier * (rowTimes(rows, row, x) - rows.limits[row]));
  });
  const floor = TERMS_FLOOR * largest(terms.map((sum, j) => sum * units[j]));
  const worst = largest(errors.map((error, j) => error && error / (terms[j] + floor / units[j])));
  return Math.min(1, Math.max(worst, gap / (Math.abs(value) + OBJECTIVE_FLOOR))) || 0;
}

/** The rows that hold x. At an interior point every row has a multiplier, and theirs are above their slacks. */
export function activeRows({ rows, size }: SparseProgram, { x, multipliers }: SparsePoint): number[] {
  const units = measureVariables(rows, size);
  const factors = multipliers.map((_, row) => rowFactor(rows, row, units));
  const strongest = largest(multipliers.map((multiplier, row) => multiplier / factors[row]));
  return [...multipliers.keys()].filter((row) => {
    if (rows.roles[row] !== AT_MOST) return rows.roles[row] !== SQUARED;
    const slack = (rows.limits[row] - rowTimes(rows, row, x)) * factors[row];
    return multipliers[row] > 0 && multipliers[row] / factors[row] > slack * strongest;
  });
}

function activePoints(
  { rows, problem }: SparseProgram,
  { x, multipliers }: SparsePoint,
  active: readonly number[],
): ActivePoint[] {
  const byConstraint = new Map<number, number[]>();
  for (const row of active) if (rows.owners[row] >= 0) append(byConstraint, rows.owners[row], row);
  const peaks = [...byConstraint].flatMap(([constraint, own]) => {
    const widths = problem.constraints[constraint].indexSet.ranges.map(
      (ranges) => ranges[ranges.length - 1][1] - ranges[0][0],
    );
    const { entries, starts } = rows.points;
    const isNear = (a: number, b: number): boolean =>
      widths.every(
        (width, axis) =>
          Math.abs(entries[starts[a] + axis] - entries[starts[b] + axis]) <=
          (SAME_POINT * width) / Math.sqrt(own.length),
      );
    const merged: { row: number; multiplier: number }[] = [];
    for (const row of own.sort((a, b) => multipliers[b] - multipliers[a])) {
      const peak = merged.find((each) => isNear(each.row, row));
      if (peak) peak.multiplier += multipliers[row];
      else if (merged.length < MOST_LISTED) merged.push({ row, multiplier: multipliers[row] });
    }
    return merged;
  });
  return weightiest(peaks)
    .map(({ row, multiplier }) => ({
      ...placeOf(problem, rows.owners[row], rows.pointOf(row)),
      value: rowTimes(rows, row, x) - rows.limits[row],
      multiplier,
    }))
    .sort((a, b) => a.constraint - b.constraint || a.index[0] - b.index[0] || 0);
}

function weightiest<Item extends { row: number; multiplier: number }>(items: Item[]): Item[] {
  return items.sort((a, b) => Math.abs(b.multiplier) - Math.abs(a.multiplier)).slice(0, MOST_LISTED);
}

function activeBounds(
  { rows, problem }: SparseProgram,
  { multipliers }: SparsePoint,
  active: readonly number[],
): ActiveBound[] {
  const bounds = active
    .filter((row) => rows.owners[row] === OF_BOUND)
    .map((row) => ({ row, multiplier: multipliers[row] }));
  return weightiest(bounds)
    .sort((a, b) => a.row - b.row)
    .map(({ row, multiplier }) => ({
      variable: problem.names[rows.columns[rows.starts[row]]],
      side: multiplier * rows.entries[rows.starts[row]] > 0 ? "upper" : "lower",
      multiplier: Math.abs(multiplier),
    }));
}

export function diagnoseSparse(
  program: SparseProgram,
  point: SparsePoint,
  residual: number,
  mustStop: () => boolean,
): Diagnosis | null {
  const active = activeRows(program, point);
  const qualification = qualifySparse(program, active, mustStop);
  return (
    qualification && {
      active: activePoints(program, point, active),
      activeBounds: activeBounds(program, point, active),
      stationarity: residual,
      qualification,
    }
  );
}
