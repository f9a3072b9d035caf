import { joinPoints } from "../../../evaluate/points.ts";
import type { Polyhedron } from "../../../subsolve/polyhedron.ts";
import type { Integral } from "../entropy/integral.ts";

/** A bump with less of the integral than this is too faint for the Hessian to hold it down. */
const FAINT = 1e-3;
/** How far, in units of 1/ρ, a peak that is not in the integral may always rise. */
const LEAST_RISE = 10;

/**
 * The Hessian knows nothing of a peak until it is within a few 1/ρ of the top, so plain Newton steps would run into
 * the lower peaks one at a time. These sides keep a step from lifting any of them past the top, to first order.
 */
export function addWalls({ x, rho, top, gradient, shares, slopes, peaks }: Integral, steps: Polyhedron): void {
  const size = x.length;
  const normal = new Float64Array(size);
  const addWall = (rows: Float64Array, from: number, rise: number): void => {
    for (let i = 0; i < size; i++) normal[i] = rows[from + i] - gradient[i];
    if (normal.every(Number.isFinite) && rise < Infinity) steps.add(normal, 0, 1, rise);
  };
  shares.forEach(({ weight }, k) => {
    if (weight < FAINT) addWall(slopes[k].mean, 0, (1 - Math.log(weight)) / rho);
  });
  const counted = new Set(shares.map(({ bump }) => bump.peak));
  for (const { piece, found } of peaks) {
    const lower = found.filter((peak) => !counted.has(peak)).slice(0, 2 * size + 10);
    if (lower.length === 0) continue;
    const values = new Float64Array(lower.length);
    const rows = new Float64Array(lower.length * size);
    piece.g.gradients(x, joinPoints(lower).points, lower.length, values, rows);
    values.forEach((value, k) => addWall(rows, k * size, Math.max(top.value - value, LEAST_RISE / rho)));
  }
}
