/** A data file as a table. No row is passed over, but for blank ones and comments. */
import { shortened } from "../errors.ts";
import { grouped, LIMITS } from "../limits.ts";
import { decodeText } from "../text/decode.ts";
import { Body, ROWS_BETWEEN_POLLS } from "./body.ts";
import { findLayout, type Layout } from "./layout.ts";
import { markShownBy, readCell, type DecimalMark } from "./numbers.ts";
import type { Row } from "./rows.ts";

/** The file is at fault. The message does not name it. */
export class DataFault extends Error {}

export interface Sheet extends Layout {
  readonly rowCount: number;
  readonly row: (k: number) => Row;
  /** Counts from 0. Throws a DataFault for the first cell that is no number. */
  readonly column: (position: number, poll?: () => void) => Float64Array;
}

const WORKBOOKS = ["PK\x03\x04", "ÐÏ\x11à"];

export const TOO_MUCH_DATA = `The file is larger than the limit of ${LIMITS.dataBytes / 1e6} MB.`;

function textOf(content: string | Uint8Array): string {
  if (content.length > LIMITS.dataBytes) throw new DataFault(TOO_MUCH_DATA);
  const text = typeof content === "string" ? content : decodeText(content);
  if (WORKBOOKS.some((mark) => text.startsWith(mark)))
    throw new DataFault("This is a workbook, not a text. Save its sheet as CSV.");
  // A last Ctrl+Z is the end-of-file mark of old programs.
  return text.slice(text.startsWith("\uFEFF") ? 1 : 0, text.endsWith("\x1a") ? -1 : undefined);
}

/** A row of another width has lost or gained a cell, and its others may then stand in the wrong columns. */
function checkWidth({ line, cells }: Row, { columnCount, separator }: Layout): void {
  const isOver = cells.length > columnCount && cells.slice(columnCount).some(Boolean);
  if (!isOver && (separator !== " " || cells.length === columnCount)) return;
  const cure =
    isOver && separator === ","
      ? "Look for a decimal comma, or a comma in a text without quotes."
      : "Look for a cell that is missing or split.";
  throw new DataFault(`Row ${line} has ${cells.length} cells, where the table has ${columnCount} columns. ${cure}`);
}

function readColumn(body: Body, layout: Layout, position: number, mark: DecimalMark, poll?: () => void): Float64Array {
  const values = new Float64Array(body.rowCount);
  for (let k = 0; k < values.length; k++) {
    if (Number.isFinite((values[k] = body.plainNumber(k, position, mark, poll)))) continue;
    const row = body.row(k);
    checkWidth(row, layout);
    const cell = row.cells[position] ?? "";
    if (Number.isFinite((values[k] = readCell(cell, mark)))) continue;
    // The first rows may have shown no decimal mark, or only that of other columns.
    const shown = markShownBy(cell);
    const confirms = (_: number, earlier: number): boolean => {
      if (earlier % ROWS_BETWEEN_POLLS === 0) poll?.();
      return markShownBy(body.row(earlier).cells[position]) === mark;
    };
    if (shown !== null && shown !== mark && mark === layout.decimalMark && !values.subarray(0, k).some(confirms))
      return readColumn(body, layout, position, shown, poll);
    const header = layout.headers?.[position];
    const place = `Row ${row.line}, column ${position + 1}${header ? ` (${JSON.stringify(shortened(header))})` : ""}`;
    const fault =
      cell === ""
        ? "is empty"
        : `holds ${JSON.stringify(shortened(cell))}, which ${shown && shown !== mark ? "has another decimal mark than the rest" : "is not a finite number"}`;
    throw new DataFault(`${place} ${fault}. Fill it in with a number, or remove the row.`);
  }
  return values;
}

export function readSheet(content: string | Uint8Array, poll?: () => void): Sheet {
  const text = textOf(content);
  const layout = findLayout(text);
  if (layout === null)
    throw new DataFault(text.trim() === "" ? "The file is empty." : "The file has no row of numbers.");
  const body = new Body(text, layout, LIMITS.dataRows + 1, poll);
  if (body.rowCount > LIMITS.dataRows)
    throw new DataFault(`The file has more than the limit of ${grouped(LIMITS.dataRows)} rows.`);
  const columns: Float64Array[] = [];
  return {
    ...layout,
    rowCount: body.rowCount,
    row: (k) => body.row(k),
    column: (position, each) => (columns[position] ??= readColumn(body, layout, position, layout.decimalMark, each)),
  };
}
