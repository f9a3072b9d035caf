import type { RunSort, RunSummary } from "../../../main/api/contract.ts";
import { formatBound, formatDuration, formatNumber, formatResidual } from "../../../solver/report/numbers.ts";
import { describeSettings, formatStamp } from "../common/labels.ts";

export interface Column {
  readonly id: string;
  readonly label: string;
  readonly sortKey?: RunSort["key"];
  /** In pixels. A column of words takes a share of any spare room. */
  readonly width: number;
  readonly kind: "words" | "number" | "badge" | "tags" | "stamp";
  readonly text: (run: RunSummary) => string;
  readonly hiddenAtFirst?: boolean;
}

function sortable(
  id: RunSort["key"],
  label: string,
  kind: Column["kind"],
  width: number,
  text: Column["text"],
): Column {
  return { id, sortKey: id, label, kind, width, text };
}

const hidden = (column: Column): Column => ({ ...column, hiddenAtFirst: true });

/** The columns that can be chosen. The problem, which opens the run, is always there. */
export const COLUMNS: readonly Column[] = [
  sortable("name", "Name", "words", 64, (run) => run.name),
  { id: "settings", label: "Settings", kind: "words", width: 70, text: describeSettings },
  sortable("method", "Method", "stamp", 86, (run) => run.method),
  sortable("status", "Status", "badge", 110, (run) => run.status),
  sortable("verdict", "Verdict", "badge", 96, (run) => run.verdict ?? ""),
  sortable("objective", "Objective", "number", 120, (run) => formatNumber(run.objective)),
  hidden(sortable("worst", "Worst", "number", 90, (run) => formatResidual(run.worst))),
  hidden(sortable("bound", "Bound", "number", 90, (run) => formatBound(run.bound))),
  hidden(sortable("iterationCount", "Iterations", "number", 92, (run) => formatNumber(run.iterationCount))),
  hidden(sortable("solveMs", "Solving", "number", 90, (run) => formatDuration(run.solveMs))),
  sortable("totalMs", "Time", "number", 72, (run) => formatDuration(run.totalMs)),
  sortable("tags", "Tags", "tags", 60, (run) => run.tags.join(", ")),
  hidden(sortable("note", "Note", "words", 140, (run) => run.note)),
  hidden({ id: "message", label: "Message", kind: "words", width: 200, text: (run) => run.message }),
  sortable("startedAt", "Started", "stamp", 130, (run) => formatStamp(run.startedAt)),
  hidden({ id: "version", label: "Version", kind: "stamp", width: 70, text: (run) => run.appVersion }),
  hidden({ id: "id", label: "Id", kind: "words", width: 290, text: (run) => run.id }),
];

export const USUAL_COLUMNS = COLUMNS.filter((column) => !column.hiddenAtFirst).map((column) => column.id);

/** The tick and the star, and the least for the problem. */
const CONTROLS_WIDTH = 60;
const PROBLEM_WIDTH = 110;

/** The widths of the problem's column and the given ones. Spare room goes to words, in proportion. */
export function fitColumns(columns: readonly Column[], room: number): { total: number; widths: number[] } {
  const all = [{ kind: "words", width: PROBLEM_WIDTH }, ...columns];
  const stretches = ({ kind }: { kind: string }): boolean => kind === "words" || kind === "tags";
  const sum = (list: typeof all): number => list.reduce((total, { width }) => total + width, 0);
  const total = Math.max(room, CONTROLS_WIDTH + sum(all));
  const growth = 1 + (total - CONTROLS_WIDTH - sum(all)) / sum(all.filter(stretches));
  return { total, widths: all.map((column) => Math.floor(column.width * (stretches(column) ? growth : 1))) };
}
