import type { ExportRequest, RunFilter, RunSort } from "../../../main/api/contract.ts";

/** The runs with these ids, or the `count` runs that pass a filter. */
export type ExportedRuns =
  readonly string[] | { readonly filter: RunFilter; readonly sort?: RunSort; readonly count: number };

export type ExportChoices = Required<Pick<ExportRequest, "format" | "table" | "separator" | "decimalMark" | "paper">>;

export const USUAL_CHOICES: ExportChoices = {
  format: "csv",
  table: "runs",
  separator: ",",
  decimalMark: ".",
  paper: "a4",
};

export const LANGUAGES = {
  c: "C",
  python: "Python",
  matlab: "MATLAB",
  javascript: "JavaScript",
  rust: "Rust",
} as const;

export const isCode = (format: string): format is keyof typeof LANGUAGES => Object.hasOwn(LANGUAGES, format);

export function countRuns(runs: ExportedRuns): number {
  return "count" in runs ? runs.count : runs.length;
}

/** A comma cannot be both the separator and the decimal mark: the choice that was not just made gives way. */
export function choose(choices: ExportChoices, change: Partial<ExportChoices>): ExportChoices {
  const next = { ...choices, ...change };
  if (next.separator !== "," || next.decimalMark !== ",") return next;
  return change.separator === undefined ? { ...next, separator: ";" } : { ...next, decimalMark: "." };
}

export function exportRequest(runs: ExportedRuns, { format, paper, ...csv }: ExportChoices): ExportRequest {
  const scope = "count" in runs ? { filter: runs.filter, sort: runs.sort } : { runIds: runs };
  return { format, ...scope, ...(format === "csv" ? csv : format === "pdf" ? { paper } : {}) };
}

/** What the file will be, in a sentence. */
export function describeExport(runs: ExportedRuns, { format, table }: ExportChoices): string {
  if (isCode(format))
    return "The variables, exactly, and each function at the solution, with the error of its own arithmetic.";
  if (format === "latex") return "A booktabs table with a row for each run, to input into a paper.";
  if (format === "archive") return "The runs whole, with their texts, to import into another history.";
  if (format === "csv") {
    const row = {
      runs: "run",
      variables: "variable of each run",
      iterations: "iteration of each run",
      curves: "sampled point of each constraint",
      search: "recorded step of a global search",
    };
    return `A row for each ${row[table]}, at full precision.`;
  }
  if ("count" in runs && runs.filter.sweepId !== undefined) return "A report of the sweep: its plan, plots and table.";
  return countRuns(runs) === 1
    ? "A report of the run: problem, verdict, diagnosis, charts and settings."
    : "A comparison of the runs: differences, results and charts.";
}
