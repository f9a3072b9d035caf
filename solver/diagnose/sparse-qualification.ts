import type { SparseProgram } from "../model/sparse/program.ts";
import { AT_MOST, OF_LIFTING } from "../model/sparse/rows.ts";
import { SparseNormalEquations } from "../numeric/normal-equations.ts";
import { orderColumns } from "../numeric/ordering.ts";
import { measureVariables, rowFactor } from "../numeric/sparse-scaling.ts";
import { RowList } from "../numeric/sparse.ts";
import { ONE_SIDED, solveInterior } from "../subsolve/interior.ts";
import { CONSEQUENCE } from "./qualification.ts";
import type { Qualification } from "./types.ts";

/** Rows that fall together no faster than this, in scaled units, are level. */
const FAINTEST_FALL = 1e-7;

const verdict = (holds: boolean, explanation: string): Qualification => ({
  emfcq: holds,
  ennamcq: holds,
  direction: null,
  explanation,
});

/**
 * Looks for a direction that lowers all active cuts and keeps to the active finite rows, by one linear program. The
 * direction itself is too long to report. Null where that program was not solved.
 */
export function qualifySparse(
  { rows, size, problem }: SparseProgram,
  active: readonly number[],
  mustStop: () => boolean,
): Qualification | null {
  const { starts, columns, entries, owners, points } = rows;
  const isCut = (row: number): boolean => points.starts[row + 1] > points.starts[row];
  if (!active.some(isCut))
    return verdict(
      true,
      "No constraint is active, other than bounds and linear constraints, which are regular. So the optimum has multipliers.",
    );
  const isLifted = (row: number): boolean =>
    columns.subarray(starts[row], starts[row + 1]).some((j) => j >= problem.names.length);
  const liftingCounts = active.some((row) => owners[row] >= 0 && isLifted(row));
  const units = measureVariables(rows, size);
  const cone = new RowList();
  const give: number[] = [];
  // The first unknown is the slowest fall, negated. The others are the variables that these rows have.
  const places = new Map<number, number>();
  for (const row of active) {
    if (owners[row] === OF_LIFTING && !liftingCounts) continue;
    const factor = rowFactor(rows, row, units);
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      if (!places.has(columns[at])) places.set(columns[at], places.size + 1);
      cone.push(places.get(columns[at]) ?? 0, factor * entries[at] * units[columns[at]]);
    }
    if (isCut(row)) cone.push(0, -1);
    give[cone.close(0)] = rows.roles[row] === AT_MOST ? ONE_SIDED : 0;
  }
  for (const place of places.values()) {
    for (const sign of [1, -1]) {
      cone.push(place, sign);
      give[cone.close(1)] = ONE_SIDED;
    }
  }
  const matrix = new SparseNormalEquations(cone, orderColumns(cone, places.size + 1, mustStop));
  const { status, x } = solveInterior(
    { matrix, cost: new Float64Array(matrix.size).fill(1, 0, 1), limits: cone.limits, give: Float64Array.from(give) },
    { gap: (slowest) => (Math.abs(slowest) + FAINTEST_FALL) / 100, excess: FAINTEST_FALL / 100 },
    () => matrix.work === Infinity || mustStop(),
  );
  if (status !== "optimal") return null;
  return x[0] < -FAINTEST_FALL
    ? verdict(true, "One direction lowers every active constraint at once. So the optimum has bounded multipliers.")
    : verdict(false, `No direction lowers every active constraint at once. ${CONSEQUENCE}`);
}
