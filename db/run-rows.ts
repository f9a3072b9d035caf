/** Between the records of runs and the rows of the table `runs`. */
import type { Annotation, RunSummary } from "./records.ts";
import { fold } from "./texts.ts";

/** The column of each field of a row. */
export const COLUMNS = {
  id: "id",
  problem: "problem",
  problemId: "problem_id",
  textHash: "text_hash",
  overrides: "overrides",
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
  iterationCount: "iteration_count",
  solveMs: "solve_ms",
  totalMs: "total_ms",
  startedAt: "started_at",
  finishedAt: "finished_at",
  appVersion: "app_version",
  sweepId: "sweep_id",
  position: "position",
  varied: "varied",
} as const satisfies Record<keyof RunRow, string>;

export interface RunRow extends Omit<RunSummary, "overrides" | "tags" | "starred" | "sweep"> {
  readonly overrides: string;
  readonly tags: string;
  readonly starred: number;
  readonly sweepId: string | null;
  readonly position: number | null;
  readonly varied: string | null;
}

export const SELECTED = Object.entries(COLUMNS)
  .map(([field, column]) => `${column} AS ${field}`)
  .join(", ");

/** A run of a sweep with any other status is run again when the sweep is resumed. */
export const IS_FINISHED = "status NOT IN ('running', 'interrupted', 'cancelled')";

export function toSummary({ sweepId, position, varied, ...row }: RunRow): RunSummary {
  const placed = sweepId !== null && position !== null && varied !== null;
  return {
    ...row,
    overrides: JSON.parse(row.overrides),
    tags: JSON.parse(row.tags),
    starred: row.starred === 1,
    sweep: placed ? { id: sweepId, position, varied: JSON.parse(varied) } : null,
  };
}

export function annotationFields(
  problem: string,
  { name, note, tags, starred }: Annotation,
): Pick<RunRow, keyof Annotation> & { searchText: string } {
  const searchText = fold([problem, name, note, ...tags].join("\n"));
  return { name, note, tags: JSON.stringify([...new Set(tags)]), starred: Number(starred), searchText };
}

export function toRow({ sweep, ...run }: RunSummary): RunRow & { searchText: string } {
  return {
    ...run,
    ...annotationFields(run.problem, run),
    overrides: JSON.stringify(run.overrides),
    sweepId: sweep?.id ?? null,
    position: sweep?.position ?? null,
    varied: sweep && JSON.stringify(sweep.varied),
  };
}
