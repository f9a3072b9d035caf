/** Splitting the text of a data file into rows and cells. */

/** A space stands for any run of spaces and tabs, and `  ` for a run that is not one space alone. */
export type Separator = "," | ";" | "\t" | " " | "  ";

export interface Row {
  /** From 1, as an editor counts. */
  readonly line: number;
  readonly cells: string[];
}

const COMMENT = /^\s*(?:#(?![A-Z/0]+[!?]|N\/A)|%|\/\/|!)/;
const LINE_END = /[\r\n]/g;
const QUOTED = / *"([^"]{0,10000}(?:""[^"]{0,10000}){0,100})"/y;
const GAPS = { " ": /[ \t]+/g, "  ": /[ \t]{2,}|\t/g };

export const isComment = ({ cells }: Row): boolean => COMMENT.test(cells[0]);
export const isBlank = ({ cells }: Row): boolean => cells.every((cell) => cell === "");

function endOfLine(text: string, from: number): number {
  LINE_END.lastIndex = from;
  return LINE_END.test(text) ? LINE_END.lastIndex - 1 : text.length;
}

export const pastLineEnd = (text: string, end: number): number => end + (text.startsWith("\r\n", end) ? 2 : 1);

function split(line: string, separator: Separator): string[] {
  if (separator === " " || separator === "  ") return line.trim().split(GAPS[separator]);
  return line.split(separator).map((cell) => cell.trim());
}

/** A quoted cell may hold separators and line ends. A quote that does not enclose a whole cell is plain text. */
function splitQuoted(text: string, from: number, separator: Separator): { cells: string[]; end: number } {
  const isSpaced = separator === " " || separator === "  ";
  const cells: string[] = [];
  for (let at = from, end = endOfLine(text, from); ;) {
    if (isSpaced) while (text[at] === " " || text[at] === "\t") at++;
    if (isSpaced && at >= end) return { cells, end };
    QUOTED.lastIndex = at;
    const quoted = QUOTED.exec(text);
    const after = quoted === null ? at : at + quoted[0].length;
    const lineEnd = after > end ? endOfLine(text, after) : end;
    const restOf = (start: number, stop: number): string =>
      text.slice(start, stop).split(isSpaced ? GAPS[separator] : separator, 1)[0];
    const isEnclosed = quoted !== null && restOf(after, lineEnd).trim() === "";
    if (isEnclosed) [at, end] = [after, lineEnd];
    const rest = restOf(at, end);
    cells.push((isEnclosed ? quoted[1].replaceAll('""', '"') : rest).trim());
    at += rest.length + 1;
    if (at > end) return { cells, end };
  }
}

/** The row that starts at an offset, and the offset and the line of the next. */
export function rowAt(
  text: string,
  from: number,
  line: number,
  separator: Separator,
): Row & { next: number; nextLine: number } {
  const end = endOfLine(text, from);
  const whole = text.slice(from, end);
  if (!whole.includes('"') || COMMENT.test(whole))
    return { line, cells: split(whole, separator), next: pastLineEnd(text, end), nextLine: line + 1 };
  const quoted = splitQuoted(text, from, separator);
  const inner = quoted.end > end ? (text.slice(from, quoted.end).match(/\r\n?|\n/g)?.length ?? 0) : 0;
  return { line, cells: quoted.cells, next: pastLineEnd(text, quoted.end), nextLine: line + inner + 1 };
}

export function* rowsOf(text: string, separator: Separator): Generator<Row> {
  for (let at = 0, line = 1; at < text.length;) {
    const row = rowAt(text, at, line, separator);
    yield row;
    [at, line] = [row.next, row.nextLine];
  }
}
