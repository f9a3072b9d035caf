/** How a data file is laid out, told from its first rows. */
import { isNumeric, markShownBy, type DecimalMark } from "./numbers.ts";
import { isBlank, isComment, rowsOf, type Row, type Separator } from "./rows.ts";

export interface Layout {
  readonly separator: Separator;
  /** What the first rows show. A lone mark, as in 1,234, is a decimal one unless other cells show it not to be. */
  readonly decimalMark: DecimalMark;
  readonly headers: readonly string[] | null;
  readonly columnCount: number;
  /** What stands before this line is a title, the header, units or comments. */
  readonly firstLine: number;
}

const SAMPLED_ROWS = 400;
/** Among separators that read a file equally well, the earlier wins. */
const SEPARATORS: readonly Separator[] = ["\t", ";", ",", " "];
const MISSING = /^(?:|-+|\?|n\/?a|nan|null|none|[-+]?inf|#\S+)$/i;

/** Anything in brackets, or the symbol of a common unit. */
const UNIT =
  /^(?:|-|%|[[(].*[\])]|°[CF]?|deg|dB\w?|min|ppm|rpm|(?:[pnuµμmckMG]?(?:[smgAVWNJKFHLlTh]|Hz|Pa|rad|bar|mol|sec|[Oo]hm|Ω)(?:\^?[23²³])?(?:\/(?!$)|$))+)$/;

function sampleOf(text: string, separator: Separator): Row[] {
  const rows: Row[] = [];
  for (const row of rowsOf(text, separator)) if (!isBlank(row) && rows.push(row) === SAMPLED_ROWS) break;
  return rows;
}

const filledWidth = ({ cells }: Row): number => cells.findLastIndex((cell) => cell !== "") + 1;

/** The most frequent value, and of equals the last. */
function modeOf(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return values.reduce((best, value) => ((counts.get(value) ?? 0) >= (counts.get(best) ?? 0) ? value : best), 0);
}

/** The first row of data. Any row that is as wide as the table and has a number where the table has them counts. */
function findStart(rows: readonly Row[], width: number): number {
  const body = rows.filter(({ cells }) => cells.length === width && cells.some(isNumeric));
  const numeric = Array.from({ length: width }, (_, k) => k).filter(
    (k) => 2 * body.filter(({ cells }) => isNumeric(cells[k])).length >= body.length,
  );
  const isText = (cell = ""): boolean => !isNumeric(cell) && !MISSING.test(cell);
  const isHeading = ({ cells }: Row): boolean =>
    numeric.some((k) => isText(cells[k])) && !numeric.some((k) => isNumeric(cells[k] ?? ""));
  const first = rows.findIndex(
    (row) => row.cells.length >= width && !numeric.some((k) => isText(row.cells[k])) && row.cells.some(isNumeric),
  );
  if (first < 0) return first;
  // Rows with a fault may come before the first sound one. They are data, so that the fault is reported.
  const heading = rows
    .slice(0, first)
    .findLastIndex((row) => isHeading(row) && filledWidth(row) > Math.min(1, width - 1));
  if (heading >= 0) return heading + 1;
  const begins = (row: Row): boolean =>
    isNumeric(row.cells[numeric[0]] ?? "") && (numeric[0] === 0 || row.cells.length >= width);
  const early = rows.findIndex(begins);
  return early >= 0 ? Math.min(early, first) : first;
}

/** The row of names above the data. A row of units may lie between, and the names may be in a comment. */
function findHeaders(above: readonly Row[], width: number, filled: number): string[] | null {
  const fits = (cells: readonly string[]): boolean =>
    cells.length >= filled && cells.length <= width + 1 && cells.filter(Boolean).length >= Math.min(2, filled);
  const plain = above.filter((row) => !isComment(row));
  const [before, last] = [plain.at(-2), plain.at(-1)];
  if (last !== undefined && (fits(last.cells) || before !== undefined)) {
    const isUnits = last.cells.every((cell) => UNIT.test(cell));
    const isBracketed = /^[[(]/.test(last.cells.find(Boolean) ?? "");
    if (
      before &&
      isUnits &&
      before.line === last.line - 1 &&
      fits(before.cells) &&
      (width > 1 || isBracketed) &&
      filledWidth(before) >= filled
    )
      return before.cells;
    if (fits(last.cells)) return last.cells;
  }
  const comment = above.at(-1);
  if (comment === undefined || !isComment(comment)) return null;
  const first = comment.cells[0].replace(/^[#%!/\s]+/, "");
  const cells =
    first !== ""
      ? [first, ...comment.cells.slice(1)]
      : comment.cells.length > width
        ? comment.cells.slice(1)
        : comment.cells;
  return cells.length === width ? cells : null;
}

function layOut(text: string, separator: Separator): (Layout & { readonly score: number }) | null {
  const sample = sampleOf(text, separator);
  const rows = sample.filter((row) => !isComment(row));
  const numbered = rows.filter(({ cells }) => cells.some(isNumeric));
  const width = modeOf(numbered.map(({ cells }) => cells.length));
  const start = findStart(rows, width);
  if (start < 0) return null;
  const body = rows.slice(start);
  const firstLine = body[0].line;
  const filled = modeOf(body.map(filledWidth));
  const above = (each: readonly Row[]): Row[] => each.filter(({ line }) => line < firstLine);
  const headers =
    findHeaders(
      above(sample).filter(
        ({ cells }) => separator !== " " || cells.length <= width + Number(/^[#%!/]+$/.test(cells[0])),
      ),
      width,
      filled,
    ) ?? (separator === " " ? findHeaders(above(sampleOf(text, "  ")), width, filled) : null);
  const cells = body.flatMap((row) => row.cells).filter((cell) => cell !== "");
  const marks = cells.map(markShownBy).filter((mark) => mark !== null);
  const commas = marks.filter((mark) => mark === ",").length;
  // A cell that holds another separator beside a digit was not split where it should have been.
  const unsplit = cells.filter(
    (cell) =>
      !isNumeric(cell) &&
      /\d[;\t]|[;\t][-+]?\d|^[-+\d.,eE\s]*\d,?\s+[-+]?\d[-+\d.,eE\s]*$|^[-+\d.eE]*\d(?:,[-+\d.eE]+)+$/.test(cell),
  ).length;
  const even = body.filter((row) => row.cells.length === width).length / body.length;
  const hasTrailingCommas = separator === " " && cells.some((cell) => /\d,$/.test(cell));
  // One column of decimal commas looks like two of whole numbers. A header tells them apart; without one, they are two.
  const isNamed = headers !== null && headers.length >= width;
  const hidesColumns =
    width === 1 && start > 0 && rows[start - 1].cells[0].includes(",") && cells.some((cell) => cell.includes(","));
  const score =
    even -
    (2 * unsplit) / cells.length -
    Number(hasTrailingCommas || hidesColumns) +
    (isNamed ? 0.02 : 0) +
    (width > 1 ? 0.01 : 0);
  const decimalMark = (
    marks.length > 0
      ? 2 * commas > marks.length
      : separator !== "," && cells.some((cell) => isNumeric(cell) && cell.includes(","))
  )
    ? ","
    : ".";
  return {
    separator,
    decimalMark,
    headers,
    columnCount: Math.max(width, (headers?.findLastIndex(Boolean) ?? 0) + 1),
    firstLine,
    score,
  };
}

/** Null where the text holds no table of numbers. */
export function findLayout(text: string): Layout | null {
  const layouts = SEPARATORS.map((separator) => layOut(text, separator)).filter((layout) => layout !== null);
  return layouts.reduce<(typeof layouts)[number] | null>(
    (best, layout) => (best && best.score >= layout.score ? best : layout),
    null,
  );
}
