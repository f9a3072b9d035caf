import type { NodeId } from "../../expression/graph.ts";
import type { Interval } from "../../numeric/intervals/interval.ts";
import type { OperatorName } from "../../expression/operators/index.ts";
import type { TaylorSeries } from "../../expression/operators/series.ts";
import type { Combination } from "../../expression/sums.ts";
import type { Waves } from "../models/waves.ts";

/** The position of a step on its tape, and so of the step's value. */
export type Slot = number;

/** What a step does with its `inputs`. A `source` is the graph node of the first input, as it was written. */
export type Operation =
  | { readonly kind: "axis"; readonly axis: number }
  | { readonly kind: "sum"; readonly constant: Interval; readonly weights: readonly Interval[] }
  | { readonly kind: "product" }
  | { readonly kind: "polynomial"; readonly weights: readonly Interval[] }
  /** Σ weights[k]·Tₖ of the input. */
  | { readonly kind: "chebyshevs"; readonly weights: readonly Interval[] }
  | { readonly kind: "waves"; readonly waves: Waves }
  /** An operator of the input, and of a fixed second argument such as an order. */
  | { readonly kind: "smooth"; readonly name: OperatorName; readonly source: NodeId; readonly second?: Interval }
  | { readonly kind: "angle" }
  /** The first and the last piece that the cases of the query leave. */
  | { readonly kind: "spline"; readonly node: NodeId; readonly pieces: readonly number[] }
  /** What an integral exceeds its rule by. It has no inputs. */
  | { readonly kind: "ruleError"; readonly node: NodeId }
  /** The exponent is −1 or is not whole. */
  | { readonly kind: "root"; readonly exponent: number; readonly series: TaylorSeries; readonly source: NodeId }
  /** aᵇ, from a, b and exp(b·log a). */
  | { readonly kind: "power"; readonly source: NodeId }
  /** aᵖ·log a, from a and the plain product. It is bounded at a = 0, though the logarithm is not. */
  | { readonly kind: "damped"; readonly exponent: number }
  /** The plain quotient again, but bounded where it tends to 0/0. */
  | { readonly kind: "quotient"; readonly numerator: NodeId; readonly denominator: NodeId }
  /** The second input where the first is positive, and the third elsewhere. All but `select` give the larger. */
  | { readonly kind: "switch"; readonly node: NodeId; readonly operator: "select" | "abs" | "max" };

export interface Step {
  readonly operation: Operation;
  readonly inputs: readonly Slot[];
}

export type { Combination };

/** A combination is at most 0, or below 0 if the condition is strict. */
export interface Condition extends Combination {
  readonly strict: boolean;
}

/** A function to be bounded from above where some conditions hold. */
export interface Query {
  readonly g: Combination;
  readonly conditions: readonly Condition[];
  /** For the `if`, `abs`, `min` and `max` nodes that the conditions decide: whether the first branch is taken. */
  readonly branches: ReadonlyMap<NodeId, boolean>;
}

/** A query as straight-line steps. A whole linear combination is one step. */
export interface Tape {
  /** Null where nothing needs the step. */
  readonly steps: readonly (Step | null)[];
  /** g is the largest of these. */
  readonly pieces: readonly Slot[];
  readonly conditions: readonly Slot[];
}
