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

/** A line in three parts: the start and the end that it shares with `other`, and between them what is its own. */
export function splitAtChange(line: string, other: string): [start: string, own: string, end: string] {
  const [mine, theirs] = [line, other].map((text) => text.match(/[\p{L}\p{N}_.]+|./gsu) ?? []);
  const shortest = Math.min(mine.length, theirs.length);
  let [start, end] = [0, 0];
  while (start < shortest && mine[start] === theirs[start]) start++;
  while (start + end < shortest && mine.at(-1 - end) === theirs.at(-1 - end)) end++;
  const join = (from: number, to: number): string => mine.slice(from, to).join("");
  return [join(0, start), join(start, mine.length - end), join(mine.length - end, mine.length)];
}

/** Where some lines are replaced by as many others, the text that each of them took the place of, or gave way to. */
export function counterparts(lines: readonly DifferenceLine[]): Map<DifferenceLine, string> {
  const pairs = new Map<DifferenceLine, string>();
  let block: DifferenceLine[] = [];
  for (const line of [...lines, null]) {
    if (line !== null && line.kind !== "same") {
      block.push(line);
      continue;
    }
    const { removed = [], added = [] } = Object.groupBy(block, ({ kind }) => kind);
    if (removed.length === added.length)
      removed.forEach((old, i) => pairs.set(old, added[i].text).set(added[i], old.text));
    block = [];
  }
  return pairs;
}
