import type { SheetPreview } from "../../solver/language/data/preview.ts";
import { formatCount } from "../../solver/numeric/format.ts";
import type { TextTable } from "../../solver/views/report/diagnosis.ts";

const SEPARATORS = { ",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces", "  ": "spaces" };

export function describeLayout({
  rowCount,
  columnCount,
  separator,
  decimalMark,
  firstLine,
  columns,
}: SheetPreview): string {
  const separated = columnCount > 1 ? `, separated by ${SEPARATORS[separator]}` : "";
  const header = columns.some((column) => column.header !== null) ? "" : " There is no header.";
  const shown = columns.length < columnCount ? ` The first ${columns.length} columns are shown.` : "";
  return (
    `${formatCount(rowCount, "row")} of ${formatCount(columnCount, "column")} from line ${firstLine} on${separated}, ` +
    `with decimal ${decimalMark === "," ? "commas" : "points"}.${header}${shown}`
  );
}

/** The first rows, under the words by which a text names each column. */
export function tableOfPreview({ columns }: SheetPreview, data: string): TextTable {
  const headingOf = (header: string | null, position: number): string => {
    if (header === null || header.includes('"')) return `${data}[:, ${position + 1}]`;
    return /^\p{L}[\p{L}\d_]*$/u.test(header) ? `${data}.${header}` : `${data}["${header.replace(/\s+/g, " ")}"]`;
  };
  return {
    title: "First rows",
    columns: columns.map(({ header, fault }, position) => ({
      heading: headingOf(header, position),
      numeric: fault === null,
    })),
    rows: columns[0].first.map((_, row) => columns.map(({ first }) => String(first[row]))),
  };
}
