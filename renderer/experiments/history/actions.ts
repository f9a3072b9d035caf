import type { Annotation, ImportReport } from "../../../main/api/contract.ts";
import { formatCount } from "../../../solver/numeric/format.ts";
import { call } from "../../api/client.ts";
import { attempt, toasts } from "../../ui/toasts.svelte.ts";
import { browsing } from "./browsing.svelte.ts";

export async function annotate(ids: readonly string[], annotation: Partial<Annotation>): Promise<void> {
  await attempt(() => call("runs.annotate", { ids, ...annotation }));
}

/** Whether the runs are gone. */
export async function deleteRuns(ids: readonly string[]): Promise<boolean> {
  if ((await attempt(() => call("runs.delete", { ids }))) === undefined) return false;
  browsing.selection = browsing.selection.with(ids, false);
  toasts.show(`Deleted ${formatCount(ids.length, "run")}.`, () => call("runs.restore", { ids }));
  return true;
}

export async function repeatRuns(ids: readonly string[]): Promise<void> {
  await attempt(async () => {
    for (const id of ids) await call("runs.repeat", { id });
    toasts.show(`Queued ${formatCount(ids.length, "run")} again.`);
  });
}

export function describeImport({ runs, sweeps, problems, knownRuns }: ImportReport): string {
  const counts = [
    [runs, "run"],
    [sweeps, "sweep"],
    [problems, "problem"],
  ] as const;
  const added = counts.filter(([count]) => count > 0).map(([count, noun]) => formatCount(count, noun));
  const known = knownRuns > 0 ? ` ${formatCount(knownRuns, "run was", "runs were")} here already.` : "";
  return `${added.length > 0 ? `Added ${added.join(", ")}.` : "Nothing new."}${known}`;
}
