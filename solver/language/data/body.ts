/** Where the rows of a table start. A plain row, without quotes, is read in place: splitting it would take ten times as long. */
import type { Layout } from "./layout.ts";
import { readPlainCell, type DecimalMark } from "./numbers.ts";
import { isBlank, isComment, pastLineEnd, rowAt, type Row } from "./rows.ts";

export const ROWS_BETWEEN_POLLS = 10_000;
/** A line without quotes that is surely neither blank nor a comment. */
const PLAIN_LINE = /[ \t]*[-+.\w][^"\r\n]*(?![^\r\n])/y;
const [SPACE, TAB] = [32, 9];

export class Body {
  readonly #text: string;
  readonly #layout: Layout;
  readonly #starts: number[] = [];
  /** Of a plain row, and else −1. */
  readonly #ends: number[] = [];
  readonly #lines: number[] = [];

  /** Stops after `most` rows. */
  constructor(text: string, layout: Layout, most: number, poll?: () => void) {
    this.#text = text;
    this.#layout = layout;
    for (let at = 0, line = 1, seen = 1; at < text.length && this.rowCount < most; seen++) {
      if (seen % ROWS_BETWEEN_POLLS === 0) poll?.();
      PLAIN_LINE.lastIndex = at;
      const row = PLAIN_LINE.test(text) ? null : rowAt(text, at, line, layout.separator);
      if (line >= layout.firstLine && !(row && (isBlank(row) || isComment(row)))) {
        this.#starts.push(at);
        this.#ends.push(row ? -1 : PLAIN_LINE.lastIndex);
        this.#lines.push(line);
      }
      at = row ? row.next : pastLineEnd(text, PLAIN_LINE.lastIndex);
      line = row ? row.nextLine : line + 1;
    }
  }

  get rowCount(): number {
    return this.#starts.length;
  }

  row(k: number): Row {
    return rowAt(this.#text, this.#starts[k], this.#lines[k], this.#layout.separator);
  }

  /** NaN unless the row is plain and of the table's width, and the cell is a plain number. */
  plainNumber(k: number, position: number, mark: DecimalMark, poll?: () => void): number {
    if ((k + 1) % ROWS_BETWEEN_POLLS === 0) poll?.();
    const text = this.#text;
    const end = this.#ends[k];
    const separator = this.#layout.separator.charCodeAt(0);
    let cells = 0;
    let value = NaN;
    for (let from = this.#starts[k], at = from; at <= end; at++) {
      const code = at === end ? separator : text.charCodeAt(at);
      if (code !== separator && (separator !== SPACE || code !== TAB)) continue;
      if ((separator !== SPACE || at > from) && cells++ === position) value = readPlainCell(text, from, at, mark);
      from = at + 1;
    }
    return cells === this.#layout.columnCount ? value : NaN;
  }
}
