import { begin, kernels, numberAt, put, takeNumbers, takeVector } from "../numeric/workspace/memory.ts";
import type { Model } from "./model.ts";
import type { Points } from "./points.ts";
import { putModel, putSamples } from "./resident.ts";

/** Typical sizes, all powers of two so that scaling by them is exact. */
export interface Scaling {
  readonly variables: Float64Array;
  /** How much each piece, and the objective, changes when a variable moves by its typical size. */
  readonly pieces: readonly number[];
  readonly objective: number;
}

/** Scales the model at x, from each piece's slopes at its samples; see `kernels/scaling.ts`. */
export function measureScaling(model: Model, x: Float64Array, samples: readonly Points[]): Scaling {
  const { size, pieces } = model;
  begin();
  const sizes = kernels.measureSizes(putModel(model), put(x), putSamples(samples));
  return {
    variables: takeVector(sizes, size),
    pieces: takeNumbers(sizes + 8 * size, pieces.length),
    objective: numberAt(sizes, size + pieces.length),
  };
}
