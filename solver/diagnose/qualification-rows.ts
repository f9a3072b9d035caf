import type { Model, Piece } from "../evaluate/model.ts";
import { joinPoints } from "../evaluate/points.ts";
import { isShiftedBy } from "../expression/dependence.ts";
import { addScaled, dot, largest } from "../numeric/dense.ts";
import { groupBy } from "../numeric/groups.ts";
import { frameAt } from "../methods/paper/entropy/frame.ts";
import { createRounding } from "../expression/rounding.ts";
import type { WeightedPeak } from "../methods/method.ts";

/** An active constraint at one index point. */
export interface Row {
  readonly piece: Piece;
  readonly label: string;
  readonly point: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
  /** A fall in g that is clear of rounding, and of the violation that a solver leaves. */
  readonly clearFall: () => number;
  readonly noise: () => number;
}

/** At a point that is plainly infeasible, a direction need only remove this share of the violation. */
const SHARE_OF_VIOLATION = 1e-6;
/** A change of this many times the likely rounding error is no rounding. */
const NOISE = 8;

export function rowsAt(model: Model, x: Float64Array, points: readonly WeightedPeak[], tolerance: number): Row[] {
  const { size } = model;
  const { graph, constraints } = model.problem;
  const violation = ({ piece, value }: WeightedPeak): number =>
    model.pieces[piece].equality ? Math.abs(value) : Math.max(value, 0);
  const share = points.some((peak) => violation(peak) > 10 * tolerance) ? SHARE_OF_VIOLATION : 1;
  const rows: Row[] = [];
  groupBy(points, ({ piece }) => piece).forEach((peaks, position) => {
    const piece = model.pieces[position];
    const { label } = constraints[piece.constraint];
    const values = new Float64Array(peaks.length);
    const gradients = new Float64Array(peaks.length * size);
    piece.g.gradients(x, joinPoints(peaks).points, peaks.length, values, gradients);
    let rounding: number | undefined;
    const noise = (): number => NOISE * (rounding ??= createRounding(graph, piece.g.node)(x, peaks[0].point));
    peaks.forEach((peak, k) => {
      const gradient = gradients.subarray(k * size, (k + 1) * size);
      const clearFall = (): number => share * violation(peak) + noise();
      rows.push({ piece, label, point: peak.point, value: values[k], gradient, noise, clearFall });
    });
  });
  return rows;
}

/** Whether a variable is a term of its own in every row. Moving it then lowers g alike at all index points, however far. */
export function areShiftedBy({ problem }: Model, rows: readonly Row[], variable: number): boolean {
  return rows.every(
    ({ piece }, k) => piece === rows[k - 1]?.piece || isShiftedBy(problem.graph, piece.g.node, variable),
  );
}

/** How much a peak gains by moving when x takes `step`, to second order. */
function gainByMoving({ piece, point }: Row, x: Float64Array, step: Float64Array): number {
  const size = x.length;
  const tangents =
    point.length === 0 || piece.moving || piece.affine
      ? []
      : frameAt({ piece, x }, point).axes.filter((axis) => !axis.inward && axis.curvature > 0);
  if (tangents.length === 0) return 0;
  const mixed = new Float64Array(point.length * size);
  piece.g.mixed(x, point, mixed);
  const gains = tangents.map(({ direction, curvature }) => {
    const pull = direction.reduce((sum, entry, axis) => sum + entry * dot(mixed, axis * size, step, 0, size), 0);
    // No peak moves further than across its box.
    return Math.min(pull ** 2 / (2 * curvature), Math.abs(pull));
  });
  return gains.reduce((sum, gain) => sum + (gain || 0), 0);
}

/**
 * The rows that do not truly fall along `direction`. A solver stops about √tolerance short of a point where a gradient
 * vanishes, so a negative slope proves nothing: g must get clear of 0 before it turns. That holds in any units.
 */
export function rowsThatHold(rows: readonly Row[], x: Float64Array, direction: Float64Array): Row[] {
  const size = x.length;
  const reach = largest(direction);
  const slopes = rows.map(({ gradient }) => -dot(gradient, 0, direction, 0, size));
  const level = rows.filter(
    ({ noise }, k) => !(slopes[k] > 0 && (noise() / slopes[k]) * reach < 0.01 * (1 + largest(x))),
  );
  if (level.length > 0) return level;
  const length = 3 * rows.reduce((most, { clearFall }, k) => Math.max(most, clearFall() / slopes[k]), 0);
  // The usual case, in which no peak can move enough to be worth its second derivatives.
  const minute = direction.every((entry, i) => length * Math.abs(entry) <= 1e-11 * Math.abs(x[i]));
  const step = direction.map((entry) => length * entry);
  const moved = x.slice();
  addScaled(moved, 0, 1, step, 0, size);
  return rows.filter((row, k) => {
    const { g } = row.piece;
    const side = row.piece.equality && row.value < 0 ? -1 : 1;
    const fall = g.linear ? length * slopes[k] : side * (row.value - g.value(moved, row.point));
    return !(fall - (minute ? 0 : gainByMoving(row, x, step)) >= 1.2 * row.clearFall());
  });
}
