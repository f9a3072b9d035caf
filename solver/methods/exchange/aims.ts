import type { Points } from "../../evaluate/points.ts";
import type { Separation } from "../../separate/separation.ts";
import type { MethodInput } from "../method.ts";

/** What the linear and the nonlinear exchange loop share. */
export interface Exchange {
  readonly input: MethodInput;
  /** For each piece, the index points with which the working set starts. */
  readonly samples: readonly Points[];
  /** False where the index sets are fixed grids. */
  readonly peaksMove: boolean;
  /** A loop that sees signs of a nearly dependent basis asks this, and gives up if there is a better one. */
  readonly hasBetterBasis?: () => boolean;
}

export function stopRuleOf({ interruption }: MethodInput): () => boolean {
  return () => interruption() !== null;
}

export function recordIteration(
  input: MethodInput,
  x: Float64Array,
  { objective, violation }: Separation,
  innerSteps: number,
  points?: number,
): void {
  input.record({ x: Array.from(x), objective: input.model.sign * objective, violation, innerSteps, points });
}
