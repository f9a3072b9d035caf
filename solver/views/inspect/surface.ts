import type { Range } from "../../numeric/intervals/boxes.ts";
import { positionAt, shareAt } from "./axis.ts";
import { affordable, type Field } from "./field.ts";
import { finiteOrNull } from "../../numeric/dense.ts";
import type { Axis, Reading, Surface } from "./types.ts";

const MOST_CELLS = 150 ** 2;
const FEWEST_CELLS = 8 ** 2;

/** A plane through an index set, along two of its axes. */
export interface Sheet {
  readonly plane: readonly [number, number];
  /** The parts of those axes to sample. */
  readonly axes: readonly Axis[];
  /** A point of the plane, which fixes the other indices. */
  readonly through: readonly number[];
  /** Points of the plane that must show, although they may be far narrower than a cell. */
  readonly peaks: readonly Reading[];
}

/** For each cell along an axis, the point of the ranges in it that is nearest its centre; NaN where it has none. */
function cellPositions(axis: Axis, ranges: readonly Range[], count: number): number[] {
  return Array.from({ length: count }, (_, cell) => {
    const [start, centre, end] = [0, 0.5, 1].map((part) => positionAt(axis, (cell + part) / count));
    const range = ranges.find(([low, high]) => low <= end && start <= high);
    return range ? Math.min(range[1], Math.max(range[0], centre)) : NaN;
  });
}

export function surfaceOf(field: Field, x: Float64Array, sheet: Sheet, budget: number): Surface {
  const { plane, axes, through, peaks } = sheet;
  const side = Math.floor(Math.sqrt(affordable(budget, field.cost + 50, FEWEST_CELLS, MOST_CELLS)));
  const [across, up] = plane.map((along, k) => cellPositions(axes[k], field.indexSet.ranges[along], side));
  const points = new Float64Array(side * side * through.length);
  for (let cell = 0; cell < side * side; cell++) {
    points.set(through, cell * through.length);
    points[cell * through.length + plane[0]] = across[cell % side];
    points[cell * through.length + plane[1]] = up[Math.floor(cell / side)];
  }
  const inSet = field
    .admits(x, points)
    .map((admitted, cell) => admitted && !Number.isNaN(across[cell % side] + up[Math.floor(cell / side)]));
  const values = Array.from(field.values(x, points), (value, cell) => (inSet[cell] ? finiteOrNull(value) : null));
  for (const { index, value } of peaks) {
    const shares = plane.map((along, k) => shareAt(axes[k], index[along]));
    if (value === null || !shares.every((share) => share >= 0 && share <= 1)) continue;
    const [column, row] = shares.map((share) => Math.min(side - 1, Math.floor(share * side)));
    values[row * side + column] = Math.max(value, values[row * side + column] ?? value);
  }
  // Seven digits are more than a colour or a read-out shows, and halve what is sent.
  const rounded = values.map((value) => (value === null ? null : Number(value.toPrecision(7))));
  const undefinedCells = values.flatMap((value, cell) => (value === null && inSet[cell] ? [cell] : []));
  return { horizontal: axes[0], vertical: axes[1], columns: side, rows: side, values: rounded, undefinedCells };
}
