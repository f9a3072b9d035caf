import { addScaled, dot, largest } from "../numeric/dense.ts";
import { Polyhedron } from "../subsolve/polyhedron.ts";
import { QpSolver } from "../subsolve/qp.ts";

/** Unit vectors count as dependent when a combination of them is this short. */
const DEPENDENT = 1e-9;

/** A direction that lowers every given gradient, or else the positions of some that cancel one another. */
export type Descent = { readonly direction: Float64Array } | { readonly cancelling: readonly number[] };

const norm = (vector: Float64Array): number => Math.sqrt(dot(vector, 0, vector, 0, vector.length));

function normalise(vector: Float64Array, scales: Float64Array): Float64Array {
  const scaled = vector.map((entry, i) => entry / scales[i]);
  const length = norm(scaled) || 1;
  return scaled.map((entry) => entry / length);
}

/** Units in which each variable matters as much as any other to some gradient. */
export function balancedScales(gradients: readonly Float64Array[], size: number): Float64Array {
  const scales = new Float64Array(size);
  for (const gradient of gradients) {
    const length = largest(gradient) || 1;
    for (let i = 0; i < size; i++) scales[i] = Math.max(scales[i], Math.abs(gradient[i]) / length);
  }
  return scales.map((scale) => scale || 1);
}

/**
 * Gordan's alternative, among directions that keep the `level` gradients at 0. It projects (0, 1) on the cone of
 * (d, t) with gradient · d + t ≤ 0. Then −d is the point of least norm in the convex hull of the gradients.
 */
export function commonDescent(
  gradients: readonly Float64Array[],
  level: readonly Float64Array[],
  scales: Float64Array,
): Descent {
  const size = scales.length;
  const cone = new Polyhedron(size + 1);
  const row = new Float64Array(size + 1);
  row[size] = 1;
  for (const gradient of gradients) {
    row.set(normalise(gradient, scales));
    cone.add(row, 0, 1, 0);
  }
  row[size] = 0;
  for (const gradient of level) {
    row.set(normalise(gradient, scales));
    for (const sign of [1, -1]) cone.add(row, 0, sign, 0, 1e-15);
  }
  const solver = new QpSolver(cone);
  solver.solve(
    null,
    row.map((_, i) => (i === size ? -1 : 0)),
  );
  const direction = solver.x.slice(0, size);
  if (norm(direction) > DEPENDENT || gradients.length === 0)
    return { direction: direction.map((entry, i) => entry / scales[i]) };
  return { cancelling: solver.active.filter((side, k) => side < gradients.length && solver.multipliers[k] > 1e-6) };
}

/** For each vector, a direction that changes it and none of those before it; null if it depends on them. */
export function ownDirections(vectors: readonly Float64Array[], scales: Float64Array): (Float64Array | null)[] {
  const size = scales.length;
  const basis: Float64Array[] = [];
  return vectors.map((vector) => {
    const rest = normalise(vector, scales);
    // Gram–Schmidt is accurate when done twice.
    for (const unit of [...basis, ...basis]) addScaled(rest, 0, -dot(rest, 0, unit, 0, size), unit, 0, size);
    const length = norm(rest);
    if (!(length > DEPENDENT)) return null;
    basis.push(rest.map((entry) => entry / length));
    return rest.map((entry, i) => entry / scales[i]);
  });
}
