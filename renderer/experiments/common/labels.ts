import type { RunSummary } from "../../../main/api/contract.ts";
import { shortenLevel } from "../../../solver/experiments/series.ts";

/** The parameters that a run overrode and the options that its sweep varied, such as `c = 2, spg.eta = 5e6`. */
export function describeSettings({ overrides, sweep }: Pick<RunSummary, "overrides" | "sweep">): string {
  const options = (sweep?.varied ?? []).filter(({ kind }) => kind === "option");
  return [...Object.entries(overrides).map(([name, value]) => ({ name, value })), ...options]
    .map(({ name, value }) => `${name} = ${shortenLevel(value)}`)
    .join(", ");
}

/** What a run is called where several are shown together. */
export function describeRun(run: RunSummary): string {
  return run.name || [run.problem, run.method, describeSettings(run)].filter(Boolean).join(" · ");
}

const twoDigits = (value: number): string => String(value).padStart(2, "0");

/** Local time in one width, for columns, such as `2026-03-04 15:07`. */
export function formatStamp(iso: string): string {
  const moment = new Date(iso);
  const day = [moment.getFullYear(), moment.getMonth() + 1, moment.getDate()].map(twoDigits).join("-");
  return `${day} ${twoDigits(moment.getHours())}:${twoDigits(moment.getMinutes())}`;
}

/** The list with `item` taken out, or put at its end where it was absent. */
export function toggled<Item>(list: readonly Item[], item: Item): Item[] {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
}
