/**
 * The API, as types. A call is `POST /api/NAME` with its input as a JSON body, and answers with its output as JSON,
 * or with an `ApiFailure` and a status of 400 or more. Four routes carry files: `POST /api/export` takes an
 * `ExportRequest` and answers with the file, named in Content-Disposition; `POST /api/import` takes the bytes of
 * an archive and answers with an `ImportReport`; `POST /api/data` takes the bytes of a data file and answers with
 * `{ hash }`; and `POST /api/data/HASH` gives them back. No text ever makes the application read the disk.
 */
import type {
  Annotation,
  BinEntry,
  Json,
  ProblemRecord,
  ProblemSummary,
  Revision,
  Run,
  RunQuery,
  RunSummary,
  Source,
  Sweep,
  SweepRow,
  SweepSummary,
  RunRequest,
} from "../../db/records.ts";
import type { SheetPreview } from "../../solver/language/data/preview.ts";
import type { InspectRequest, Question } from "../../solver/views/inspect/types.ts";
import type { LocatedError } from "../../solver/language/index.ts";
import type { NamedVariables } from "../../solver/result.ts";
import type { WithFiles } from "../workbench/data.ts";
import type {
  Activity,
  Example,
  Inspected,
  Preview,
  RunOrder,
  SweepOutline,
  SweepRequest,
} from "../workbench/types.ts";

export type * from "../../db/records.ts";
export type * from "../workbench/types.ts";

interface Call<In, Out> {
  readonly input: In;
  readonly output: Out;
}

type Nothing = Record<string, never>;
type Id = { readonly id: string };
type Ids = { readonly ids: readonly string[] };
/**
 * The fingerprints (solver/language/text/fingerprint.ts) of the versions that the caller means to replace. Where they are given and the
 * stored text is another, the call fails with `conflict`, and changes nothing.
 */
type Replacing = { readonly replaces?: readonly string[] };

type SweepWithFiles = Omit<SweepRequest, "problems"> & { readonly problems: readonly (Source & WithFiles)[] };

export interface Api {
  "app.info": Call<Nothing, { version: string; dataFolder: string; workers: number }>;
  /** Long polling: answers once the version differs from `after`, or in 20 s; at once where `after` is absent. */
  "activity.wait": Call<{ after?: number }, Activity>;

  "preferences.get": Call<Nothing, Record<string, Json>>;
  /** Null forgets the key. */
  "preferences.set": Call<{ key: string; value: Json }, null>;

  "gallery.list": Call<Nothing, Example[]>;

  /** Last changed first. The search looks in names and texts. */
  "problems.list": Call<{ search?: string }, ProblemSummary[]>;
  "problems.get": Call<Id, ProblemRecord>;
  /** A name that is taken gains a number. */
  "problems.create": Call<{ name: string; text: string }, ProblemRecord>;
  /** Its runs take the new name too. */
  "problems.rename": Call<Id & Replacing & { name: string }, ProblemSummary>;
  "problems.saveDraft": Call<Id & Replacing & { text: string }, ProblemSummary>;
  /** The problem's runs stay in the history. */
  "problems.delete": Call<Id, null>;
  "problems.restore": Call<Id, ProblemRecord>;
  /** Newest first. To restore one, save its text as the draft. */
  "problems.revisions": Call<Id, Revision[]>;
  /** Keeps a text that is about to be replaced, unless some revision has it. */
  "problems.keepText": Call<Id & { text: string }, null>;

  /** Gives the problem a file that `POST /api/data` has taken, in the place of any of that name. Null takes it away. */
  "problems.attach": Call<Id & { file: string; hash: string | null }, ProblemRecord>;
  "data.preview": Call<{ hash: string }, SheetPreview | { fault: string }>;

  /** Checks the request and queues it. To start from another run, pass its `result.variables` as `request.start`. */
  "runs.start": Call<RunOrder & { request: WithFiles }, Id>;
  /** Queues a new run with the same text, method, start, parameters and options. */
  "runs.repeat": Call<Id, Id>;
  /** Long polling: the run once it has ended, or null after 20 s (ask again). */
  "runs.wait": Call<Id, Run | null>;
  /** Answers when the run has ended. */
  "runs.cancel": Call<Id, null>;
  "runs.get": Call<Id, Run>;
  /** `limit` is 100 by default and at most 10,000; `total` counts all that pass the filter. */
  "runs.list": Call<RunQuery, { total: number; runs: RunSummary[] }>;
  /** The ids of all runs that pass the filter, for "select all". */
  "runs.ids": Call<Pick<RunQuery, "filter" | "sort">, string[]>;
  /** What the history can be filtered by. */
  "runs.facets": Call<Nothing, { problems: string[]; tags: string[] }>;
  /** Sets the fields that are given, on each run. `replaces` is about the note, or else the name. */
  "runs.annotate": Call<Ids & Replacing & Partial<Annotation>, null>;
  /** Adds and removes tags, and leaves each run's others. */
  "runs.tag": Call<Ids & { add?: readonly string[]; remove?: readonly string[] }, null>;
  "runs.delete": Call<Ids, null>;
  "runs.restore": Call<Ids, null>;

  /**
   * Solves beside the queue, and stores nothing. It starts from `warmStart` or, without that and `request.start`, from
   * the last solved preview of the same text; where that fails, as the request says. Null where a later call has overtaken this one.
   * With `questions`, the answer brings those pictures of itself, in their order.
   */
  "previews.solve": Call<
    { request: RunRequest & WithFiles; warmStart?: NamedVariables; questions?: readonly Question[] },
    Preview | null
  >;
  "previews.keep": Call<Id & Omit<RunOrder, "request">, Run>;
  /** The data of some pictures, computed beside the queue. */
  inspect: Call<{ requests: readonly InspectRequest[] }, readonly Inspected[]>;

  /** Checks a request and expands its values, without starting it. */
  "sweeps.outline": Call<SweepWithFiles, SweepOutline>;
  /** Where the same sweep is unfinished, this resumes it. */
  "sweeps.start": Call<SweepWithFiles, Sweep>;
  /** The paper's five examples by `spg`, `smoothing` and `auto`. Problems are named after their files, less `.sip`. */
  "sweeps.paper": Call<Nothing, Sweep>;
  "sweeps.resume": Call<Id, Sweep>;
  /** Answers when the sweep has stopped. */
  "sweeps.cancel": Call<Id, null>;
  /** Newest first. */
  "sweeps.list": Call<Nothing, SweepSummary[]>;
  "sweeps.get": Call<Id, Sweep>;
  /** By position. `limit` is 10,000 by default, and at most. */
  "sweeps.rows": Call<Id & { offset?: number; limit?: number }, { total: number; rows: SweepRow[] }>;
  "sweeps.rename": Call<Id & Replacing & { name: string }, null>;
  /** With its runs. */
  "sweeps.delete": Call<Id, null>;
  "sweeps.restore": Call<Id, null>;

  /** Last deleted first. */
  "bin.list": Call<Nothing, BinEntry[]>;
  "bin.restore": Call<Pick<BinEntry, "kind" | "id">, null>;
}

export type CallName = keyof Api;
export type Input<Name extends CallName> = Api[Name]["input"];
export type Output<Name extends CallName> = Api[Name]["output"];

export interface ApiFailure {
  readonly error: {
    /** `input` is a fault in a problem's text, `setting` any other bad input. */
    readonly kind: "input" | "setting" | "limit" | "missing" | "conflict" | "storage" | "forbidden" | "internal";
    /** Fit to show. */
    readonly message: string;
    /** For `input`. */
    readonly errors?: readonly LocatedError[];
  };
}
