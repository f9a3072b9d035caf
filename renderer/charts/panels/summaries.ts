/** Sorting out a problem's constraints, of which there may be thousands. */
import type { ConstraintSummary } from "../../../solver/views/inspect/types.ts";
import type { Result } from "../../../solver/result.ts";
import type { Series } from "../../../solver/views/charts/types.ts";

export type Standing = "undefined" | "violated" | "active" | "slack";

type Judged = Pick<Result, "diagnosis" | "options">;

function excess({ worst: { value }, equality }: ConstraintSummary): number {
  return value === null ? Number.MAX_VALUE : equality ? Math.abs(value) : value;
}

/** The first line of a constraint as it was typed, less its label and any comment. */
export function sourceOf(text: string, { line }: ConstraintSummary): string {
  const typed = text.split(/\r\n|[\r\n]/, line).at(line - 1) ?? "";
  return typed
    .slice(0, 400)
    .replace(/^\s*[\p{L}\p{N}_]+\s*:|[#%].*/gu, "")
    .trim();
}

/** Tells how each constraint stands at a run's answer. */
export function standingsAt({ diagnosis, options }: Judged): (summary: ConstraintSummary) => Standing {
  const active = new Set(diagnosis?.active.map(({ constraint }) => constraint));
  return (summary) => {
    if (summary.worst.value === null) return "undefined";
    if (excess(summary) > options.tolerance) return "violated";
    return active.has(summary.constraint) || excess(summary) >= -options.tolerance ? "active" : "slack";
  };
}

/** The `count` constraints that come nearest to failing, in the problem's order. */
export function highest(summaries: readonly ConstraintSummary[], count: number): ConstraintSummary[] {
  const most = summaries.toSorted((a, b) => excess(b) - excess(a)).slice(0, count);
  return most.sort((a, b) => a.constraint - b.constraint);
}

/** The user's choice, or else the one to look at first. Of active ones, which differ only by rounding, the first. */
export function chosenOf(
  summaries: readonly ConstraintSummary[],
  choice: number | null,
  run: Judged,
): ConstraintSummary | undefined {
  const standing = standingsAt(run);
  const [top] = highest(summaries, 1);
  const first = top && standing(top) === "active" ? summaries.find((one) => standing(one) === "active") : top;
  return summaries.find(({ constraint }) => constraint === choice) ?? first;
}

/** Each constraint's highest value against its number, as a series for each standing that occurs. */
export function standingSeries(summaries: readonly ConstraintSummary[], run: Judged): Series[] {
  const standing = standingsAt(run);
  const looks = [
    ["slack", 0],
    ["active", "ink"],
    ["violated", "danger"],
  ] as const;
  return looks.flatMap(([label, colour]): Series[] => {
    const own = summaries.filter((summary) => standing(summary) === label);
    const [x, y] = [own.map(({ constraint }) => constraint + 1), own.map(excess)];
    return own.length === 0 ? [] : [{ label, colour, style: "points", x, y, notes: own.map((one) => one.label) }];
  });
}
