import type { RunSort, RunSummary } from "../../../main/api/contract.ts";
import { formatBound, formatDuration, formatNumber, formatResidual } from "../../../solver/numeric/format.ts";
import { describeAssurance, describeOptimumBound, formatStamp } from "../common/labels.ts";

export interface Column {
  readonly id: string;
  readonly label: string;
  readonly sortKey?: RunSort["key"];
  /** The least, in pixels. */
  readonly width: number;
  readonly kind: "words" | "number" | "badge" | "tags" | "settings" | "stamp";
  readonly text: (run: RunSummary) => string;
  readonly hiddenAtFirst?: boolean;
}

/** Two runs of a problem may differ in their text alone. */
export function settingsShown({ revision, settingList = [] }: RunSummary): readonly string[] {
  return revision === undefined ? settingList : [`revision ${revision}`, ...settingList];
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
  { id: "settings", label: "Settings", kind: "settings", width: 70, text: (run) => settingsShown(run).join(", ") },
  sortable("method", "Method", "stamp", 82, (run) => run.method),
  sortable("status", "Status", "badge", 108, (run) => run.status),
  sortable("verdict", "Feasibility", "badge", 100, (run) => run.verdict ?? ""),
  sortable("assurance", "Certificate", "badge", 134, describeAssurance),
  sortable("objective", "Objective", "number", 120, (run) => formatNumber(run.objective)),
  hidden(sortable("optimumBound", "Optimum bound", "number", 130, describeOptimumBound)),
  sortable("gap", "Gap", "number", 64, (run) => formatResidual(run.certificate?.gap)),
  hidden(sortable("worst", "Worst", "number", 90, (run) => formatResidual(run.worst))),
  hidden(sortable("bound", "Worst bound", "number", 110, (run) => formatBound(run.bound))),
  hidden(sortable("iterationCount", "Iterations", "number", 92, (run) => formatNumber(run.iterationCount))),
  hidden(sortable("solveMs", "Solving", "number", 90, (run) => formatDuration(run.solveMs))),
  sortable("totalMs", "Time", "number", 76, (run) => formatDuration(run.totalMs)),
  sortable("tags", "Tags", "tags", 60, (run) => run.tags.join(", ")),
  hidden(sortable("note", "Note", "words", 140, (run) => run.note)),
  hidden({ id: "message", label: "Message", kind: "words", width: 200, text: (run) => run.message }),
  sortable("startedAt", "Started", "stamp", 100, (run) => formatStamp(run.startedAt)),
  hidden({ id: "version", label: "Version", kind: "stamp", width: 70, text: (run) => run.appVersion }),
  hidden({ id: "id", label: "Id", kind: "words", width: 290, text: (run) => run.id }),
];

/** Until the user chooses. In a narrow window, the times give way. */
export function usualColumns(roomy: boolean): string[] {
  const spared = roomy ? [] : ["totalMs", "startedAt"];
  return COLUMNS.filter(({ id, hiddenAtFirst }) => !hiddenAtFirst && !spared.includes(id)).map(({ id }) => id);
}

/** The tick and the star. */
const CONTROLS_WIDTH = 60;
const PROBLEM = sortable("problem", "Problem", "words", 110, (run) => run.problem);
const CHARACTER_WIDTH = 7.5;
/** Of tabular figures, whose signs are as wide as they are. */
const DIGIT_WIDTH = 8.5;
const SMALL_WIDTH = 6.5;
const PADDING = 20;
/** Settings can take another line, where other words would be cut. */
const SHARE_OF_SETTINGS = 0.25;
const MOST_WANTED = 320;

function widthOf(texts: readonly string[], each = CHARACTER_WIDTH): number {
  return each * Math.max(0, ...texts.map((text) => text.length)) + PADDING;
}

/** A number is never cut, since its exponent would go first. Settings take more lines, but each stays whole. */
function leastWidth({ kind, width, text }: Column, runs: readonly RunSummary[]): number {
  if (kind === "number") return Math.max(width, widthOf(runs.map(text), DIGIT_WIDTH));
  if (kind !== "settings") return width;
  return Math.max(width, Math.min(widthOf(runs.flatMap(settingsShown), SMALL_WIDTH), MOST_WANTED));
}

/** How much wider than its least a column of words would like to be, to show these runs uncut. */
function appetite(column: Column, runs: readonly RunSummary[]): number {
  if (!["words", "tags", "settings"].includes(column.kind)) return 0;
  const wanted = Math.max(1, Math.min(widthOf(runs.map(column.text)), MOST_WANTED) - column.width);
  return column.kind === "settings" ? SHARE_OF_SETTINGS * wanted : wanted;
}

/** The widths of the problem's column and the given ones. Spare room goes to the words that need it. */
export function fitColumns(
  columns: readonly Column[],
  runs: readonly RunSummary[],
  room: number,
): { total: number; widths: number[] } {
  const all = [PROBLEM, ...columns].map((column) => ({ ...column, width: Math.ceil(leastWidth(column, runs)) }));
  const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
  const appetites = all.map((column) => appetite(column, runs));
  const least = CONTROLS_WIDTH + sum(all.map(({ width }) => width));
  const spare = Math.max(0, room - least);
  const fed = Math.min(1, spare / sum(appetites));
  const leftOverEach = (spare - fed * sum(appetites)) / all.length;
  return {
    total: least + spare,
    widths: all.map(({ width }, i) => Math.floor(width + fed * appetites[i] + leftOverEach)),
  };
}
