import { begin, kernels, NULL, put, putList, reserve, take } from "../numeric/workspace/memory.ts";
import type { Polyhedron, Side } from "./polyhedron.ts";

/**
 * Writes to `factor` a J with J B Jᵀ = I, for a positive definite B close to `hessian`; see `kernels/convexify.ts`.
 * Returns a direction along the `held` sides in which the Hessian curves downward, where there is one.
 */
export function convexify(
  { hessian, set }: { readonly hessian: Float64Array; readonly set: Polyhedron },
  held: readonly Side[],
  floor: number,
  crossing: number,
  factor: Float64Array,
): Float64Array | null {
  begin();
  const basis = reserve(factor.length);
  const fall = kernels.convexify(set.put(), put(hessian), putList(held), floor, crossing, basis);
  take(basis, factor);
  return fall === NULL ? null : take(fall, new Float64Array(set.size));
}
