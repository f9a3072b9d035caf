import { contours } from "d3-contour";
import { positionAt } from "./axis.ts";
import type { Axis, Pair } from "./types.ts";

/** `side` × `side` nodes that span two axes. Values on it come a row after another. */
export interface Grid {
  readonly axes: readonly Axis[];
  readonly side: number;
}

const CONTOURS = 10;

/** The rings around where `values` ≥ `level`, in node numbers. They close half a cell outside the grid. */
function ringsOnGrid({ side }: Grid, values: Float64Array, level: number): Pair[][] {
  // d3-contour only reads the values by position, so it takes a typed array as it is.
  const { coordinates } = contours()
    .size([side, side])
    .contour(values as ArrayLike<number> as number[], level);
  return coordinates.flat().map((ring) => ring.map(([column, row]): Pair => [column - 0.5, row - 0.5]));
}

function placed({ axes, side }: Grid, line: readonly Pair[]): Pair[] {
  const along = (axis: Axis, node: number): number => positionAt(axis, Math.min(1, Math.max(0, node / (side - 1))));
  return line.map(([column, row]) => [along(axes[0], column), along(axes[1], row)]);
}

export function ringsAbove(grid: Grid, values: Float64Array, level: number): Pair[][] {
  return ringsOnGrid(grid, values, level).map((ring) => placed(grid, ring));
}

/** The lines on which `values` cross `level`: the rings, less their parts along the border or an undefined region. */
export function linesAt(grid: Grid, values: Float64Array, level: number): Pair[][] {
  const { side } = grid;
  const isCrossing = ([column, row]: Pair): boolean =>
    [column, row].every((node) => node >= 0 && node <= side - 1) &&
    [Math.floor, Math.ceil].every((round) => Number.isFinite(values[round(row) * side + round(column)]));
  const lines: Pair[][] = [];
  for (const ring of ringsOnGrid(grid, values, level)) {
    lines.push([]);
    for (const corner of ring) {
      if (isCrossing(corner)) lines[lines.length - 1].push(corner);
      else lines.push([]);
    }
  }
  return lines.filter((line) => line.length > 1).map((line) => placed(grid, line));
}

function roundedTo(value: number, step: number): number {
  return Number((Math.round(value / step) * step).toPrecision(12));
}

/** Round levels: evenly spaced, unless that would leave most of the picture without a contour. */
export function levelsOf(values: Float64Array): number[] {
  const sorted = values.filter(Number.isFinite).sort();
  const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))];
  const [low, middle, high] = [at(0), at(0.5), at(1)];
  if (!(high - low > 1e-10 * Math.abs(middle))) return [];
  const unitBelow = (size: number): number => 10 ** Math.floor(Math.log10(size));
  if (Math.abs((middle - low) / (high - low) - 0.5) < 0.25) {
    const least = (high - low) / (CONTOURS + 4);
    const step = unitBelow(least) * ([1, 2, 5].find((factor) => factor * unitBelow(least) >= least) ?? 10);
    const evenly = Array.from({ length: CONTOURS + 6 }, (_, k) => roundedTo(low + k * step, step));
    return evenly.filter((level) => low < level && level < high);
  }
  // About a minimum, the area within a contour grows as the square of its radius.
  const share = (k: number): number =>
    middle - low < high - middle ? (k / (CONTOURS + 1)) ** 1.5 : k / (CONTOURS + 1);
  const byArea = Array.from({ length: CONTOURS }, (_, k) => {
    const [below, level] = [at(share(k)), at(share(k + 1))];
    return level > below ? [roundedTo(level, unitBelow((level - below) / 2))] : [];
  });
  return [...new Set(byArea.flat())];
}
