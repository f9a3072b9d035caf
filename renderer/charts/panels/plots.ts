/** The plots that a user types: what is kept of them, and how they are named. */
import type { Plot, PlotFault, Suggestions } from "../../../solver/views/inspect/types.ts";

export const MOST_EXPRESSIONS = 8;

/** What to start from where nothing was typed for the problem yet. */
export function firstPlot({ plots, indices }: Suggestions): Plot {
  return (
    plots.at(0) ?? { expressions: [""], against: "", indices: [{ name: indices.at(0)?.name ?? "t", from: "", to: "" }] }
  );
}

export function isPlot(stored: Partial<Plot>): stored is Plot {
  return Array.isArray(stored.expressions) && Array.isArray(stored.indices) && typeof stored.against === "string";
}

/** The plot without its blank expressions, and where each of the others stands in the form. */
export function filledIn(plot: Plot): { plot: Plot; rows: number[] } {
  const rows = plot.expressions.flatMap((expression, row) => (expression.trim() === "" ? [] : [row]));
  const against = plot.indices.length === 1 ? plot.against.trim() && plot.against : "";
  return { plot: { ...plot, against, expressions: rows.map((row) => plot.expressions[row]) }, rows };
}

/** Faults of a filled-in plot, moved to the rows of the form. */
export function faultsInForm(faults: readonly PlotFault[], rows: readonly number[]): PlotFault[] {
  return faults.map((fault) => (fault.field === "expression" ? { ...fault, position: rows[fault.position] } : fault));
}

export function describePlot({ expressions, against }: Plot): string {
  const list = expressions.map((expression) => expression.trim()).join(" and ");
  return against === "" ? list : `${list} against ${against.trim()}`;
}

/** With the ranges, where they are not the problem's own. */
export function describeSuggestion(plot: Plot): string {
  const ranges = plot.indices.flatMap(({ name, from, to }) => (from === "" ? [] : [`${name} in [${from}, ${to}]`]));
  return ranges.length === 0 ? describePlot(plot) : `${describePlot(plot)} for ${ranges.join(", ")}`;
}
