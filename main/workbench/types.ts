/** What the workbench takes and gives, besides stored records. */
import type { Axis, AxisKind, RunFilter, RunSort, Source, RunRequest } from "../../db/records.ts";
import type { DataReference } from "../../solver/model/data.ts";
import type { MethodName, OptionOverrides } from "../../solver/model/options.ts";
import type { NamedValues, Result } from "../../solver/result.ts";
import type { InspectAnswer } from "../../solver/views/inspect/types.ts";
import type { ExportSettings } from "../export/settings.ts";
import type { Progress } from "../jobs/protocol.ts";

export type { Progress };

export interface Example {
  /** Such as `paper-4-watson-2.sip`. */
  readonly file: string;
  readonly title: string;
  readonly group: string;
  readonly summary: string;
  readonly text: string;
  readonly data?: readonly DataReference[];
}

export interface RunOrder {
  /** The problem's name, under which the run is filed. */
  readonly problem: string;
  /** The problem of the library that gains the text as a revision. */
  readonly problemId?: string;
  readonly request: RunRequest;
}

/** A run that was started by itself, and has not ended. */
export interface QueuedRun {
  readonly id: string;
  readonly problem: string;
  readonly problemId: string | null;
  readonly method: MethodName;
  readonly state: "reading" | "waiting" | "running" | "cancelling";
  /** Null until it is running. */
  readonly startedAt: string | null;
  /** The latest outer iteration. */
  readonly progress: Progress | null;
}

export interface SweepProgress {
  readonly id: string;
  readonly name: string;
  readonly total: number;
  readonly finished: number;
  /** Of the finished runs, those that are not solved. */
  readonly failed: number;
  /** Null until a run has finished. */
  readonly secondsLeft: number | null;
}

export interface Activity {
  /** Grows with every change of the other fields. */
  readonly version: number;
  /** Grows when stored runs or sweeps change, also by another process: time to list them again. */
  readonly historyVersion: number;
  /** Oldest first. */
  readonly runs: readonly QueuedRun[];
  readonly sweeps: readonly SweepProgress[];
  /** Why work is not being saved, in words for the user. Solving goes on, and results can be opened and copied. */
  readonly storageFault: string | null;
}

/** A result that is not in the history, and can be kept under its id while it is among the latest. */
export interface Preview {
  readonly id: string;
  /** With the start that was used. */
  readonly request: RunRequest;
  readonly result: Result;
  /** Those that were asked for with it, in their order. */
  readonly pictures?: readonly Inspected[];
}

/** The data of one picture, or why there is none, and the milliseconds that this took. */
export type Inspected = ({ readonly answer: InspectAnswer } | { readonly fault: string }) & { readonly ms: number };

export interface AxisRequest {
  readonly kind: AxisKind;
  readonly name: string;
  /** As typed: `1, 2, 5`, `1:10`, `1:0.5:3`, `log:1e-3:1e3:7` (from, to, how many), `[1, 2], [3, 4]` or `true, false`. */
  readonly values: string;
}

export interface SweepRequest {
  /** Made from the problems and axes where it is absent. */
  readonly name?: string;
  readonly problems: readonly Source[];
  /** `auto` alone by default. */
  readonly methods?: readonly MethodName[];
  readonly vary: readonly AxisRequest[];
  readonly parameters?: NamedValues;
  readonly options?: OptionOverrides;
}

export interface SweepOutline {
  readonly total: number;
  readonly axes: readonly Axis[];
}

export interface ExportRequest extends ExportSettings {
  /** These runs, in this order. Otherwise those that pass `filter`, or all. */
  readonly runIds?: readonly string[];
  /** With `sweepId`, a PDF is the report of that sweep. Otherwise it reports one run, or compares several. */
  readonly filter?: RunFilter;
  /** By default a sweep's runs go by position, and others oldest first. */
  readonly sort?: RunSort;
}
