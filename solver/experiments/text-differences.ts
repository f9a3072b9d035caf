import { diffArrays } from "diff";

/** Line numbers count from 1, and are null on the side that lacks the line. */
export interface DifferenceLine {
  readonly kind: "same" | "removed" | "added";
  readonly text: string;
  readonly before: number | null;
  readonly after: number | null;
}

/** Unchanged lines that are left out. */
export interface Gap {
  readonly kind: "gap";
  readonly count: number;
}

/** The search takes time in the square of the number of edits; past this many, the texts have little in common. */
const MOST_EDITS = 2000;

function splitLines(text: string): string[] {
  const lines = text.split(/\r\n|\r|\n/);
  return lines.at(-1) === "" ? lines.slice(0, -1) : lines;
}

/** Every line of both texts, in order. Line ends are not differences. */
export function lineDifferences(before: string, after: string): DifferenceLine[] {
  const [oldLines, newLines] = [splitLines(before), splitLines(after)];
  const changes = diffArrays(oldLines, newLines, { maxEditLength: MOST_EDITS }) ?? [
    { removed: true, added: false, value: oldLines },
    { removed: false, added: true, value: newLines },
  ];
  let [oldCount, newCount] = [0, 0];
  return changes.flatMap(({ added, removed, value }) =>
    value.map((text): DifferenceLine => ({
      kind: added ? "added" : removed ? "removed" : "same",
      text,
      before: added ? null : ++oldCount,
      after: removed ? null : ++newCount,
    })),
  );
}

/** Keeps the changed lines with `context` lines on either side, and puts a gap for each stretch of the rest. */
export function foldUnchanged(lines: readonly DifferenceLine[], context = 3): (DifferenceLine | Gap)[] {
  const folded: (DifferenceLine | Gap)[] = [];
  lines.forEach((line, i) => {
    const last = folded.at(-1);
    if (lines.slice(Math.max(0, i - context), i + context + 1).some(({ kind }) => kind !== "same")) folded.push(line);
    else if (last?.kind === "gap") folded[folded.length - 1] = { kind: "gap", count: last.count + 1 };
    else folded.push({ kind: "gap", count: 1 });
  });
  return folded;
}
