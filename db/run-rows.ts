/** Between the records of runs and the rows of the table `runs`. */
import type { CertificateVerdict } from "../solver/result.ts";
import { listSettings } from "../solver/views/experiments/setting-list.ts";
import type { Connection } from "./connection.ts";
import { parseStored } from "./errors.ts";
import type { Annotation, Run, RunSummary } from "./records.ts";

/** The column of each field of a row. */
export const COLUMNS = {
  id: "id",
  problem: "problem",
  problemId: "problem_id",
  textHash: "text_hash",
  overrides: "overrides",
  settingList: "settings",
  name: "name",
  note: "note",
  tags: "tags",
  starred: "starred",
  method: "method",
  status: "status",
  message: "message",
  sense: "sense",
  objective: "objective",
  verdict: "verdict",
  worst: "worst",
  bound: "bound",
  certificate: "certificate",
  optimumBound: "optimum_bound",
  gap: "gap",
  iterationCount: "iteration_count",
  solveMs: "solve_ms",
  totalMs: "total_ms",
  startedAt: "started_at",
  finishedAt: "finished_at",
  appVersion: "app_version",
  sweepId: "sweep_id",
  position: "position",
  varied: "varied",
} as const satisfies Record<Exclude<keyof RunRow, "revision">, string>;

export interface RunRow extends Omit<
  RunSummary,
  "overrides" | "revision" | "settingList" | "certificate" | "tags" | "starred" | "sweep"
> {
  /** Looked up, not stored. */
  readonly revision?: number | null;
  readonly settingList: string;
  readonly certificate: CertificateVerdict | null;
  readonly optimumBound: number | null;
  readonly gap: number | null;
  readonly overrides: string;
  readonly tags: string;
  readonly starred: number;
  readonly sweepId: string | null;
  readonly position: number | null;
  readonly varied: string | null;
}

/** A text that was restored has several numbers. The run's is the last that it had been given by the run's end. */
const OWN_TEXT = "FROM revisions WHERE problem_id = runs.problem_id AND text_hash = runs.text_hash";
export const REVISION = `coalesce(
  (SELECT max(number) ${OWN_TEXT} AND created_at <= coalesce(runs.finished_at, created_at)), (SELECT min(number) ${OWN_TEXT}))`;

export const SELECTED = Object.entries({ ...COLUMNS, revision: REVISION })
  .map(([field, column]) => `${column} AS ${field}`)
  .join(", ");

/** A run of a sweep with any other status is run again when the sweep is resumed. */
export const IS_FINISHED = "status NOT IN ('running', 'interrupted', 'cancelled')";

const SEARCH_TEXT = `fold(concat_ws(char(10), problem, name, note,
  (SELECT group_concat(value, char(10)) FROM json_each(tags)),
  (SELECT group_concat(value, char(10)) FROM json_each(settings))))`;

/** Brings up to date what some runs take from elsewhere: the name of their problem, and the text that searches read. */
export function refile(db: Connection, condition: string, ...values: unknown[]): void {
  const name = "(SELECT name FROM main.problems WHERE id = runs.problem_id)";
  db.run(`UPDATE main.runs SET problem = ${name} WHERE ${condition} AND problem <> ${name}`, ...values);
  db.run(`UPDATE main.runs SET search_text = ${SEARCH_TEXT} WHERE ${condition} AND json_valid(tags)`, ...values);
}

/** The run with the fields of its summary that its request and result decide, and that an older archive lacks. */
export function summarised(run: Run): Run {
  const { request, result, overrides, sweep } = run;
  const options = result?.options ?? request.options ?? {};
  const settingList = listSettings(
    { parameters: overrides, options, start: request.start, data: request.data, method: run.method },
    sweep?.varied,
  );
  // With no objective the solver minimises 0, of which neither the value nor the optimality says anything.
  const isAimless = result?.feasibilityOnly === true;
  const proved = isAimless && run.status !== "infeasible" ? undefined : result?.certificate;
  return {
    ...run,
    settingList,
    objective: isAimless ? null : run.objective,
    certificate: proved && { verdict: proved.verdict, bound: proved.bound, gap: proved.gap },
  };
}

export function toSummary({ sweepId, position, varied, certificate, optimumBound, gap, ...row }: RunRow): RunSummary {
  const placed = sweepId !== null && position !== null && varied !== null;
  const what = `The run ${row.id}`;
  return {
    ...row,
    revision: row.revision ?? undefined,
    overrides: parseStored(row.overrides, what),
    settingList: parseStored(row.settingList, what),
    certificate: certificate === null ? undefined : { verdict: certificate, bound: optimumBound, gap },
    tags: parseStored(row.tags, what),
    starred: row.starred === 1,
    sweep: placed ? { id: sweepId, position, varied: parseStored(varied, what) } : null,
  };
}

export function annotationFields({ name, note, tags, starred }: Annotation): Pick<RunRow, keyof Annotation> {
  return { name, note, tags: JSON.stringify([...new Set(tags)]), starred: Number(starred) };
}

export function toRow({ sweep, certificate, settingList = [], ...run }: RunSummary): RunRow {
  return {
    ...run,
    ...annotationFields(run),
    overrides: JSON.stringify(run.overrides),
    settingList: JSON.stringify(settingList),
    certificate: certificate?.verdict ?? null,
    optimumBound: certificate?.bound ?? null,
    gap: certificate?.gap ?? null,
    sweepId: sweep?.id ?? null,
    position: sweep?.position ?? null,
    varied: sweep && JSON.stringify(sweep.varied),
  };
}
