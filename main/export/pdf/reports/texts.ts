/** The texts of a comparison, from older to newer. One that was made from another is shown by how it differs. */
import { listNames } from "../../../../solver/model/naming.ts";
import { formatCount } from "../../../../solver/numeric/format.ts";
import { foldUnchanged, lineDifferences } from "../../../../solver/views/experiments/text-differences.ts";
import { subheading, type Attachment, type Block, type ListingLine } from "../blocks.ts";
import { textListing } from "./repeat.ts";

/** A run, with the name of the file that holds its text. */
export interface TextUse {
  readonly number: string;
  readonly file: string;
  readonly problem: string;
  readonly problemId: string | null;
  readonly revision?: number;
}

interface Text extends Attachment {
  readonly uses: readonly TextUse[];
}

function describe({ name, uses }: Text): string {
  const revision = uses.find((use) => use.revision !== undefined)?.revision;
  const runs = listNames(uses.map(({ number }) => number));
  return `${name} (${revision === undefined ? "" : `revision ${revision}, `}${runs})`;
}

function isSameProblem([a]: Text["uses"], [b]: Text["uses"]): boolean {
  return a.problem === b.problem || (a.problemId !== null && a.problemId === b.problemId);
}

function sharesMostLines(before: Text, after: Text): boolean {
  const [known, lines] = [before, after].map(({ text }) => new Set(text.split(/\s*[\r\n]\s*/).filter(Boolean)));
  return 2 * [...lines].filter((line) => known.has(line)).length > lines.size;
}

function differences(before: Text, after: Text): Block[] {
  const lines = foldUnchanged(lineDifferences(before.text, after.text)).map((line): ListingLine => {
    if (line.kind === "gap") return { text: `… ${formatCount(line.count, "unchanged line")}` };
    if (line.kind === "same") return { mark: `${line.after}  `, text: line.text };
    return line.kind === "added"
      ? { mark: `${line.after} +`, text: line.text, tone: "good" }
      : { mark: `${line.before} −`, text: line.text, tone: "bad" };
  });
  return [subheading(`${describe(after)}, as it differs from ${describe(before)}`), { kind: "listing", lines }];
}

export function problemTexts(files: readonly Attachment[], runs: readonly TextUse[]): Block[] {
  const uses = Map.groupBy(runs, ({ file }) => file);
  const texts = files.map((file): Text => ({ ...file, uses: uses.get(file.name) ?? [] }));
  return texts.flatMap((text, position) => {
    const older = texts.slice(0, position);
    const before =
      older.findLast((other) => isSameProblem(other.uses, text.uses)) ??
      older.slice(-1).find((other) => sharesMostLines(other, text));
    return before ? differences(before, text) : [subheading(describe(text)), ...textListing(text)];
  });
}
