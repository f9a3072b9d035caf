import type { Diagnosis } from "./diagnosis/types.ts";
import type { MethodName, OptionOverrides, Options } from "./options.ts";
import type { Tensor, VariableBlock } from "./problem.ts";

export const STATUSES = [
  "solved",
  "infeasible",
  "unbounded",
  "stalled",
  "limit",
  "cancelled",
  "interrupted",
  "error",
] as const;
export type Status = (typeof STATUSES)[number];

export const VERDICTS = ["proved", "sampled", "violated"] as const;
export type Verdict = (typeof VERDICTS)[number];

/** Values by declared name. Names are the user's, `__proto__` among them: read with `Object.entries` or `Object.hasOwn`. */
export type NamedValues = Record<string, Tensor>;

/** Everything that decides a run. The same request gives the same result, unless a time limit cuts it short. */
export interface SolveRequest {
  readonly text: string;
  readonly method?: MethodName;
  /** Overrides of `param` values. */
  readonly parameters?: NamedValues;
  /** Overrides of the text's own `option` statements. */
  readonly options?: OptionOverrides;
  /** Overrides of the text's starting values. Names and shapes that the problem lacks are passed over. */
  readonly start?: NamedValues;
}

/** A point from elsewhere, to be proved or refuted, and diagnosed. */
export interface VerifyRequest extends Pick<SolveRequest, "text" | "parameters" | "options"> {
  readonly at: NamedValues;
}

/** One outer iteration. */
export interface Iteration {
  /** Every scalar variable in the order declared, then the level of a `worst` objective. */
  readonly x: readonly number[];
  /** In the user's sense. */
  readonly objective: number;
  /** The largest constraint value found, or 0 where that is negative. */
  readonly violation: number;
  readonly innerSteps: number;
  /** Milliseconds since solving began. */
  readonly timeMs: number;
  /** The value that this iteration used (`spg` and `smoothing`). */
  readonly rho?: number;
  /** One entry a constraint (`spg` and `smoothing`). */
  readonly lambda?: readonly number[];
  readonly gamma?: readonly number[];
  /** How many index points the finite subproblem had (`exchange` and `grid`). */
  readonly points?: number;
}

/** A constraint at one point of its index set. */
export interface Place {
  /** The position in the problem's constraints. */
  readonly constraint: number;
  readonly label: string;
  readonly indexNames: readonly string[];
  readonly index: readonly number[];
}

export interface Feasibility {
  readonly verdict: Verdict;
  /** The largest constraint value found. Null where there is no constraint, or one is undefined at `at`. */
  readonly worst: number | null;
  /** A rigorous upper bound on every constraint, or null. */
  readonly bound: number | null;
  /** Where `worst` was found. */
  readonly at: Place | null;
}

/** One of the distinct optima that multistart found. */
export interface LocalOptimum {
  readonly objective: number;
  readonly variables: NamedValues;
  /** How many starts ended here. */
  readonly hits: number;
}

export type Structure = "linear" | "convex" | "nonconvex";

/** What a run found. It is plain JSON: every number in it is finite. */
export interface Result {
  readonly method: MethodName;
  readonly status: Status;
  /** Why it stopped, with the measured value beside the tolerance. */
  readonly message: string;
  readonly sense: "minimize" | "maximize";
  /** In the user's sense; null where it is not finite. */
  readonly objective: number | null;
  readonly variables: NamedValues;
  /** How the scalars of `Iteration.x` make up the variables, and where subscripts start. */
  readonly blocks: readonly VariableBlock[];
  /** `nonconvex` means that the problem was not recognised as convex. */
  readonly structure: Structure;
  /** Whether a `solved`, `infeasible` or `unbounded` status is a global finding or a local one. */
  readonly scope: "global" | "local";
  readonly feasibility: Feasibility;
  readonly diagnosis: Diagnosis | null;
  /** The labels of the problem's constraints, in the order of `Iteration.lambda` and `Place.constraint`. */
  readonly constraints: readonly string[];
  readonly iterations: readonly Iteration[];
  /** With more than one start, best first. */
  readonly localOptima?: readonly LocalOptimum[];
  /** For `infeasible`, the labels of the constraints that cannot hold together. */
  readonly conflict?: readonly string[];
  /** For `unbounded`, the scalar variables that run away. */
  readonly runaway?: readonly { readonly name: string; readonly direction: "up" | "down" }[];
  /** With `strict`: how far the inequalities were tightened, and how much worse that made the objective. */
  readonly strict?: { readonly achieved: boolean; readonly margin: number; readonly cost: number };
  /** The values that the run used: every parameter, and every option. */
  readonly parameters: NamedValues;
  readonly options: Options;
  /** Together, the whole job. `proofMs` includes the diagnosis. */
  readonly timing: { readonly compileMs: number; readonly solveMs: number; readonly proofMs: number };
}

/** How a caller follows and stops a run. */
export interface Observer {
  /** Polled often, so it must be cheap. */
  readonly isCancelled?: () => boolean;
  readonly onIteration?: (iteration: Iteration, count: number) => void;
}
