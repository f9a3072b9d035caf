import type { Piece } from "../../../evaluate/model.ts";
import { clamp } from "../../../numeric/dense.ts";
import type { Integral } from "../entropy/integral.ts";
import { rangesOf } from "../../../separate/line-search.ts";
import type { Range } from "../../../numeric/intervals/boxes.ts";

/** How many points of the cell stand for all of it in M_x and m_x. */
const CELL_SAMPLES = 9;

const measureOf = (ranges: readonly Range[]): number => ranges.reduce((sum, [low, high]) => sum + (high - low || 1), 0);

/** ln |Y|, once for each piece. For a `where` set with several indices it is that of the box, which is no less. */
export function logMeasure(pieces: readonly Piece[]): number {
  const [piece] = pieces;
  const axes = piece.g.dimension === 1 ? [rangesOf(piece)] : piece.indexSet.ranges;
  return axes.reduce((sum, ranges) => sum + Math.log(measureOf(ranges)), Math.log(pieces.length));
}

/** ε_ρ(x) of (3.4). Its proof takes a cell's measure for its diameter, so it holds for one index only. */
function shortfall(piece: Piece, { x, rho, top }: Integral): number | null {
  if (piece.g.dimension !== 1) return null;
  const ranges = rangesOf(piece);
  const cell = measureOf(ranges) / rho;
  const [position] = top.point;
  const range = ranges.find(([low, high]) => low <= position && position <= high);
  if (!range || range[1] - range[0] < cell) return null;
  const from = clamp(position - cell / 2, range[0], range[1] - cell);
  const points = Float64Array.from({ length: CELL_SAMPLES }, (_, k) => from + (cell * k) / (CELL_SAMPLES - 1));
  const slopes = new Float64Array(3 * CELL_SAMPLES);
  piece.g.slopes(x, points, CELL_SAMPLES, slopes);
  const separation = points.map((_, k) => Math.exp(slopes[3 * k] - top.value));
  const steepest = Math.max(...separation.map((height, k) => height * Math.abs(slopes[3 * k + 1])));
  const epsilon = -Math.log(cell) / rho - Math.log1p((-steepest / Math.min(...separation)) * cell);
  return Number.isFinite(epsilon) ? epsilon : null;
}

/** Whether the maximisers of g have a measure of 1 or more: the paper's |S(x)| ≥ 1. */
export function hasPlateau({ shares, gap }: Integral): boolean {
  return gap >= 0 && shares.every(({ bump }) => bump.order < 1e-9);
}

/** The bounds of Proposition 3.2 on γ_ρ − V. Where ρ is not yet large enough for (3.3), the upper one is (3.6). */
export function gapBounds(pieces: readonly Piece[], integral: Integral): { gapLow: number | null; gapHigh: number } {
  const general = logMeasure(pieces) / integral.rho;
  if (hasPlateau(integral)) return { gapLow: 0, gapHigh: general };
  const highest = pieces.find(({ g }) => g.value(integral.x, integral.top.point) >= integral.top.value) ?? pieces[0];
  const epsilon = shortfall(highest, integral);
  return { gapLow: epsilon === null ? null : -epsilon, gapHigh: integral.gap <= 0 ? Math.min(0, general) : general };
}
