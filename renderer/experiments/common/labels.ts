import type { RunSummary } from "../../../main/api/contract.ts";
import { formatOutward, MISSING } from "../../../solver/numeric/format.ts";
import { ASSURANCE_LABELS, assuranceOf } from "../../../solver/views/report/certificate.ts";

/** Such as `c = 2, spg.eta = 5e6`. */
export function describeSettings({ settingList = [] }: Pick<RunSummary, "settingList">): string {
  return settingList.join(", ");
}

/** For where no heading says that the verdict is about feasibility alone. */
export const FEASIBILITY_LABELS = { proved: "proved feasible", sampled: "sampled feasible", violated: "violated" };

export function describeAssurance({ status, certificate }: RunSummary): string {
  const assurance = assuranceOf(status, certificate?.verdict);
  return assurance ? ASSURANCE_LABELS[assurance] : "";
}

/** Rounded away from the objective, so that it is still a bound as it is shown. */
export function describeOptimumBound({ certificate, sense }: RunSummary, digits = 9): string {
  const bound = certificate?.bound ?? null;
  return bound === null ? MISSING : formatOutward(bound, digits, sense === "maximize" ? 1 : -1);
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
