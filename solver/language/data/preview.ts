import type { DecimalMark } from "./numbers.ts";
import type { Separator } from "./rows.ts";
import { DataFault, readSheet, type Sheet } from "./sheet.ts";

export interface ColumnPreview {
  readonly header: string | null;
  /** The first few numbers as they were read or, where the column cannot be used, its cells as they stand. */
  readonly first: readonly (number | string)[];
  /** Why it cannot be used. */
  readonly fault: string | null;
}

export interface SheetPreview {
  readonly separator: Separator;
  readonly decimalMark: DecimalMark;
  readonly firstLine: number;
  readonly rowCount: number;
  readonly columnCount: number;
  readonly columns: readonly ColumnPreview[];
}

const SHOWN_ROWS = 8;
/** Each column takes a pass over the file, so a long file shows fewer. */
const SHOWN_COLUMNS = { most: 40, fewest: 4, cells: 2_000_000 };
const LONGEST_CELL = 60;

function previewColumn(sheet: Sheet, position: number): ColumnPreview {
  const header = sheet.headers?.[position] || null;
  try {
    return { header, first: Array.from(sheet.column(position).subarray(0, SHOWN_ROWS)), fault: null };
  } catch (error) {
    if (!(error instanceof DataFault)) throw error;
    const first = Array.from({ length: Math.min(SHOWN_ROWS, sheet.rowCount) }, (_, k) =>
      (sheet.row(k).cells[position] ?? "").slice(0, LONGEST_CELL),
    );
    return { header, first, fault: error.message };
  }
}

/** How a file is read, or why it cannot be. */
export function previewSheet(content: string | Uint8Array): SheetPreview | { readonly fault: string } {
  try {
    const sheet = readSheet(content);
    const { separator, decimalMark, firstLine, rowCount, columnCount } = sheet;
    const affordable = Math.max(SHOWN_COLUMNS.fewest, SHOWN_COLUMNS.cells / rowCount / columnCount);
    const length = Math.min(columnCount, SHOWN_COLUMNS.most, affordable);
    const columns = Array.from({ length }, (_, position) => previewColumn(sheet, position));
    return { separator, decimalMark, firstLine, rowCount, columnCount, columns };
  } catch (error) {
    if (error instanceof DataFault) return { fault: error.message };
    throw error;
  }
}
