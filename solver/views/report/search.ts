/** The words for a global search, and for the optima that its answer may be compared with. */
import { MOST_VARIABLES } from "../../drive/global/limits.ts";
import { listNames } from "../../model/naming.ts";
import { countScalars } from "../../model/variables.ts";
import { formatCount, formatDuration, formatNumber, formatResidual } from "../../numeric/format.ts";
import type { Result, SearchProgress } from "../../result.ts";
import { gapOf } from "../charts/search.ts";

export function describeSearchProgress(progress: SearchProgress): string {
  const { boxes, objective, bound } = progress;
  const gap = gapOf(progress);
  return [
    objective === null ? "no feasible point yet" : `best ${formatNumber(objective)}`,
    bound === null ? "no bound yet" : `bound ${formatNumber(bound)}`,
    ...(gap === null ? [] : [`gap ${formatResidual(gap)}`]),
    formatCount(boxes, "box", "boxes"),
  ].join(", ");
}

/** Whether the search was to go on until the gap closed. */
export function isSearchRequired({ options, blocks }: Pick<Result, "options" | "blocks">): boolean {
  return options.global || blocks.some(({ kind }) => kind !== undefined && "step" in kind);
}

/** Whether the result is a local one that the option `global` could prove or improve. */
export function isSearchWanted(result: Result): boolean {
  const { status, scope, structure, blocks, feasibilityOnly } = result;
  const isLocal = status === "solved" ? !feasibilityOnly : status === "infeasible" || status === "stalled";
  const isOpen = isLocal && scope === "local" && structure === "nonconvex";
  // Steps are always searched, and no search closes the gap that a float format leaves.
  return (
    isOpen && !result.options.global && blocks.every(({ kind }) => !kind) && countScalars(blocks) <= MOST_VARIABLES
  );
}

/** Whether there is a search to tell of. A brief one may give up before its first box. */
export function hasSearched(result: Result): boolean {
  return result.search !== undefined && (result.search.boxes > 0 || isSearchRequired(result));
}

/** Null where there is no search to tell of. */
export function describeSearchEffort(result: Result): string | null {
  const { search, certificate } = result;
  if (!search || !hasSearched(result)) return null;
  const which = isSearchRequired(result) ? "The global search" : "A brief global search";
  const boxes = formatCount(search.boxes, "box", "boxes");
  const ending = certificate?.verdict === "proved" ? "finished" : "stopped unfinished";
  return `${which} examined ${boxes}, and ${ending} ${formatDuration(search.trace.at(-1)?.timeMs ?? 0)} into the run.`;
}

/** Null where the answer is the optimum that the start led to. */
export function describeOtherOptimum({ fromStart }: Result): string | null {
  if (!fromStart) return null;
  return (
    `Your start led to another local optimum, with the objective ${formatNumber(fromStart.objective)}. ` +
    "This better one was found elsewhere: check that it meets any assumption that the problem does not state."
  );
}

export function describeSearch(result: Result): string[] {
  const { search, continuous, certificate, feasibilityOnly } = result;
  const lacking = isSearchRequired(result) && certificate?.verdict !== "proved" && search?.needBounds;
  return [
    describeOtherOptimum(result),
    continuous &&
      !feasibilityOnly &&
      `If its variables could take any value, the objective would reach ${formatNumber(continuous.objective)}.`,
    lacking && `The global search needs bounds on ${listNames(lacking)}.`,
  ].filter((sentence) => typeof sentence === "string");
}
