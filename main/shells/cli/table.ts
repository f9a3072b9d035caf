/** Tables in columns of plain text. */
import { print } from "./terminal.ts";

export interface Column {
  readonly heading: string;
  readonly numeric?: boolean;
  /** The least, for cells that are not known in advance. */
  readonly width?: number;
}

type Cells = readonly string[];

function widthsOf(columns: readonly Column[], rows: readonly Cells[]): number[] {
  return columns.map(({ heading, width = 0 }, at) =>
    rows.reduce((widest, cells) => Math.max(widest, cells[at].length), Math.max(heading.length, width)),
  );
}

function alignRow(columns: readonly Column[], widths: readonly number[], cells: Cells): string {
  const padded = cells.map((cell, at) => (columns[at].numeric ? cell.padStart(widths[at]) : cell.padEnd(widths[at])));
  return padded.join("  ").trimEnd();
}

/** The headings, then a line a row. */
export function alignTable(columns: readonly Column[], rows: readonly Cells[]): string[] {
  const widths = widthsOf(columns, rows);
  return [columns.map(({ heading }) => heading), ...rows].map((cells) => alignRow(columns, widths, cells));
}

/** Prints rows as they come, with the headings before the first. */
export function rowPrinter(columns: readonly Column[]): (cells: Cells) => void {
  const widths = widthsOf(columns, []);
  let headed = false;
  return (cells) => {
    if (!headed) print(alignTable(columns, [])[0]);
    headed = true;
    print(alignRow(columns, widths, cells));
  };
}
