import type { SearchRecord } from "./drive/global/record.ts";
import type { Status } from "./drive/statuses.ts";
import type { Diagnosis } from "./diagnose/types.ts";
import type { DataFiles, DataReference } from "./model/data.ts";
import type { MethodName, OptionOverrides, Options } from "./model/options.ts";
import type { Certificate } from "./certify/claim.ts";
import type { Feasibility } from "./certify/types.ts";
import type { Iteration } from "./methods/method.ts";
import type { NamedDecimals } from "./model/decimals.ts";
import type { LimitPlace, NamedValues, NamedVariables, Structure, VariableBlock } from "./model/problem.ts";

export { CERTIFICATE_VERDICTS, type Certificate, type CertificateVerdict } from "./certify/claim.ts";
export { VERDICTS, type Feasibility, type Verdict } from "./certify/types.ts";
export { Trace, type SearchProgress, type SearchRecord } from "./drive/global/record.ts";
export { STATUSES } from "./drive/statuses.ts";
export type { Observer } from "./drive/run.ts";
export type { Place } from "./model/problem.ts";
export type { DataFiles, DataReference, Iteration, NamedDecimals, NamedValues, NamedVariables, Status, Structure };

/** Everything that decides a run. On one engine, the same request gives the same result, unless a time limit cuts it short. */
export interface SolveRequest {
  readonly text: string;
  readonly method?: MethodName;
  /** Overrides of `param` values. */
  readonly parameters?: NamedValues;
  /** What the text's `data` statements read. The solver never reads the disk. */
  readonly files?: DataFiles;
  /** Overrides of the text's own `option` statements. */
  readonly options?: OptionOverrides;
  /** Overrides of the text's starting values. Names and shapes that the problem lacks are passed over. */
  readonly start?: NamedVariables;
}

/** A point from elsewhere, to be proved or refuted, and diagnosed. */
export interface VerifyRequest extends Pick<SolveRequest, "text" | "parameters" | "files" | "options"> {
  /** Decimal strings, as in `exactVariables`, are read to all their digits where the problem is a fit. */
  readonly at: NamedVariables | NamedDecimals;
}

/** An optimum other than the answer. It is feasible as far as the searches for peaks can tell, and not proved. */
export interface Optimum {
  readonly objective: number;
  readonly variables: NamedVariables;
}

/** One of the distinct optima that multistart found. */
export interface LocalOptimum extends Optimum {
  /** How many starts ended here. */
  readonly hits: number;
}

/** What a run found. It is plain JSON: every number in it is finite. */
export interface Result {
  readonly method: MethodName;
  readonly status: Status;
  /** Why it stopped, with the measured value beside the tolerance. */
  readonly message: string;
  readonly sense: "minimize" | "maximize";
  /** In the user's sense; null where it is not finite. */
  readonly objective: number | null;
  /** Set where the text states no objective. `objective` is then 0. */
  readonly feasibilityOnly?: true;
  readonly variables: NamedVariables;
  /** The variables as decimals, where doubles do not hold them. The objective and the proofs are then about these. */
  readonly exactVariables?: NamedDecimals;
  /** Set where a fit was solved and checked in many digits, with the text's decimals and π read exactly. */
  readonly workingDigits?: number;
  /** How the scalars of `Iteration.x` make up the variables, and where subscripts start. */
  readonly blocks: readonly VariableBlock[];
  /** `nonconvex` means that the problem was not recognised as convex. */
  readonly structure: Structure;
  /** `global` exactly where the certificate's verdict is `proved`. */
  readonly scope: "global" | "local";
  readonly feasibility: Feasibility;
  /** How much of the status is proved. Every solve gives one; runs that were stored without it have none. */
  readonly certificate?: Certificate;
  readonly diagnosis: Diagnosis | null;
  /** The labels of the problem's constraints, in the order of `Iteration.lambda` and `Place.constraint`. */
  readonly constraints: readonly string[];
  readonly iterations: readonly Iteration[];
  /** With more than one start, best first. */
  readonly localOptima?: readonly LocalOptimum[];
  /** Where a global search ran, as it does briefly by default on a nonconvex problem. */
  readonly search?: SearchRecord;
  /** The local optimum that the start led to, where the search found a better one elsewhere. */
  readonly fromStart?: Optimum;
  /** For a problem with `integer`, `binary` or `step`, the optimum when they may take any value. */
  readonly continuous?: Optimum;
  /** Where a 0/0 stood for its limit. */
  readonly limits?: readonly LimitPlace[];
  /** For `infeasible`, the labels of the constraints that cannot hold together. */
  readonly conflict?: readonly string[];
  /** For `unbounded`, the scalar variables that run away. */
  readonly runaway?: readonly { readonly name: string; readonly direction: "up" | "down" }[];
  /** With `strict`: how far the inequalities were tightened, and how much worse that made the objective. */
  readonly strict?: { readonly achieved: boolean; readonly margin: number; readonly cost: number };
  /** The files that it read. The command line and the window give this; the library keeps no files. */
  readonly data?: readonly DataReference[];
  /** The values that the run used: every parameter, and every option. */
  readonly parameters: NamedValues;
  readonly options: Options;
  /** Together, the whole job. `proofMs` includes the diagnosis. */
  readonly timing: { readonly compileMs: number; readonly solveMs: number; readonly proofMs: number };
  /** What a run was solved on. Engines round `sin` and its like differently. The library and older runs leave it out. */
  readonly engine?: string;
}
