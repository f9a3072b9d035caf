import { dot, largest } from "../../../numeric/dense.ts";
import { sumInto, type OuterProducts } from "../entropy/integral.ts";
import { applyInverse, includeCurvature, SquareRoot } from "../penalty/newton-factor.ts";
import type { SecondOrderCondition } from "../../../diagnose/types.ts";

/** A Hessian: a plain matrix, and outer products that may outweigh it by many orders. */
interface SplitHessian {
  readonly matrix: Float64Array;
  readonly listProducts: (visit: OuterProducts) => void;
}

/** Larger Hessians are not shown. */
const LARGEST_SHOWN = 12;
const MOST_ITERATIONS = 300;

/** Inverse iteration: the least eigenvalue of the matrix whose inverse factor is given, with its unit vector. */
function leastEigenpair(factor: Float64Array, size: number): { value: number; vector: Float64Array } {
  let vector: Float64Array = Float64Array.from({ length: size }, (_, i) => 1 + Math.sin(i + 1) / 2);
  let value = Infinity;
  for (let round = 0, before = 0; round < MOST_ITERATIONS && !(Math.abs(value - before) < 1e-10 * value); round++) {
    const image = applyInverse(factor, vector);
    const length = Math.sqrt(dot(image, 0, image, 0, size));
    [before, value, vector] = [value, 1 / length, image.map((entry) => entry / length)];
  }
  return { value, vector };
}

/** Whether the Hessian is positive definite across the directions that keep every one of `normals` at 0. */
export function secondOrder(
  { matrix, listProducts }: SplitHessian,
  normals: readonly Float64Array[],
  size: number,
): SecondOrderCondition {
  const products = new Float64Array(size);
  listProducts((row, weight) => row.forEach((entry, i) => (products[i] += weight * entry ** 2)));
  const own = products.map((_, i) => Math.abs(matrix[i * (size + 1)]));
  // What rounding could do to each diagonal entry. It also keeps a singular matrix invertible.
  const ridge = own.map((entry, i) => 1e-12 * entry + 1e-24 * products[i] + 1e-100);
  const stiffness = 1e10 * largest(matrix) + largest(products) || 1;
  const factorise = (cushion: Float64Array): { factor: Float64Array; shift: number } => {
    const root = new SquareRoot(ridge.map((entry, i) => entry + cushion[i]));
    listProducts(root.add);
    for (const normal of normals) root.add(normal.slice(), stiffness / (dot(normal, 0, normal, 0, size) || 1));
    return largest(matrix) === 0
      ? { factor: root.inverse(), shift: 0 }
      : includeCurvature(root.inverse(), matrix, cushion);
  };
  const bound = size * largest(matrix);
  const first = factorise(own);
  // Only the same shift of every diagonal entry can be taken off the eigenvalue again.
  const { factor, shift } = first.shift === 0 ? first : factorise(own.map(() => bound));
  const { value, vector } = leastEigenpair(factor, size);
  const doubt = vector.reduce((sum, entry, i) => sum + ridge[i] * entry ** 2, 0);
  const least = value - shift * bound;
  const smallestEigenvalue = Math.abs(least) > 10 * doubt && Number.isFinite(least) ? least : 0;
  return {
    holds: smallestEigenvalue > 0,
    smallestEigenvalue,
    hessian: size <= LARGEST_SHOWN ? assemble({ matrix, listProducts }, size) : null,
  };
}

function assemble({ matrix, listProducts }: SplitHessian, size: number): number[][] | null {
  const whole = matrix.slice();
  listProducts(sumInto(whole));
  if (!whole.every(Number.isFinite)) return null;
  return Array.from({ length: size }, (_, i) => [...whole.subarray(i * size, (i + 1) * size)]);
}
