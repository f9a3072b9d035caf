/** What is stored. Every record is plain JSON, and every time is an ISO 8601 string in UTC. */
import type { DataReference } from "../solver/model/data.ts";
import type { MethodName, OptionOverrides } from "../solver/model/options.ts";
import type { Tensor } from "../solver/model/problem.ts";
import type {
  Certificate,
  NamedValues,
  NamedVariables,
  Result,
  SolveRequest,
  Status,
  Verdict,
} from "../solver/result.ts";
import type { Assurance } from "../solver/views/report/certificate.ts";

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

export interface ProblemSummary {
  readonly id: string;
  readonly name: string;
  readonly createdAt: string;
  readonly updatedAt: string;
}

/** A problem of the library. Its text is the draft, saved as it is typed. */
export interface ProblemRecord extends ProblemSummary {
  readonly text: string;
  /** Absent where it has none. */
  readonly attachments?: readonly Attachment[];
}

/** A data file of a problem, under the name by which its text asks for it. */
export type Attachment = Pick<DataReference, "file" | "hash">;

/** A request as the application keeps it, with the hashes of its data in the place of the contents. */
export interface RunRequest extends Omit<SolveRequest, "files"> {
  readonly data?: readonly DataReference[];
}

/** A text that was solved, or a draft that another text replaced. Revisions of one problem count from 1, and never change. */
export interface Revision {
  readonly number: number;
  readonly text: string;
  readonly createdAt: string;
}

/** What a user adds to a run. */
export interface Annotation {
  readonly name: string;
  readonly note: string;
  readonly tags: readonly string[];
  readonly starred: boolean;
}

export function retagged(
  tags: readonly string[],
  add: readonly string[] = [],
  remove: readonly string[] = [],
): string[] {
  return [...tags, ...add].filter((tag) => !remove.includes(tag));
}

export type AxisKind = "parameter" | "option";
export type AxisValue = Tensor | boolean;

/** The value that one run of a sweep gave to one of its axes. */
export interface Varied {
  readonly kind: AxisKind;
  readonly name: string;
  readonly value: AxisValue;
}

export interface SweepPlace {
  readonly id: string;
  /** From 0. Problems change slowest, then methods, then each axis in turn. */
  readonly position: number;
  /** In the order of the sweep's axes. */
  readonly varied: readonly Varied[];
}

export type RunStatus = Status | "running";

/** A row of the history. The figures are null where the run has no result. */
export interface RunSummary extends Annotation {
  /** Unique across machines. */
  readonly id: string;
  /** The name of the library's problem, or else that under which the text was solved. */
  readonly problem: string;
  /** Null where the text came from a file or the gallery. */
  readonly problemId: string | null;
  /** Equal for runs of the same text. */
  readonly textHash: string;
  /** The number that its text has among the revisions of the library's problem. */
  readonly revision?: number;
  /** The parameters that the run overrode, a sweep's varied ones among them. */
  readonly overrides: NamedValues;
  /** In words, all that sets it apart from a plain solve of its text. Storing a run gives it these. */
  readonly settingList?: readonly string[];
  readonly method: MethodName;
  readonly status: RunStatus;
  readonly message: string;
  readonly sense: Result["sense"] | null;
  /** Null too where the problem has none. */
  readonly objective: number | null;
  readonly verdict: Verdict | null;
  readonly worst: number | null;
  readonly bound: number | null;
  /** Absent where there is no result or no optimum to certify, and from a version that had no certificates. */
  readonly certificate?: Pick<Certificate, "verdict" | "bound" | "gap">;
  readonly iterationCount: number | null;
  readonly solveMs: number | null;
  /** Compiling, solving and the proof together. */
  readonly totalMs: number | null;
  readonly startedAt: string;
  readonly finishedAt: string | null;
  readonly appVersion: string;
  readonly sweep: SweepPlace | null;
}

/** A run, whole. */
export interface Run extends RunSummary {
  readonly request: RunRequest;
  /** Null while it runs, and where it was interrupted or its worker failed: `status` and `message` then say why. */
  readonly result: Result | null;
}

/** Runs must meet every field that is given. An empty list or string is as good as none. */
export interface RunFilter {
  /** Problem names. */
  readonly problems?: readonly string[];
  readonly problemId?: string;
  readonly methods?: readonly MethodName[];
  readonly statuses?: readonly RunStatus[];
  readonly verdicts?: readonly Verdict[];
  /** What the status rests on. */
  readonly assurances?: readonly Assurance[];
  /** All of these. */
  readonly tags?: readonly string[];
  readonly starred?: boolean;
  /** Started at or after `since`, and before `until`. */
  readonly since?: string;
  readonly until?: string;
  readonly sweepId?: string;
  /** Words that must all occur in the problem's name, or the run's name, note, tags, settings, outcome or id. */
  readonly search?: string;
}

export const SORT_KEYS = [
  "startedAt",
  "problem",
  "name",
  "method",
  "status",
  "verdict",
  "objective",
  "worst",
  "bound",
  "assurance",
  "optimumBound",
  "gap",
  "iterationCount",
  "solveMs",
  "totalMs",
  "starred",
  "tags",
  "note",
  "position",
] as const;

/** Nulls come last in either direction. */
export interface RunSort {
  readonly key: (typeof SORT_KEYS)[number];
  readonly descending: boolean;
}

export interface RunQuery {
  readonly filter?: RunFilter;
  /** Newest first by default. */
  readonly sort?: RunSort;
  readonly offset?: number;
  readonly limit?: number;
}

/** A text to solve, with the name under which its runs are filed. */
export interface Source {
  readonly name: string;
  readonly text: string;
  /** The problem of the library that gains the text as a revision. */
  readonly problemId?: string;
  readonly data?: readonly DataReference[];
}

export interface Axis {
  readonly kind: AxisKind;
  readonly name: string;
  readonly values: readonly AxisValue[];
}

/** A sweep has one run for each problem, method and combination of the axes' values. */
export interface SweepPlan {
  readonly problems: readonly Source[];
  readonly methods: readonly MethodName[];
  readonly axes: readonly Axis[];
  /** Overrides common to all runs. */
  readonly parameters: NamedValues;
  readonly options: OptionOverrides;
}

export function countRuns({ problems, methods, axes }: SweepPlan): number {
  return axes.reduce((count, axis) => count * axis.values.length, problems.length * methods.length);
}

/** Part `number` (from 1) of `count`: the positions that leave `number - 1` when divided by `count`. */
export interface Shard {
  readonly number: number;
  readonly count: number;
}

export interface SweepRecord {
  /** Derived from the plan, so that shards which ran on different machines merge into one sweep. */
  readonly id: string;
  readonly name: string;
  /** `paper` is the sweep that reproduces the paper's five examples. */
  readonly kind: "sweep" | "paper";
  readonly createdAt: string;
  readonly plan: SweepPlan;
}

export interface SweepSummary extends Omit<SweepRecord, "plan"> {
  /** `unfinished` was cancelled or interrupted, or lacks a shard, and can be resumed. */
  readonly state: "running" | "unfinished" | "finished";
  readonly total: number;
  /** Runs that came to an end by themselves, whatever their status. */
  readonly finished: number;
  readonly solved: number;
}

export interface Sweep extends SweepSummary, SweepRecord {}

/** A run of a sweep, with all that can be plotted against the varied values. */
export interface SweepRow extends RunSummary {
  readonly sweep: SweepPlace;
  /** An array of more than 2,000 entries is cut short. */
  readonly variables: NamedVariables | null;
  readonly blocks: Result["blocks"];
  readonly stationarity: number | null;
}

/** One deletion that can still be undone. */
export interface BinEntry {
  /** `runs` are those that were deleted together, but not with their sweep. */
  readonly kind: "problem" | "sweep" | "runs";
  /** For `runs`, that of the first. */
  readonly id: string;
  readonly name: string;
  /** How many runs come back with it. */
  readonly runs: number;
  readonly deletedAt: string;
  readonly keptUntil: string;
}

/** What an archive is made of. A sweep comes before its runs, and a data file before what names it. */
export type ArchiveEntry =
  | { readonly type: "data"; readonly hash: string; readonly base64: string }
  | { readonly type: "problem"; readonly problem: ProblemRecord; readonly revisions: readonly Revision[] }
  | { readonly type: "sweep"; readonly sweep: SweepRecord }
  | { readonly type: "run"; readonly run: Run };

/** How much an import added, and how many of its runs were there already. */
export interface ImportReport {
  readonly runs: number;
  readonly sweeps: number;
  readonly problems: number;
  readonly knownRuns: number;
}
