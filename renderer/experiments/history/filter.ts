import type { RunFilter, RunSort, RunStatus } from "../../../main/api/contract.ts";
import type { MethodName } from "../../../solver/model/options.ts";
import type { Verdict } from "../../../solver/result.ts";
import type { Assurance } from "../../../solver/views/report/certificate.ts";

/** The filter as the toolbar holds it. Days are `YYYY-MM-DD` in local time, or empty. */
export interface FilterFields {
  search: string;
  problems: readonly string[];
  methods: readonly MethodName[];
  statuses: readonly RunStatus[];
  verdicts: readonly Verdict[];
  assurances: readonly Assurance[];
  tags: readonly string[];
  starred: boolean;
  firstDay: string;
  lastDay: string;
}

export function noFilter(): FilterFields {
  return {
    search: "",
    problems: [],
    methods: [],
    statuses: [],
    verdicts: [],
    assurances: [],
    tags: [],
    starred: false,
    firstDay: "",
    lastDay: "",
  };
}

/** When a local day begins, or the one `later` days after it. By the calendar, since a day may have 23 or 25 hours. */
function startOf(day: string, later = 0): string | undefined {
  const moment = new Date(`${day}T00:00`);
  if (Number.isNaN(moment.getTime())) return undefined;
  moment.setDate(moment.getDate() + later);
  return moment.toISOString();
}

/** Holds only the fields that narrow the history. Both days are included. */
export function toRunFilter({ search, starred, firstDay, lastDay, ...lists }: FilterFields): RunFilter {
  const fields = { ...lists, search: search.trim(), starred, since: startOf(firstDay), until: startOf(lastDay, 1) };
  return Object.fromEntries(
    Object.entries(fields).filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value)),
  );
}

export const NEWEST_FIRST: RunSort = { key: "startedAt", descending: true };

/** After a click on a column's heading: the same column turns round, and another starts in its natural order. */
export function nextSort(sort: RunSort, key: RunSort["key"]): RunSort {
  return { key, descending: key === sort.key ? !sort.descending : key === "startedAt" || key === "starred" };
}
