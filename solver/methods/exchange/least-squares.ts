import type { Linearisation } from "../../evaluate/linearisation.ts";
import { Polyhedron } from "../../subsolve/polyhedron.ts";
import type { Scaling } from "../../evaluate/scaling.ts";

/**
 * The x that brings the samples of linear pieces closest to 0 in the least-squares sense, or null. The error of a
 * least-squares fit ripples much as that of the best one does, so its peaks are a good first working set.
 */
export function fitLeastSquares(
  sampled: readonly Linearisation[],
  { variables: scales, pieces }: Scaling,
): Float64Array | null {
  const set = new Polyhedron(scales.length);
  sampled.forEach(({ points, count, values, rows: gradients }, p) => {
    if (points.length > 0)
      set.addLinearised({ values, gradients, count, scales, factor: 1 / pieces[p], tolerance: 0, equality: false });
  });
  return set.fitRows()?.map((value, j) => value * scales[j]) ?? null;
}
