/** A better basis for a fit with many rows and few, nearly dependent variables. Normal equations would square its condition. */
import { dot, largest } from "../../numeric/dense.ts";
import { findWeakColumns } from "../../numeric/whiten.ts";
import type { SparseProgram } from "./program.ts";
import { OF_BOUND } from "./rows.ts";

/** A move of one variable, with moves of others that cancel most of its effect. None of those has a later direction. */
export interface SparseDirection {
  readonly variable: number;
  readonly others: ReadonlyMap<number, number>;
}

/** The change makes rows dense in the variables that it mixes, so it is for this many at most. */
const MOST_VARIABLES = 200;
/** This many rows for each variable, spread over them all, show their dependence. */
const ROWS_PER_VARIABLE = 30;
/** Of what the other columns leave of one: the share that is trouble, that gets a direction, and that is rounding. */
const PARTS = { trouble: 1e-4, weak: 1e-2, lost: 1e-14 };

/** Mixes only variables without bounds. None where there is no trouble. */
export function findDirections({ problem, rows }: SparseProgram, mustStop: () => boolean): SparseDirection[] {
  const { lower, upper, level } = problem;
  const free = [...lower.keys()].filter((j) => j !== level && lower[j] === -Infinity && upper[j] === Infinity);
  if (free.length < 2 || free.length > MOST_VARIABLES) return [];
  // An odd stride meets both rows of an absolute value.
  const stride = Math.floor(rows.count / (ROWS_PER_VARIABLE * free.length)) | 1;
  const columns = new Map(free.map((j) => [j, new Float64Array(Math.ceil(rows.count / stride))]));
  for (let row = 0; row < rows.count; row += stride) {
    for (let at = rows.starts[row]; rows.owners[row] !== OF_BOUND && at < rows.starts[row + 1]; at++)
      columns.get(rows.columns[at])?.fill(rows.entries[at], row / stride, row / stride + 1);
  }
  const lengths = Array.from(columns.values(), (column) => {
    const most = largest(column) || 1;
    const scaled = column.map((entry) => entry / most);
    return most * Math.sqrt(dot(scaled, 0, scaled, 0, scaled.length));
  });
  const units = Array.from(columns.values(), (column, k) => column.map((entry) => entry / lengths[k] || 0));
  const weak = findWeakColumns(units, PARTS, mustStop)?.filter(({ part }) => part >= PARTS.lost) ?? [];
  if (!weak.some(({ part }) => part < PARTS.trouble)) return [];
  return weak.map(({ column, weights }) => ({
    variable: free[column],
    others: new Map(
      free.flatMap((j, k) =>
        k === column || weights[k] === 0 ? [] : [[j, (weights[k] * lengths[column]) / lengths[k]]],
      ),
    ),
  }));
}
