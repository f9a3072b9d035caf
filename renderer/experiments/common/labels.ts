import type { RunSummary } from "../../../main/api/contract.ts";
import { shortenLevel } from "../../../solver/views/experiments/series.ts";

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

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

/** Local time, short enough for a column: `4 Mar 15:07` in this year, and `4 Mar 2025` in another. */
export function formatStamp(iso: string): string {
  const moment = new Date(iso);
  const isThisYear = moment.getFullYear() === new Date().getFullYear();
  return `${moment.getDate()} ${MONTHS[moment.getMonth()]} ${isThisYear ? moment.toTimeString().slice(0, 5) : moment.getFullYear()}`;
}

/** The list with `item` taken out, or put at its end where it was absent. */
export function toggled<Item>(list: readonly Item[], item: Item): Item[] {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
}
