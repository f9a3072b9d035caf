import type { Tensor } from "../numeric/dense.ts";
import type { Range } from "../numeric/intervals/boxes.ts";
import type { Graph, NodeId } from "../expression/graph.ts";
import type { Fit } from "./data.ts";
import type { OptionOverrides } from "./options.ts";
import type { Rows } from "./rows/reduction.ts";

export type { Tensor };

/**
 * A product of unions of intervals, cut down by conditions. With no axes it is a single point. An interval whose ends
 * use an earlier index or a variable is two conditions, within a range that holds it for all values of those.
 */
export interface IndexSet {
  /** One name an axis, such as `y` or `z[2]`. Axis j is the node `graph.index(j)`. */
  readonly names: readonly string[];
  /** For each axis, sorted and disjoint ranges. One may be a single point, or endless; `prepare` makes them finite. */
  readonly ranges: readonly (readonly Range[])[];
  /** The set is where all of these are at most 0. Where one uses a variable, the set moves. */
  readonly where: readonly NodeId[];
  /** For each axis, the finite ends of its ranges that are left out. `prepare` leaves none. */
  readonly open?: readonly (readonly number[])[];
  /** Those conditions that stand for an end which is left out. They include it, but an interval of no length is empty. */
  readonly openConditions?: readonly NodeId[];
  /** The ranges as they were written, where the conditions have since bounded an endless side. */
  readonly written?: readonly (readonly Range[])[];
  /** The axes that `prepare` has mapped from an endless range. They span many decades, and need more samples. */
  readonly stretched?: readonly number[];
}

/** `node` ≤ 0 (or = 0) at every point of the index set, in the user's own scale. */
export interface Constraint {
  /** Unique in its problem and fit to show: `wave`, `line 7`, `limit (i = 3)`, `band (upper)`. */
  readonly label: string;
  readonly line: number;
  readonly node: NodeId;
  readonly equality: boolean;
  readonly indexSet: IndexSet;
  /** Whether this is E − t ≤ 0 (or t − E ≤ 0) for a `worst` objective, or for a corner that became a variable. */
  readonly definesLevel: boolean;
  /** A condition of stability. It holds where the roots do, but proves that they do only where it is below 0. */
  readonly strict?: true;
  /** For `y in argmin(F, …)`, which is F(y) − F(z) ≤ 0 for all z: the variables y, one for each axis. */
  readonly follower?: readonly NodeId[];
  /** For one that `prepare` has added: the position of the constraint that it follows from. */
  readonly impliedBy?: number;
}

export const KIND_NAMES = ["integer", "binary", "step", "float32", "float64"] as const;

/** The values that a variable is confined to. */
export type VariableKind =
  /** Whole multiples of `step`, which is positive, and 1 for the first two. A binary variable's bounds lie in [0, 1]. */
  { readonly name: "integer" | "binary" | "step"; readonly step: number } | { readonly name: "float32" | "float64" };

/** One declared name. Its scalars lie in row-major order from `offset` on. */
export interface VariableBlock {
  readonly name: string;
  readonly offset: number;
  /** The first subscript and the length of each dimension; both are empty for a scalar. */
  readonly firstSubscripts: readonly number[];
  readonly shape: readonly number[];
  readonly kind?: VariableKind;
  /** Each scalar then takes two places: its real part, and its imaginary part. */
  readonly complex?: true;
}

/** `real(s) <= limit` or `abs(z) <= limit` for the roots of a polynomial, at each point of an index set. */
export interface RootLimit {
  readonly label: string;
  readonly measure: "real" | "abs";
  readonly limit: NodeId;
  /** The constant term first. */
  readonly coefficients: readonly NodeId[];
  readonly indexSet: IndexSet;
}

export interface Parameter {
  readonly name: string;
  readonly value: Tensor;
}

/** Where a 0/0 in a constraint stands for its limit. Both are null if that is not at one value of one index. */
export interface LimitPlace {
  readonly label: string;
  readonly index: string | null;
  readonly at: number | null;
}

/** A problem, expanded into scalars. */
export interface Problem {
  readonly graph: Graph;
  readonly parameters: readonly Parameter[];
  readonly blocks: readonly VariableBlock[];
  /** One entry a scalar variable, such as `x[2]`. Variable i is the node `graph.variable(i)`. */
  readonly names: readonly string[];
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Within the bounds. Neither it nor they need be of the variable's kind. */
  readonly start: Float64Array;
  /** By position, for the variables that have a kind. */
  readonly kinds: ReadonlyMap<number, VariableKind>;
  readonly sense: "minimize" | "maximize";
  /** In the user's sense. The constant 0 where the job is to find a feasible point. */
  readonly objective: NodeId;
  /** Set where the text states no objective. */
  readonly feasibilityOnly?: true;
  /** For a `worst` objective, the position of the level t: a last, free variable that is in no block. */
  readonly level: number | null;
  /** For `worst db(…)`: the level and the objective are the size under the logarithm, and are reported in decibels. */
  readonly inDecibels?: boolean;
  readonly constraints: readonly Constraint[];
  readonly rootLimits?: readonly RootLimit[];
  /** Set where the text has long data. Its reductions are then only sketched in the objective and the constraints. */
  readonly rows?: Rows;
  readonly fits?: readonly Fit[];
  readonly limits?: readonly LimitPlace[];
  /** The text's own `option` statements. */
  readonly options: OptionOverrides;
}

/** Values by declared name. Names are the user's, `__proto__` among them: read with `Object.entries` or `Object.hasOwn`. */
export type NamedValues = Record<string, Tensor>;

export interface ComplexNumber {
  readonly re: number;
  readonly im: number;
}

/** A variable's value. Those of a `complex` one are complex numbers. */
export type VariableValue = number | ComplexNumber | VariableValue[];

/** As `NamedValues`, for variables. */
export type NamedVariables = Record<string, VariableValue>;

export type Structure = "linear" | "convex" | "nonconvex";

/** A constraint at one point of its index set. */
export interface Place {
  /** The position in the problem's constraints. */
  readonly constraint: number;
  readonly label: string;
  readonly indexNames: readonly string[];
  readonly index: readonly number[];
}

export function placeOf({ constraints }: Problem, constraint: number, point: Float64Array): Place {
  const { label, indexSet } = constraints[constraint];
  return { constraint, label, indexNames: indexSet.names, index: Array.from(point.subarray(0, indexSet.names.length)) };
}
