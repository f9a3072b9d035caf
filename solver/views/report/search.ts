/** The words for a global search, and for the optima that its answer may be compared with. */
import { listNames } from "../../model/naming.ts";
import { formatNumber } from "../../numeric/format.ts";
import type { Result, SearchProgress } from "../../result.ts";

export function describeSearchProgress({ boxes, objective, bound }: SearchProgress): string {
  const best = objective === null ? "no feasible point yet" : `best ${formatNumber(objective)}`;
  const limit = bound === null ? "no bound yet" : `bound ${formatNumber(bound)}`;
  return `${best}, ${limit}, ${boxes} ${boxes === 1 ? "box" : "boxes"}`;
}

export function describeSearch({ search, fromStart, continuous, certificate, options }: Result): string[] {
  const sentences: string[] = [];
  if (fromStart) {
    sentences.push(
      `Your start led to another local optimum, with the objective ${formatNumber(fromStart.objective)}. ` +
        "This better one was found elsewhere: check that it meets any assumption that the problem does not state.",
    );
  }
  if (continuous)
    sentences.push(`Without the steps of its variables, the objective reaches ${formatNumber(continuous.objective)}.`);
  if (search?.needBounds && options.global && certificate?.verdict !== "proved")
    sentences.push(`The global search needs bounds on ${listNames(search.needBounds)}.`);
  return sentences;
}
