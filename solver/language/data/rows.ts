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

export function* rowsOf(text: string, separator: Separator): Generator<Row> {
  for (let at = 0, line = 1; at < text.length; line++) {
    let end = endOfLine(text, at);
    const whole = text.slice(at, end);
    if (!whole.includes('"') || COMMENT.test(whole)) yield { line, cells: split(whole, separator) };
    else {
      const quoted = splitQuoted(text, at, separator);
      yield { line, cells: quoted.cells };
      end = quoted.end;
      line += text.slice(at, end).match(/\r\n?|\n/g)?.length ?? 0;
    }
    at = end + (text.startsWith("\r\n", end) ? 2 : 1);
  }
}
