/** What passes between the pool and a worker. */
import type { previewSheet } from "../../solver/language/data/preview.ts";
import type { InspectAnswer, InspectRequest } from "../../solver/views/inspect/types.ts";
import type { CodeRequest } from "../../solver/views/code/types.ts";
import type { LocatedError } from "../../solver/language/index.ts";
import type { OptionOverrides } from "../../solver/model/options.ts";
import type { VariableBlock } from "../../solver/model/problem.ts";
import type {
  DataReference,
  Observer,
  Result,
  SearchProgress,
  SolveRequest,
  VerifyRequest,
} from "../../solver/result.ts";

/** What reading a problem shows, without solving it. */
export interface Reading {
  readonly parameterNames: readonly string[];
  readonly blocks: readonly VariableBlock[];
  /** The text's own `option` statements. */
  readonly options: OptionOverrides;
  /** Where reading alone used up the time limit, the result of any run of the request. */
  readonly unread?: Result;
}

/** The pool gives such a request its `files`. */
interface NamingData {
  readonly data?: readonly DataReference[];
}

interface Jobs {
  read: { request: SolveRequest & NamingData; answer: Reading };
  solve: { request: SolveRequest & NamingData; answer: Result };
  verify: { request: VerifyRequest & NamingData; answer: Result };
  preview: { request: { readonly content: Uint8Array }; answer: ReturnType<typeof previewSheet> };
  inspect: { request: InspectRequest; answer: InspectAnswer };
  code: { request: CodeRequest & NamingData; answer: string };
}

export type JobKind = keyof Jobs;
export type SolvingKind = "read" | "solve";
export type ViewingKind = Exclude<JobKind, SolvingKind>;
export type JobRequest<Kind extends JobKind> = Jobs[Kind]["request"];
export type JobAnswer<Kind extends JobKind> = Jobs[Kind]["answer"];
export type Job<Kinds extends JobKind = JobKind> = {
  [Kind in Kinds]: {
    readonly kind: Kind;
    readonly request: JobRequest<Kind>;
    /** What an attempt in another thread took before it was given up. */
    readonly spentMs?: number;
  };
}[Kinds];

export interface Progress {
  readonly iteration: number;
  readonly objective: number;
  readonly violation: number;
  /** During a global search, the best value and the bound. The other fields are then those of the last iteration. */
  readonly search?: SearchProgress;
}

export type Reply = { readonly type: "progress"; readonly progress: Progress } | FinalReply;

export type FinalReply =
  | { readonly type: "answer"; readonly answer: JobAnswer<JobKind> }
  | { readonly type: "bad-text"; readonly errors: readonly LocatedError[] }
  | { readonly type: "bad-setting" | "failure"; readonly message: string };

/** What a bundle of jobs exports. */
export interface Answering<Kinds extends JobKind> {
  answer(job: Job<Kinds>, observer?: Observer): FinalReply;
}

export interface WorkerData {
  /** Not 0 while the job in hand is cancelled. A busy worker reads no messages, but it can read shared memory. */
  readonly cancelled: Int32Array;
}

/** Faults in a problem's text. Unlike the language's own InputError, it can be had without loading the parser. */
export class TextError extends Error {
  readonly errors: readonly LocatedError[];

  constructor(errors: readonly LocatedError[]) {
    super(errors.map(({ line, column, message }) => `Line ${line}, column ${column}: ${message}`).join("\n"));
    this.errors = errors;
  }
}

/** The job was cancelled before it had anything to answer with. */
export class JobCancelled extends Error {}

/** The job threw, or its worker crashed, hung or ran out of memory. */
export class JobFailed extends Error {}
